// Atoms are the statements that the engine reasons with: x = a, x != a, x >= a and x <= a.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <ranges>
#include <span>
#include <utility>
#include <vector>

namespace mini {

namespace ranges = std::ranges;
using std::exchange, std::pair, std::size_t, std::ssize, std::uint64_t, std::vector, ranges::all_of, ranges::any_of;

using Value = std::int64_t;
using Index = std::int64_t;  // the rank of a value in its variable's initial domain
using Var = int;
using Time = int;  // a position on the trail

constexpr Time kAtRoot = -1, kNever = INT32_MAX;

enum class Rel : std::uint8_t { Eq, Ne, Ge, Le };

// The default atom has no variable and stands for "false".
struct Atom {
  Var var = -1;
  Rel rel = Rel::Eq;
  Index index = 0;

  bool operator==(const Atom&) const = default;
  bool isBound() const { return rel >= Rel::Ge; }

  Atom operator!() const {
    if (isBound()) return rel == Rel::Ge ? Atom{var, Rel::Le, index - 1} : Atom{var, Rel::Ge, index + 1};
    return {var, rel == Rel::Eq ? Rel::Ne : Rel::Eq, index};
  }

  bool holdsFor(Index a) const {
    if (isBound()) return rel == Rel::Ge ? a >= index : a <= index;
    return (a == index) == (rel == Rel::Eq);
  }

  // `other` must be about the same variable.
  bool implies(Atom other) const {
    if (!isBound()) return rel == Rel::Eq ? other.holdsFor(index) : other == *this;
    return other.rel == Rel::Ne ? !holdsFor(other.index) : other.rel == rel && other.holdsFor(index);
  }
};

// Who made an atom true: a propagator, by its number and with a hint of its choice, or one of these sources.
//   kRefutation  the opposite decision has been explored
//   kClause      the hint is the clause's address
//   kDomain      a bound slid over holes, or the two bounds met
//   kFact        it holds at the root
struct Cause {
  enum : int { kDecision = -1, kRefutation = -2, kClause = -3, kDomain = -4, kFact = -5 };
  int source = kFact, hint = 0;
};

// A question for whoever is the cause: which atoms, true before `time`, made you infer `atom`?
struct Inference {
  Atom atom;
  Cause cause;
  Time time = 0;

  bool isFailure() const { return atom.var < 0; }
};

}  // namespace mini
