// How much of its tree a search has behind it, if all subtrees were alike (after Knuth, 1975, and
// Kilby, Slaney, Thiébaux and Walsh, AAAI 2006). Each refutation on the branch stands for the part
// of the space that its decision had. It reads the trail once.
#pragma once

#include <cmath>

#include "engine/store.h"

namespace mini {

constexpr double kLeastExplored = 1e-15;  // any less is lost in rounding

// The part of its domain that an atom kept, before that time.
inline double partKept(const Store& store, Atom atom, Time time) {
  constexpr Index kCountable = 1000;
  const Past then = store.past(atom.var, time);
  if (then.hi - then.lo > kCountable && atom.isBound()) return 0.5;
  if (then.hi - then.lo > kCountable) return atom.rel == Rel::Eq ? 1.0 / kCountable : 1;
  double kept = 0;
  double all = 0;
  for (Index a = then.lo; a <= then.hi; ++a) {
    if (!then.contains(a)) continue;
    ++all;
    if (atom.holdsFor(a)) ++kept;
  }
  return kept / all;
}

// Into how many parts, on average, the decisions of this branch have split their domains.
inline double meanBranching(const Store& store) {
  double logarithms = std::log(2);
  for (int level = 1; level <= store.level(); ++level)
    logarithms -= std::log(partKept(store, store.decision(level), store.start(level)));
  return std::exp(logarithms / (store.level() + 1));
}

inline double partExplored(const Store& store) {
  double explored = 0;
  double here = 1;
  for (Time time = 0; time < store.now() && here > kLeastExplored; ++time) {
    const auto& [atom, cause, level] = store.trail()[time];
    if (cause.source != Cause::kDecision && cause.source != Cause::kRefutation) continue;
    const double kept = partKept(store, atom, time);
    if (cause.source == Cause::kRefutation) explored += here * (1 - kept);
    here *= kept;
  }
  return explored;
}

}  // namespace mini
