// Atoms are the statements that the engine reasons with: x = a, x != a, x >= a and x <= a.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "engine/narrow.h"

namespace mini {

using std::size_t, std::span, std::ssize, std::uint64_t, std::vector;

using Value = std::int64_t;
using Index = std::int64_t;  // the rank of a value in its variable's initial domain
using Var = int;
using Time = int;  // a position on the trail

constexpr Var kNoVar = -1;
constexpr int kNoOrigin = -1;  // of what no constraint of the model states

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
};

// Who made an atom true: a propagator, by its number, or one of these.
struct Cause {
  static constexpr int kDecision = -1;
  static constexpr int kRefutation = -2;  // the opposite decision has been explored
  static constexpr int kDomain = -3;      // a bound slid over holes, or the two bounds met
  static constexpr int kFact = -4;        // it holds in all of the search that is left
  static constexpr int kNoHint = INT32_MIN;

  int source = kFact;
  int hint = kNoHint;  // a note by the source, usually the variable's place in its scope

  bool isPropagator() const { return source >= 0; }
};

}  // namespace mini
