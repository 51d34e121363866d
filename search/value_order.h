#pragma once

#include "search/context.h"

namespace mini {

enum class ValueRule : std::uint8_t {
  Min,
  Max,
  Random,
  Cost,   // the end of the domain that the objective prefers
  Split,  // the lower half of the domain
};

// The value that is tried before the rule's.
enum class Saving : std::uint8_t {
  Off,
  Phase,    // the variable's last one (Pipatsrisawat and Darwiche, SAT 2007)
  Best,     // its value in the best solution (Demirović, Chu and Stuckey, CP 2018)
  Hopeful,  // the same, but not for the terms of the objective (Nadel, FMCAD 2019)
};

// Chooses the decision on a variable: x = a, or one half of its domain. A wide domain is split
// once it has failed.
class ValueOrder {
 public:
  ValueOrder(Context& context, ValueRule rule, Saving saving)
      : context_(context), rule_(rule), saving_(saving), phases_(context.problem.variables(), -1),
        prefersHigh_(context.problem.variables(), rule == ValueRule::Max),
        hasFailed_(context.problem.variables()), ignoresSaving_(context.problem.variables()) {
    for (const Term term : context.problem.objective)
      ignoresSaving_[term.var] = saving == Saving::Hopeful;
    if (rule != ValueRule::Cost) return;
    for (const LinearSum& sum : context.problem.costs)
      for (const auto [coeff, x] : sum.terms) prefersHigh_[x] = coeff < 0;
    for (const auto [coeff, x] : context.problem.objective) prefersHigh_[x] = coeff < 0;
  }

  Atom decisionOn(Var x) {
    const Domain& d = context_.engine.domain(x);
    const Index a = choose(x);
    const bool splits = rule_ == ValueRule::Split || (!d.listed() && hasFailed_[x]);
    if (!splits) return {x, Rel::Eq, a};
    const Atom lowerHalf = {x, Rel::Le, std::midpoint(d.lo, d.hi)};
    return lowerHalf.holdsFor(a) ? lowerHalf : !lowerHalf;
  }

  void onFailure(Var culprit) { hasFailed_[culprit] = true; }

  void beforeBacktrack(int level) {
    if (saving_ == Saving::Off) return;
    const Engine& engine = context_.engine;
    for (const Change& change : span(engine.trail()).subspan(engine.start(level + 1))) {
      const Var x = change.atom.var;
      if (context_.problem.hasVariable(x) && engine.domain(x).fixed())
        phases_[x] = engine.domain(x).lo;
    }
  }

  // Or -1.
  Index savedFor(Var x) const {
    const bool wantsBest = saving_ == Saving::Best || saving_ == Saving::Hopeful;
    if (wantsBest && context_.incumbent.exists()) return context_.incumbent[x];
    return phases_[x] >= 0 ? phases_[x] : context_.hints[x];
  }

 private:
  Index choose(Var x) {
    const Domain& d = context_.engine.domain(x);
    if (context_.incumbent.exists() && ignoresSaving_[x]) return prefersHigh_[x] ? d.hi : d.lo;
    const bool remembers = saving_ != Saving::Off || !d.listed();  // a wide one may have a hint
    if (remembers && context_.engine.contains(x, savedFor(x))) return savedFor(x);
    if (rule_ == ValueRule::Random && d.listed()) return drawFrom(d);
    return prefersHigh_[x] ? d.hi : d.lo;
  }

  Index drawFrom(const Domain& d) {
    uint64_t toSkip = context_.random() % d.size;
    for (const int a : d.indices()) {
      if (toSkip == 0) return a;
      --toSkip;
    }
    return d.hi;
  }

  Context& context_;
  ValueRule rule_;
  Saving saving_;
  vector<Index> phases_;  // by variable: the index that it last had in this search, or -1
  vector<bool> prefersHigh_;
  vector<bool> hasFailed_;
  vector<bool> ignoresSaving_;
};

}  // namespace mini
