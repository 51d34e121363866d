#pragma once

#include "engine/propagator.h"
#include "propagators/table_cache.h"

namespace mini {

enum class TableAlgorithm : std::uint8_t {
  Classic,  // AC3rm for formulas and binary tables, and STR2 for other tables
  Ac3rm,
  Str2,
};

// Gives an empty engine the problem's variables, under the same numbers, and a propagator for each
// primitive. A subclass may choose others. The problem must outlive the engine.
class Poster {
 public:
  Poster(const Space& space, Engine& engine, TableAlgorithm tables = TableAlgorithm::Classic)
      : space_(space), engine_(engine), tables_(tables), cache_(engine) {}
  virtual ~Poster() = default;

  void postAll(const vector<Primitive>& primitives);

 protected:
  void addVariables(const vector<bool>& needsList);

  void post(const flat::Clause& clause);
  virtual void post(const flat::Linear& sum);
  virtual void post(const flat::Extension& extension);
  virtual void post(const flat::Intension& intension);
  virtual void post(const flat::AllDifferent& allDifferent);
  void post(const flat::Element& element);
  virtual void post(const flat::Arithmetic& arithmetic);

  virtual void addClause(vector<Atom> atoms);
  virtual void addSum(const vector<Term>& terms, Value limit);  // at most the limit
  virtual void addTable(const vector<Var>& scope, const shared_ptr<Tuples>& tuples);
  virtual void addElement(const flat::Element& element);

  void listNarrow(const vector<Var>& vars);
  bool postAsClauses(const flat::Extension& extension);  // if it is too large to complement
  bool postAsTable(const flat::Intension& intension);    // unless it is too large
  bool isFeasible(const flat::AllDifferent& allDifferent) const;  // at first sight
  bool suitsAc3rm(const vector<Var>& scope) const;

  Engine& engine() const { return engine_; }
  TableCache& cache() { return cache_; }

 private:
  void addVariable(const IntSet& values, bool needsList);

  const Space& space_;
  Engine& engine_;
  TableAlgorithm tables_;
  TableCache cache_;
  double tabulated_ = 0;  // tuples of formulas
};

Atom atomOf(const Store& store, Test test);

}  // namespace mini
