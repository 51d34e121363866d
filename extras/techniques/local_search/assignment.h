// A value for every variable, which may violate constraints: the state of a local search. When an
// input changes, what it defines is recomputed, and each constraint that is touched takes constant
// time. For that, nearly every constraint keeps one running sum: of its terms, of its true tests,
// of its clashes, or the number of its tuple in a table. Any other is evaluated anew. A
// custom one is left to the engine, through which each proposal must pass.
#pragma once

#include "extras/techniques/presolve/definitions.h"

namespace mini {

class Assignment {
 public:
  // The rows of the objective hold it to the value of the cost variable, if `limitsCost` is set.
  Assignment(const FullProblem& problem, const Definitions& definitions, Budget& budget,
             bool limitsCost);

  const vector<Value>& values() const { return values_; }
  Value cost() const { return cost_; }  // if the objective is a sum
  Value violation() const { return violation_; }
  Value weightedViolation() const { return weighted_; }
  const vector<int>& allDifferentsOf(int x) const { return allDifferents_[x]; }
  bool holds(int primitive) const { return rows_[primitive].violation == 0; }
  bool clashes(int allDifferent, int x) const;

  // Between moves.
  optional<int> drawViolated(uint64_t random);
  void raiseWeight(int primitive);
  void halveWeights();

  // A move is some calls of assign(), then settle(), and then either keep() or undo().
  void assign(int x, Value v);
  void settle();
  void keep() { log_.clear(); }
  void undo();

 private:
  enum class Form : std::uint8_t { Clause, AtMost, Equal, Unequal, Clashes, Grid, Other };

  struct Row {
    Value sum = 0;
    Value violation = 0;
    Value weight = 0;
    Value unit = 0;  // of its weight
    Form form = Form::Other;
    bool isListed = false;
    bool isStale = false;
    int result = -1;         // the variable that it defines
    Value resultCoeff = 0;   // in a sum
    Value* cells = nullptr;  // a grid's, or an allDifferent's takers by the low bits of a value
    Value steps = 0;         // to evaluate it anew
    Value mask = 0;          // for those bits
  };
  struct Addend {
    int row;
    Value coeff;
  };
  struct Uses {
    vector<Addend> sums;
    vector<pair<int, Test>> clauses;
    vector<int> others;
  };
  struct Saved {
    Value* field;
    Value value;
  };

  void addRow(int i);
  void addClause(int i, const flat::Clause& clause);
  void addAllDifferent(int i, const vector<int>& vars);
  void addOther(int i);
  void noteGaps(int x);
  void addSum(int i, const flat::Linear& p);
  bool addGrid(int i, const flat::Extension& p);
  vector<Value> gridOf(int i, const Table& table, const vector<Range>& shape) const;
  void set(Value& field, Value v);
  void outdate(int i);
  void moveTaker(Row& row, Value from, Value to);
  Value repair(int i);
  Value repairClause(int i);
  Value repairOther(int i);
  Value aim(int x, Value v);

  const FullProblem& problem_;
  const Definitions& definitions_;
  Budget& budget_;
  vector<Value> values_;
  vector<Value> prices_;      // by variable: its coefficient in the objective
  vector<Range> hulls_;       // by variable
  vector<const char*> gaps_;  // by variable, if it has any, and by place in its hull
  std::map<vector<Range>, vector<char>> gapMaps_;
  vector<Uses> uses_;
  vector<vector<int>> allDifferents_;
  vector<Row> rows_;  // by primitive
  std::map<pair<const Table*, vector<Range>>, vector<Value>> grids_;
  double gridCells_ = 0;
  vector<vector<Value>> takers_;
  vector<int> stale_;
  vector<Saved> log_;
  Value cost_ = 0;
  Value violation_ = 0;
  Value weighted_ = 0;
  vector<int> suspects_;  // all the violated primitives, and some others
  vector<int> heavy_;     // the primitives whose weight has been raised
};

}  // namespace mini
