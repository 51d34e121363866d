// Large-neighbourhood search (Shaw, CP 1998): keep most inputs as in the best solution, and search the rest briefly.
// What is kept is decided, not posted, so nothing is lost to the complete search. Each kind of neighbourhood grows when
// it is searched out and shrinks when it is not, and the kinds that find solutions are drawn more often.
#pragma once

#include "search/search.h"

namespace mini {

struct Lns {
  explicit Lns(Search& search) : search_(search), definitions_(search.definitions()), inputs_(definitions_.inputs) {}

  void step() {
    const int kind = std::discrete_distribution(merits_.begin(), merits_.end())(search_.random);
    const std::set<Var> freed = neighbourhood(kind, static_cast<size_t>(sizes_[kind]));
    const auto keep = [&](Var x) { return freed.contains(x) ? Atom{x, Rel::Ge} : Atom{x, Rel::Eq, search_.best[x]}; };
    search_.assume(map(inputs_, keep));
    const Search::Outcome outcome = search_.run({}, 50);
    const double growth = outcome == Search::kRefuted ? 1.05 : outcome == Search::kCutoff ? 0.9 : 1;
    sizes_[kind] = std::clamp(sizes_[kind] * growth, 2.0, real(inputs_.size()));
    merits_[kind] += ((outcome == Search::kSolution ? 1 : 0.01) - merits_[kind]) / 20;
  }

 private:
  enum { kRandom, kWindow, kConnected };

  template <class T> const T& any(const vector<T>& items) { return search_.any(items); }

  // The connected kind walks from variable to variable through shared constraints.
  std::set<Var> neighbourhood(int kind, size_t size) {
    std::set<Var> freed;
    vector<Var> reached = {any(inputs_)};
    for (size_t tries = 0, first = search_.random(); freed.size() < size && tries < 20 * size; ++tries) {
      Var x = kind == kWindow ? inputs_[(first + tries) % inputs_.size()] : any(kind == kRandom ? inputs_ : reached);
      if (kind == kConnected && !definitions_.uses[x].empty() && (!definitions_.isInput[x] || freed.contains(x))) {
        const Primitive& p = search_.problem.primitives[any(definitions_.uses[x]).first];
        x = p.vars.empty() ? any(p.tests).var : any(p.vars);
      }
      if (!definitions_.isInput[x] || freed.insert(x).second) reached.push_back(x);
      search_.engine.spend(25);
    }
    return freed;
  }

  Search& search_;
  const Definitions& definitions_;
  const vector<Var>& inputs_;
  std::array<double, 3> merits_ = {1, 1, 1}, sizes_ = {3, 3, 3};  // by kind
};

}  // namespace mini
