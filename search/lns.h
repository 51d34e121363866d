// Large-neighbourhood search (Shaw, CP 1998): keep most inputs as in the best solution, and search the rest briefly.
// What is kept is decided, not posted, so nothing is lost to the complete search. Each kind of neighbourhood grows when
// it is searched out and shrinks when it is not, and the kinds that find solutions are drawn more often.
#pragma once

#include "model/definitions.h"
#include "search/search.h"

namespace mini {

struct Lns {
  using Sizes = std::array<double, 4>;  // by kind

  Lns(Search& search, const Definitions& definitions)
      : search_(search), engine_(search.engine), definitions_(definitions), inputs_(definitions.inputs) {}

  void step(Sizes& sizes) {
    const int kind = std::discrete_distribution(merits_.begin(), merits_.end())(search_.random);
    const std::set<Var> freed = neighbourhood(kind, static_cast<std::size_t>(sizes[kind]));
    search_.assume(map(inputs_, [&](Var x) { return freed.contains(x) ? Atom{x, Rel::Ge, 0} : Atom{x, Rel::Eq, search_.best[x]}; }));
    const Search::Outcome outcome = search_.run({}, 50);
    const double growth = outcome == Search::kRefuted ? 1.05 : outcome == Search::kCutoff ? 0.9 : 1;
    sizes[kind] = std::clamp(sizes[kind] * growth, 2.0, real(inputs_.size()));
    merits_[kind] += ((outcome == Search::kSolution ? 1 : 0.01) - merits_[kind]) / 20;
  }

 private:
  enum { kRandom, kWindow, kConnected, kCostly };

  template <class T> const T& any(const vector<T>& items) { return search_.any(items); }

  // Of a few terms of the objective, the one furthest above its best.
  Var costlyVariable() {
    const auto regret = [&](Term t) {
      const Domain& d = engine_.domain(t.var);
      return t.coeff * (d.value(search_.best[t.var]) - (t.coeff > 0 ? d.min : d.max));
    };
    const vector<Term>& terms = search_.problem.objective;
    return terms.empty() ? any(inputs_) : std::ranges::max({any(terms), any(terms), any(terms)}, {}, regret).var;
  }

  // The connected kinds walk from variable to variable through shared constraints.
  std::set<Var> neighbourhood(int kind, std::size_t size) {
    std::set<Var> freed;
    vector<Var> reached = {kind == kCostly ? costlyVariable() : any(inputs_)};
    for (std::size_t tries = 0, first = search_.random(); freed.size() < size && tries < 20 * size; ++tries) {
      Var x = kind == kRandom ? any(inputs_) : kind == kWindow ? inputs_[(first + tries) % inputs_.size()] : any(reached);
      if (kind == kCostly && search_.random() % 8 == 0) x = costlyVariable();
      if (kind >= kConnected && !definitions_.uses[x].empty() && (!definitions_.isInput[x] || freed.contains(x))) {
        const Primitive& p = search_.problem.primitives[any(definitions_.uses[x]).first];
        x = p.vars.empty() ? any(p.tests).var : any(p.vars);
      }
      if (!definitions_.isInput[x] || freed.insert(x).second) reached.push_back(x);
      engine_.spend(25);
    }
    return freed;
  }

  Search& search_;
  Engine& engine_;
  const Definitions& definitions_;
  const vector<Var>& inputs_;
  std::array<double, 4> merits_ = {1, 1, 1, 1};  // by kind
};

}  // namespace mini
