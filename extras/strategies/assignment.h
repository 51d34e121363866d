#pragma once

#include <deque>

#include "engine/work.h"
#include "extras/presolve/definitions.h"

namespace mini {

// A value for every variable, which may violate constraints: the state of a local search. When an
// input changes, what it defines is recomputed, at a cost linear in the constraints touched. A
// custom constraint counts as satisfied.
class Assignment {
 public:
  Assignment(const Problem& problem, const Definitions& definitions, Work& work,
             const vector<Value>& values);

  const vector<Value>& values() const { return values_; }
  Value cost() const { return cost_; }  // less the problem's offset
  Value violation() const { return violation_; }

  Value weightedViolation() const { return weighted_; }
  const vector<int>& allDifferentsOf(int x) const { return allDifferents_[x]; }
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
  struct Row {
    Value sum = 0;  // of a sum's terms, or of an allDifferent's clashes
    Value violation = 0;
    Value weight = 1;
    bool listed = false;
    bool stale = false;
    vector<Value> takers;  // of an allDifferent, by the low bits of a value
  };
  struct Saved {
    Value* field;
    Value value;
  };

  void set(Value& field, Value v);
  void moveTaker(Row& row, Value from, Value to);
  Value repair(int i);
  Value repairSum(const Primitive& p, Value gap, int slot);
  Value repairFunction(const Primitive& p, int slot);
  Value aim(int x, Value v);

  const Problem& problem_;
  const Definitions& definitions_;
  Work& work_;
  vector<Value> values_;
  vector<Value> prices_;  // by variable: its coefficient in the objective
  vector<Row> rows_;      // by primitive
  std::deque<int> stale_;
  vector<Saved> log_;
  vector<Value> tuple_;
  Value cost_ = 0;
  Value violation_ = 0;
  Value weighted_ = 0;
  vector<int> suspects_;  // all the violated primitives, and some others
  vector<int> heavy_;     // the primitives whose weight is above 1
  vector<vector<int>> allDifferents_;
};

}  // namespace mini
