#pragma once

#include "extras/techniques/orders/cacd.h"
#include "extras/techniques/presolve/definitions.h"

namespace mini {

// As ca.cd, but first the variables that are not computed from others. Often a few fix all the
// rest.
class InputOrder : public Cacd {
 public:
  explicit InputOrder(Context& context) : Cacd(context), isInput_(variables()) {
    const Definitions definitions(context.problem);
    for (const Var x : definitions.inputs()) isInput_[x] = true;
  }

 private:
  double score(Var x) const override { return isInput_[x] ? Cacd::score(x) : -1 / Cacd::score(x); }

  vector<bool> isInput_;
};

}  // namespace mini
