#pragma once

#include "engine/propagator.h"
#include "model/problem.h"
#include "propagators/table_cache.h"

namespace mini {

class Poster;

// Posts a primitive in its own way and returns true, or leaves it to the poster.
using PostRule = std::function<bool(Poster&, const Primitive&)>;

enum class TableAlgorithm : std::uint8_t {
  Classic,  // AC3rm for binary tables, and STR2 for the others
  Ac3rm,
  Str2,
};

// Gives an empty engine the problem's variables, under the same numbers, and chooses the
// propagators for each primitive. The public methods after post() are there for a PostRule.
class Poster {
 public:
  static constexpr Value kListable = 4096;  // a larger domain is listed only if it has to be

  Poster(const Problem& problem, Engine& engine, TableAlgorithm tables = TableAlgorithm::Classic)
      : problem_(problem), engine_(engine), tables_(tables), cache_(engine) {}

  // Returns, by variable, an index worth trying first, or -1.
  vector<Index> post(const PostRule& rule = nullptr);

  const Problem& problem() const { return problem_; }
  Engine& engine() const { return engine_; }
  TableCache& cache() { return cache_; }
  void listSmall(const vector<Var>& vars);
  void postClause(const vector<Test>& tests);
  bool postAllDifferent(const vector<Var>& vars);  // true if stronger filters could join it
  bool postAsClauses(const Primitive& table);      // if it is too large to turn into allowed tuples

 private:
  void addVariable(const IntSet& values);
  void postPrimitive(const Primitive& p);
  void postLinear(const Primitive& p);
  bool postDifference(const vector<Var>& xyz, Value offset, bool absolute);
  void postFunction(const Primitive& p);
  void postElement(const Primitive& p);
  void postTable(const Primitive& p);

  const Problem& problem_;
  Engine& engine_;
  TableAlgorithm tables_;
  TableCache cache_;
  int origin_ = kNoOrigin;
  vector<Index> hints_;
};

Atom atomOf(const Store& store, Test test);

}  // namespace mini
