// Core-guided lower bounds (OLL: Morgado, Dodaro and Marques-Silva, CP 2014; for integers, Gange et al., CPAIOR 2020).
// Assume that every term of the objective is at its best. If some cannot all be, their sum becomes a new variable
// whose least value is one step higher, and takes over part of their weight. The rewritten objective is the same
// function, so posting it is exact, and its least value is the bound. Heavy terms go first.
#pragma once

#include "search/search.h"

namespace mini {

struct Cores {
  explicit Cores(Search& search) : search_(search), engine_(search.engine), terms_(search.problem.objective) {}

  // Looks for cores until the engine's work reaches `until`.
  void work(uint64_t until) {
    const int known = engine_.variables();
    while (engine_.work() < until && !search_.finished()) step();
    if (search_.finished() || engine_.variables() == known) return;
    const vector<Term> sum = appended(terms_, {-1, search_.problem.cost});
    engine_.retire(exchange(rewritten_, &engine_.add<Sum>(sum, -search_.problem.offset)));
  }

 private:
  static Value weightOf(Term term) { return std::abs(term.coeff); }

  void step() {
    ranges::stable_sort(terms_, std::greater(), weightOf);
    engine_.spend(20 * terms_.size());
    threshold_ = std::min(threshold_, weightOf(terms_[0]));
    vector<Atom> assumptions;
    for (const auto [coeff, x] : terms_) {
      const Atom atBest = coeff > 0 ? Atom{x, Rel::Le, engine_.domain(x).lo} : Atom{x, Rel::Ge, engine_.domain(x).hi};
      if (std::abs(coeff) >= threshold_) assumptions.push_back(atBest);
    }
    if (search_.run(assumptions, 300) == Search::kRefuted) relax(trimmed(search_.core));
    else threshold_ = std::max<Value>(threshold_ / 2, 1);
  }

  vector<Atom> trimmed(vector<Atom> core) {
    for (int tries = 0; tries < 4 && core.size() > 2 && !search_.finished(); ++tries) {
      ranges::shuffle(core, search_.random);  // in another order, part of a core is often enough
      if (search_.run(core, 0) == Search::kRefuted) core = search_.core;
    }
    return core;
  }

  void relax(const vector<Atom>& core) {
    if (search_.finished() || !all_of(core, [&](Atom atom) { return engine_.isOpen(atom); })) return;
    const IntSet members(map(core, [](Atom atom) { return Value{atom.var}; }));
    const auto inCore = ranges::stable_partition(terms_, [&](Term term) { return !members.contains(term.var); });
    const Value weight = weightOf(ranges::min(inCore, {}, weightOf));
    vector<Term> sum;
    Value least = 0, most = 0;
    for (auto& [coeff, x] : inCore) {
      least += coeff > 0 ? engine_.domain(x).min : -engine_.domain(x).max;
      most += coeff > 0 ? engine_.domain(x).max : -engine_.domain(x).min;
      coeff -= weight * sum.emplace_back(Term{coeff > 0 ? 1 : -1, x}).coeff;
    }
    std::erase_if(terms_, [](Term term) { return term.coeff == 0; });
    terms_.push_back({weight, engine_.addVariable(least + 1, most)});
    engine_.add<Sum>(appended(sum, {-1, terms_.back().var}), 0);
    engine_.propagate();
  }

  Search& search_;
  Engine& engine_;
  vector<Term> terms_;
  Value threshold_ = INT64_MAX;
  const Propagator* rewritten_ = nullptr;
};

}  // namespace mini
