// Core-guided lower bounds (OLL: Morgado, Dodaro and Marques-Silva, CP 2014; for integers, Gange et al., CPAIOR 2020).
// Assume that every term of the objective is at its best. If some cannot all be, their sum becomes a new variable
// whose least value is one step higher, and takes over part of their weight. The rewritten objective is the same
// function, so posting it is exact, and its least value is the bound. Heavy terms go first.
#pragma once

#include "search/search.h"

namespace mini {

struct Cores {
  explicit Cores(Search& search) : search_(search), engine_(search.engine), terms_(search.problem.objective) {}

  bool applies() const { return terms_.size() > 1; }

  // Looks for cores until the engine's work reaches `until`.
  void work(std::uint64_t until) {
    const int known = engine_.variables();
    while (engine_.work() < until && !search_.finished()) step();
    if (search_.finished() || engine_.variables() == known) return;
    vector<Term> sum = terms_;
    sum.push_back({-1, search_.problem.cost});
    engine_.retire(exchange(rewritten_, &engine_.add<Sum>(sum, -search_.problem.offset)));
  }

 private:
  static Value weightOf(Term term) { return std::abs(term.coeff); }

  void step() {
    std::ranges::stable_sort(terms_, std::greater(), weightOf);
    engine_.spend(20 * terms_.size());
    threshold_ = std::min(threshold_, weightOf(terms_[0]));
    vector<Atom> assumptions;
    for (const auto [coeff, x] : terms_) {
      const Atom atBest = coeff > 0 ? Atom{x, Rel::Le, engine_.domain(x).lo} : Atom{x, Rel::Ge, engine_.domain(x).hi};
      if (std::abs(coeff) >= threshold_) assumptions.push_back(atBest);
    }
    const Search::Outcome outcome = search_.run(assumptions, 300);
    if (outcome != Search::kRefuted) threshold_ = std::max<Value>(threshold_ / 2, 1);
    if (outcome != Search::kRefuted) return;
    vector<Atom> core = search_.core;
    for (int tries = 0; tries < 4 && core.size() > 2 && !search_.finished(); ++tries) {
      std::ranges::shuffle(core, search_.random);  // in another order, part of a core is often enough
      if (search_.run(core, 0) == Search::kRefuted) core = search_.core;
    }
    if (!search_.finished() && all_of(core, [&](Atom atom) { return search_.isOpen(atom); })) relax(core);
  }

  void relax(const vector<Atom>& core) {
    const IntSet members(map(core, [](Atom atom) { return Value{atom.var}; }));
    const auto inCore = std::ranges::stable_partition(terms_, [&](Term term) { return !members.contains(term.var); });
    const Value weight = weightOf(std::ranges::min(inCore, {}, weightOf));
    vector<Term> sum;
    Value least = 0, most = 0;
    for (auto& [coeff, x] : inCore) {
      least += coeff > 0 ? engine_.domain(x).min : -engine_.domain(x).max;
      most += coeff > 0 ? engine_.domain(x).max : -engine_.domain(x).min;
      coeff -= weight * sum.emplace_back(Term{coeff > 0 ? 1 : -1, x}).coeff;
    }
    std::erase_if(terms_, [](Term term) { return term.coeff == 0; });
    terms_.push_back({weight, engine_.addVariable(least + 1, most)});
    sum.push_back({-1, terms_.back().var});
    engine_.add<Sum>(sum, 0);
    engine_.propagate();
  }

  Search& search_;
  Engine& engine_;
  vector<Term> terms_;
  Value threshold_ = INT64_MAX;
  const Propagator* rewritten_ = nullptr;
};

}  // namespace mini
