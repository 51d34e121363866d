// Atoms are the statements that the engine reasons with: x = a, x != a, x >= a and x <= a.
#pragma once

#include <cstdint>
#include <cstdlib>
#include <limits>

namespace mini {

using Value = std::int64_t;
using Index = std::int64_t;  // the rank of a value in its variable's initial domain
using Var = int;
using Time = int;  // a position on the trail

#define tune(name, v) ([]{ static const double t = getenv(name) ? atof(getenv(name)) : (v); return t; }())
constexpr Time kAtRoot = -1;
constexpr Time kNever = std::numeric_limits<Time>::max();

enum class Rel : std::uint8_t { Eq, Ne, Ge, Le };

// The default atom has no variable and stands for "false".
struct Atom {
  Var var = -1;
  Rel rel = Rel::Eq;
  Index index = 0;

  bool operator==(const Atom&) const = default;

  Atom operator!() const {
    if (rel == Rel::Ge) return {var, Rel::Le, index - 1};
    if (rel == Rel::Le) return {var, Rel::Ge, index + 1};
    return {var, rel == Rel::Eq ? Rel::Ne : Rel::Eq, index};
  }

  bool isBound() const { return rel == Rel::Ge || rel == Rel::Le; }

  bool holdsFor(Index a) const {
    if (isBound()) return rel == Rel::Ge ? a >= index : a <= index;
    return (a == index) == (rel == Rel::Eq);
  }

  // `other` must be about the same variable.
  bool implies(Atom other) const {
    if (rel == Rel::Eq) return other.holdsFor(index);
    if (rel == Rel::Ne) return other == *this;
    return other.rel == Rel::Ne ? !holdsFor(other.index) : other.rel == rel && other.holdsFor(index);
  }
};

// Who made an atom true: a propagator, by its number, or one of the sources named here.
struct Cause {
  enum : int {
    kDecision = -1,
    kRefutation = -2,  // the opposite decision has been explored
    kClause = -3,      // the hint is the clause's address
    kDomain = -4,      // a bound slid over holes, or the two bounds met
    kFact = -5,        // it holds at the root
  };
  int source = kFact;
  int hint = 0;
};

// A question put to a propagator: which atoms, true before `time`, made you infer `atom`?
struct Inference {
  Atom atom;
  Cause cause;
  Time time = 0;

  bool isFailure() const { return atom.var < 0; }
};

}  // namespace mini
