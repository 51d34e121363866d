// Forward checking (Haralick and Elliott, 1980): when a constraint has one unassigned variable
// left, remove the values that it forbids. Each future variable is then consistent with the past
// ones, but not with the other future ones. A node costs up to d checks for each constraint on its
// variable.
#pragma once

#include "extras/teaching/lectures/enumeration.h"

namespace mini {

class ForwardChecking : public Enumeration {
 public:
  using Enumeration::Enumeration;

 private:
  bool accepts(Var x) override {
    for (Check* check : checksOn(x)) {
      const vector<Var> future = unassignedIn(*check);
      if (future.size() == 1 && !revise(*check, future[0])) return false;
      if (check->arity() == 0 && !test(*check)) return false;
    }
    return true;
  }
};

}  // namespace mini
