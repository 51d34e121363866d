// Singleton arc consistency (Debruyne and Bessiere, IJCAI 1997). A value stays only if propagation
// does not fail once it is assigned. As in SAC-1, the values are tested round and round until a
// whole round removes nothing: at worst (n d)^2 propagations. Wide domains are not tested.
#pragma once

#include "extras/techniques/context.h"

namespace mini {

class SingletonTests {
 public:
  explicit SingletonTests(Context& context) : context_(context), engine_(context.engine) {}

  // At a fixpoint. It removes one value, or returns false if each passes its test.
  bool refuteOne() {
    const int variables = context_.problem.variables();
    for (int tested = 0; tested < variables; ++tested) {
      if (refuteOneOf(next_)) return true;
      next_ = (next_ + 1) % variables;
    }
    return false;
  }

 private:
  bool refuteOneOf(Var x) {
    const Domain& d = engine_.domain(x);
    if (!context_.isFree(x) || d.hi - d.lo >= kWideDomain) return false;
    for (Index a = d.lo; a <= d.hi; ++a) {
      if (!engine_.contains(x, a) || survives({x, Rel::Eq, a})) continue;
      engine_.post({x, Rel::Ne, a}, {Cause::kRefutation});
      return true;
    }
    return false;
  }

  bool survives(Atom assignment) {
    engine_.openLevel();
    const bool consistent = engine_.post(assignment, kAssumption) && engine_.propagate();
    if (!consistent) {
      context_.countFailure();
    }
    engine_.backtrack(engine_.level() - 1);
    return consistent;
  }

  Context& context_;
  Engine& engine_;
  Var next_ = 0;
};

// MAC that decides only where every value has passed its test.
inline void maintainSac(Context& context, Mac mac) {
  SingletonTests tests(context);
  while (!context.finished()) {
    const Mac::Outcome outcome = mac.search([&] { return tests.refuteOne(); }, context.guide);
    if (outcome == Mac::Outcome::Solution && context.problem.hasCost())
      mac.demand(context.betterCost());
  }
  context.countLastFailure();
}

}  // namespace mini
