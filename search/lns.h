// Large-neighbourhood search (Shaw, CP 1998): keep most inputs as in the best solution, and search the rest briefly.
// What is kept is assumed, not posted, so all that is learnt stays true. Each kind of neighbourhood grows when it is
// searched out and shrinks when it is not, and the kinds that find solutions are drawn more often.
#pragma once

#include "model/presolve.h"
#include "search/search.h"

namespace mini {

class Lns {
 public:
  Lns(Search& search, const std::vector<int>& definitions) : search_(search), occurrences_(definitions.size()), isInput_(definitions.size()) {
    for (const Primitive& p : search.problem.primitives) {
      for (const Var x : p.role == Primitive::kImplied ? std::vector<Var>() : p.scope()) occurrences_[x].push_back(&p);
    }
    for (Var x = 0; x < std::ssize(definitions); ++x) {
      isInput_[x] = definitions[x] == kInput && !occurrences_[x].empty() && !search.engine.domain(x).fixed();
      if (isInput_[x]) inputs_.push_back(x);
    }
  }

  bool applies() const { return inputs_.size() > 2; }

  void step() {
    const int kind = std::discrete_distribution(merits_.begin(), merits_.end())(search_.random);
    const std::set<Var> freed = neighbourhood(kind, static_cast<std::size_t>(sizes_[kind]));
    std::vector<Atom> kept;
    for (const Var x : inputs_) {
      if (!freed.contains(x)) kept.push_back({x, Rel::Eq, search_.best[x]});
    }
    std::ranges::shuffle(kept, search_.random);
    search_.engine.spend(10 * inputs_.size());
    const Search::Outcome outcome = search_.run(kept, tune("lnsbudget", 50), true);
    const double growth = outcome == Search::kRefuted ? 1.05 : outcome == Search::kCutoff ? 0.9 : 1;
    sizes_[kind] = std::clamp(sizes_[kind] * growth, 2.0, static_cast<double>(inputs_.size()));
    merits_[kind] += ((outcome == Search::kSolution ? 1 : 0.01) - merits_[kind]) / 20;
  }

 private:
  enum { kRandom, kWindow, kConnected, kCostly, kKinds };

  template <class T>
  const T& any(const std::vector<T>& items) { return items[search_.below(items.size())]; }

  // Of a few terms of the objective, the one furthest above its best.
  Var costlyVariable() {
    const auto regret = [&](Term term) {
      const Domain& d = search_.engine.domain(term.var);
      return term.coeff * (d.value(search_.best[term.var]) - (term.coeff > 0 ? d.min : d.max));
    };
    const std::vector<Term>& terms = search_.problem.objective;
    return std::ranges::max({any(terms), any(terms), any(terms)}, {}, regret).var;
  }

  std::set<Var> neighbourhood(int kind, std::size_t size) {
    std::set<Var> freed;
    std::vector<Var> reached = {kind == kCostly ? costlyVariable() : any(inputs_)};
    const std::size_t first = search_.below(inputs_.size());
    for (std::size_t tries = 0; freed.size() < size && tries < 20 * size; ++tries) {
      Var x = kind == kRandom ? any(inputs_) : kind == kWindow ? inputs_[(first + tries) % inputs_.size()] : any(reached);
      if (kind == kCostly && search_.below(8) == 0) x = costlyVariable();
      if (kind >= kConnected && !occurrences_[x].empty() && (!isInput_[x] || freed.contains(x))) {
        const Primitive& p = *any(occurrences_[x]);
        x = p.vars.empty() ? any(p.tests).var : any(p.vars);
      }
      if (isInput_[x] ? freed.insert(x).second : true) reached.push_back(x);
      search_.engine.spend(20);
    }
    return freed;
  }

  Search& search_;
  std::vector<std::vector<const Primitive*>> occurrences_;  // by variable
  std::vector<bool> isInput_;
  std::vector<Var> inputs_;
  std::array<double, kKinds> sizes_ = {3, 3, 3, 3}, merits_ = {1, 1, 1, 1};
};

}  // namespace mini
