// Generate-and-test: assign every variable, and only then test the constraints. It enforces no
// consistency, and visits the whole product of the domains. It is the baseline of every textbook.
#pragma once

#include "extras/teaching/lectures/enumeration.h"

namespace mini {

class GenerateAndTest : public Enumeration {
 public:
  using Enumeration::Enumeration;

 private:
  bool accepts(Var /*x*/) override {
    return !isComplete() || all_of(checksOn(kNoVar), [&](Check* check) { return test(*check); });
  }
};

}  // namespace mini
