// A primitive is at first stated by the model, posted to the engine, and fit for a relaxation.
// Presolve may take each of these away.
#pragma once

#include "model/problem.h"

namespace mini {

// The origin of what rules out only the images of other solutions.
constexpr int kSymmetryOrigin = -2;

enum class Role : std::uint8_t {
  Stated = 0,
  Implied = 1,    // it follows from the stated ones, so a view of the problem may leave it out
  Unposted = 2,   // it leaves its propagation to others
  Unrelaxed = 4,  // a linear relaxation has better rows for the same
};

inline bool hasRole(const Primitive& p, Role role) {
  return (static_cast<Value>(p.role) & static_cast<Value>(role)) != 0;
}

inline void addRole(Primitive& p, Role role) {
  p.role = static_cast<Role>(static_cast<Value>(p.role) | static_cast<Value>(role));
}

// To the primitives from that number on.
inline void addRoleFrom(size_t first, Role role, Problem& problem) {
  for (Primitive& added : span(problem.primitives).subspan(first)) addRole(added, role);
}

// It keeps the cost variable at or above the objective: see addCostVariable().
inline bool boundsCost(const Problem& problem, const Primitive& p) {
  const auto* sum = p.as<flat::Linear>();
  return sum != nullptr && !sum->terms.empty() && sum->terms.back().var == problem.cost;
}

inline bool isStated(const Problem& problem, const Primitive& p) {
  return !hasRole(p, Role::Implied) && !boundsCost(problem, p);
}

}  // namespace mini
