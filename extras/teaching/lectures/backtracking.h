// Chronological backtracking (Golomb and Baumert, 1965): test each constraint as soon as its last
// variable is assigned. It keeps the past variables consistent, and never looks at the future ones.
// A node costs at most one check for each constraint on its variable.
#pragma once

#include "extras/teaching/lectures/enumeration.h"

namespace mini {

class Backtracking : public Enumeration {
 public:
  using Enumeration::Enumeration;

 private:
  bool accepts(Var x) override {
    for (Check* check : checksOn(x))
      if (unassignedIn(*check).empty() && !test(*check)) return false;
    return true;
  }
};

}  // namespace mini
