// Congruence analysis (Granger, 1989): equations and remainders show that a variable is r modulo m.
// Bounds propagation sees that only by rounding, one small step at a time. Two congruences of one
// variable merge by the Chinese remainder theorem. A pass is linear in the equations that it
// visits.
#pragma once

#include "extras/propagators/linear_view.h"
#include "model/problem.h"

namespace mini {

// The numbers remainder + k * modulus.
struct Congruence {
  Int128 modulus = 1;
  Int128 remainder = 0;
};

class Congruences {
 public:
  // What is known of x, if the conditions hold.
  struct Finding {
    optional<Congruence> congruence;  // nothing if the equations contradict each other
    Reason conditions;
  };

  Congruences(const Problem& problem, Engine& engine);

  // From the equations near x. Fixed variables that had at most `widest` values count as constants.
  Finding about(Var x, Index widest) const;

 private:
  vector<LinearFact> equationsNear(Var x, Index widest, Reason& conditions) const;
  optional<LinearFact> equationOf(const Primitive& p, Var spare) const;

  Engine& engine_;
  std::map<Var, vector<const Primitive*>> uses_;  // of the wide variables
};

}  // namespace mini
