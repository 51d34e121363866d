// Where the faster and stronger propagators replace or join the classic ones.
#pragma once

#include "extras/primitives/primitives.h"
#include "propagators/poster.h"
#include "propagators/sum.h"

namespace mini {

class FastPoster : public Poster {
 public:
  FastPoster(const Problem& problem, Engine& engine, TableAlgorithm tables, const Options& options);

  void sweepChains();  // after postAll()

 private:
  enum class Strength : std::uint8_t { Never, Always, Paced };  // when the costly filters run

  static Strength strengthOf(const string& value, const char* strongest);

  void postPrimitive(const Primitive& p) override;
  void post(const flat::Extension& extension) override;
  void post(const flat::AllDifferent& allDifferent) override;
  void postAtoms(vector<Atom> clause, int origin) override;
  void postSum(const vector<Term>& terms, Value limit) override;
  void postCumulative(const flat::Cumulative& resource, bool hasOrderedPairs);
  void postCircuit(const flat::Circuit& circuit);

  string tables_;
  Strength matching_;
  Strength globals_;
  bool presolves_;
  bool learns_;
  vector<Sum*> shortSums_;
};

}  // namespace mini
