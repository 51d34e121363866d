#pragma once

#include "engine/propagator.h"
#include "model/problem.h"
#include "propagators/table_cache.h"

namespace mini {

enum class TableAlgorithm : std::uint8_t {
  Classic,  // AC3rm for binary tables, and STR2 for the others
  Ac3rm,
  Str2,
};

// Gives an empty engine the problem's variables, under the same numbers, and chooses the
// propagators for each primitive. A subclass may choose others. The problem must outlive the
// engine.
class Poster {
 public:
  Poster(const Problem& problem, Engine& engine, TableAlgorithm tables = TableAlgorithm::Classic)
      : problem_(problem), engine_(engine), tables_(tables), cache_(engine) {}
  virtual ~Poster() = default;

  // Returns, by variable, an index worth trying first, or -1.
  vector<Index> postAll();

 protected:
  virtual void postPrimitive(const Primitive& p);
  virtual void post(const flat::Extension& extension);
  virtual void post(const flat::AllDifferent& allDifferent);
  virtual void postTable(const vector<Var>& scope, const shared_ptr<Tuples>& tuples);
  virtual void postAtoms(vector<Atom> clause, int origin);
  virtual void postSum(const vector<Term>& terms, Value limit);  // at most the limit

  void post(const flat::Clause& clause);
  void listNarrow(const vector<Var>& vars);
  bool postAsClauses(const flat::Extension& extension);  // if it is too large to complement
  bool isFeasible(const flat::AllDifferent& allDifferent) const;  // at first sight
  bool isTooLong(const flat::AllDifferent& allDifferent) const;

  const Problem& problem() const { return problem_; }
  Engine& engine() const { return engine_; }
  TableCache& cache() { return cache_; }

 private:
  void addVariable(const IntSet& values);
  void post(const flat::Linear& sum);
  void post(const flat::Element& element);
  void post(const flat::Arithmetic& arithmetic);
  void post(const flat::Extremum& /*extremum*/) {}  // its sums and its clause say it all
  void post(const flat::Custom& custom);
  static void post(const flat::Global& global);
  bool postAsDifference(vector<Term> terms, Value constant);
  bool postDifference(Var x, Var y, Var z, Value offset, bool absolute);

  const Problem& problem_;
  Engine& engine_;
  TableAlgorithm tables_;
  TableCache cache_;
  int origin_ = kNoOrigin;
  vector<Index> hints_;
};

Atom atomOf(const Store& store, Test test);

}  // namespace mini
