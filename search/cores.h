// Core-guided lower bounds (OLL: Morgado, Dodaro and Marques-Silva, CP 2014; for integers, Gange et al., CPAIOR 2020).
// Assume that every term of the objective is at its best. If some cannot all be, their sum becomes a new variable
// whose least value is one step higher, and takes over part of their weight. The rewritten objective is the same
// function, so posting it is exact, and its least value is the bound. Heavy terms go first.
#pragma once

#include "propagators/sum.h"
#include "search/search.h"

namespace mini {

class Cores {
 public:
  explicit Cores(Search& search) : search_(search), engine_(search.engine), terms_(search.problem.objective) {
    for (const Term term : terms_) threshold_ = std::max(threshold_, std::abs(term.coeff));
  }

  // Looks for cores until the engine's work reaches `until`.
  void work(std::uint64_t until) {
    const int known = engine_.variables();
    while (engine_.work() < until && !search_.finished()) step();
    if (search_.finished() || engine_.variables() == known) return;
    if (rewritten_ != nullptr) engine_.retire(*rewritten_);
    std::vector<Term> sum = terms_;
    sum.push_back({-1, search_.cost});
    rewritten_ = &engine_.add(std::make_unique<Sum>(engine_, sum, -search_.problem.offset));
    engine_.propagate();
  }

 private:
  Atom atBest(Term term) const {
    const Domain& d = engine_.domain(term.var);
    return term.coeff > 0 ? Atom{term.var, Rel::Le, d.lo} : Atom{term.var, Rel::Ge, d.hi};
  }

  void step() {
    std::vector<Atom> assumptions;
    std::ranges::stable_sort(terms_, std::greater(), [](Term term) { return std::abs(term.coeff); });
    engine_.spend(10 * terms_.size());
    for (const Term term : terms_) {
      if (std::abs(term.coeff) >= threshold_ && term.var < firstDelayed_) assumptions.push_back(atBest(term));
    }
    const Search::Outcome outcome = search_.run(assumptions, tune("corebudget", 300));
    if (outcome == Search::kRefuted) relax(trimmed(search_.core));
    if (outcome != Search::kSolution) return;
    if (std::exchange(firstDelayed_, kNever) == kNever) threshold_ = std::max<Value>(threshold_ / 2, 1);
  }

  // Assuming a core in another order often shows that part of it is enough.
  std::vector<Atom> trimmed(std::vector<Atom> core) {
    for (int tries = 0; tries < tune("trim", 4) && core.size() > 2 && !search_.finished(); ++tries) {
      std::ranges::shuffle(core, search_.random);
      if (search_.run(core, 0) == Search::kRefuted) core = search_.core;
    }
    return core;
  }

  void relax(const std::vector<Atom>& core) {
    if (search_.finished() || std::ranges::any_of(core, [&](Atom atom) { return engine_.isFalse(atom); })) return;
    std::set<Var> members;
    for (const Atom atom : core) members.insert(atom.var);
    Value weight = kMaxMagnitude, least = 0, most = 0;
    for (const Term term : terms_) weight = members.contains(term.var) ? std::min(weight, std::abs(term.coeff)) : weight;
    std::vector<Term> sum;
    for (Term& term : terms_) {
      if (!members.contains(term.var)) continue;
      const Domain& d = engine_.domain(term.var);
      sum.push_back({term.coeff > 0 ? 1 : -1, term.var});
      least += term.coeff > 0 ? d.min : -d.max;
      most += term.coeff > 0 ? d.max : -d.min;
      term.coeff -= sum.back().coeff * weight;
    }
    std::erase_if(terms_, [](Term term) { return term.coeff == 0; });
    const Var total = engine_.addVariable(least + 1, std::max(most, least + 1));
    sum.push_back({-1, total});
    engine_.add(std::make_unique<Sum>(engine_, sum, 0));
    terms_.push_back({weight, total});
    if (tune("wce", 1)) firstDelayed_ = std::min(firstDelayed_, total);
    std::vector<Atom> clause(core.size());
    std::ranges::transform(core, clause.begin(), [](Atom atom) { return !atom; });
    engine_.clauses.add(clause);
    engine_.propagate();
  }

  Search& search_;
  Engine& engine_;
  std::vector<Term> terms_;
  Value threshold_ = 1;
  Var firstDelayed_ = kNever;  // new sums wait until the disjoint cores are used up
  const Propagator* rewritten_ = nullptr;
};

}  // namespace mini
