// Beginning with values that the user knows.
#pragma once

#include "api/gate.h"
#include "search/context.h"

namespace mini {

class Start {
 public:
  // Offers the values to the gate, with the least value for each variable that has none. If they
  // are no solution, they remain as hints.
  Start(const Instance& instance, const StartValues& given, Gate& gate);

  // From the root of a search that has not begun: one short descent, which decides on the values
  // that are still possible. Afterwards, only solutions better than the gate's best are left.
  void follow(Context& context) const;

 private:
  const Gate& gate_;
  vector<pair<Var, Value>> hints_;
};

}  // namespace mini
