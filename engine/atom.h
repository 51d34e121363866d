// Atoms are the statements that the engine reasons with: x = a, x != a, x >= a and x <= a.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "base/narrow.h"

namespace mini {

using std::size_t, std::span, std::ssize, std::uint64_t, std::vector;

using Value = std::int64_t;
using Index = std::int64_t;  // the rank of a value in its variable's initial domain
using Var = int;
using Time = int;  // a position on the trail

constexpr Var kNoVar = -1;
constexpr Time kAtRoot = -1;
constexpr Time kNever = INT32_MAX;
constexpr int kNoOrigin = -1;  // of what no constraint of the model states
constexpr int kSymmetryOrigin = -2;  // of what rules out only the images of other solutions

enum class Rel : std::uint8_t { Eq, Ne, Ge, Le };

// The default atom has no variable and stands for "false".
struct Atom {
  Var var = kNoVar;
  Rel rel = Rel::Eq;
  Index index = 0;

  bool operator==(const Atom&) const = default;
  bool isBound() const { return rel == Rel::Ge || rel == Rel::Le; }

  Atom operator!() const {
    if (rel == Rel::Ge) return {var, Rel::Le, index - 1};
    if (rel == Rel::Le) return {var, Rel::Ge, index + 1};
    return {var, rel == Rel::Eq ? Rel::Ne : Rel::Eq, index};
  }

  bool holdsFor(Index a) const {
    if (rel == Rel::Ge) return a >= index;
    if (rel == Rel::Le) return a <= index;
    return (a == index) == (rel == Rel::Eq);
  }

  // `other` must be about the same variable.
  bool implies(Atom other) const {
    if (rel == Rel::Eq) return other.holdsFor(index);
    if (rel == Rel::Ne) return other == *this;
    if (other.rel == Rel::Ne) return !holdsFor(other.index);
    return other.rel == rel && other.holdsFor(index);
  }
};

// Who made an atom true: a propagator, by its number, or one of these.
struct Cause {
  static constexpr int kDecision = -1;
  static constexpr int kRefutation = -2;  // the opposite decision has been explored
  static constexpr int kClause = -3;      // the hint says which
  static constexpr int kDomain = -4;      // a bound slid over holes, or the two bounds met
  static constexpr int kFact = -5;        // it needs no reason

  static constexpr int kNoHint = INT32_MIN;  // a propagator has failed without saying why

  int source = kFact;
  int hint = 0;  // whatever helps the source to explain itself later

  bool isPropagator() const { return source >= 0; }
};

// A question for whoever is the cause: which atoms, true before `time`, made you infer `atom`?
struct Inference {
  Atom atom;
  Cause cause;
  Time time = 0;

  bool isFailure() const { return atom.var == kNoVar; }
};

using Reason = vector<Atom>;  // the answer

}  // namespace mini
