// Two variable orders that learn nothing, to compare the others with.
#pragma once

#include "search/variable_order.h"

namespace mini {

// The first free variable, in order of declaration.
class Lex : public VariableOrder {
 public:
  explicit Lex(Context& context) : context_(context) {}

  Var select() override {
    return leastFree(context_, [](Var x) { return x; });
  }

 private:
  const Context& context_;
};

// The smallest domain: "fail first" (Haralick and Elliott, 1980).
class Dom : public VariableOrder {
 public:
  explicit Dom(Context& context) : context_(context) {}

  Var select() override {
    return leastFree(context_, [&](Var x) { return real(context_.engine.domain(x).size); });
  }

 private:
  const Context& context_;
};

}  // namespace mini
