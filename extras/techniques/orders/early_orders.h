// The variable orders that came before dom/wdeg. A variable's degree is the number of its
// constraints.
#pragma once

#include "extras/techniques/orders/scored_order.h"

namespace mini {

// Any free variable, each as likely.
class RandomOrder : public VariableOrder {
 public:
  explicit RandomOrder(Context& context) : context_(context) {}

  Var select() override {
    context_.engine.work().add(context_.problem.variables());
    return leastFree(context_, [&](Var /*x*/) { return real(context_.random()); });
  }

 private:
  Context& context_;
};

// The greatest degree (Dechter and Meiri, IJCAI 1989).
class Deg : public ScoredOrder {
 public:
  explicit Deg(Context& context) : ScoredOrder(context), degrees_(degrees(context)) {}

 protected:
  double score(Var x) const override { return degrees_[x]; }

 private:
  vector<double> degrees_;
};

// The least ratio of domain size to degree (Bessiere and Regin, CP 1996).
class DomDeg : public Deg {
 public:
  using Deg::Deg;

 private:
  double score(Var x) const override { return Deg::score(x) / sizeOf(x); }
};

}  // namespace mini
