// Two variable orders that learn nothing, to compare the others with.
#pragma once

#include "search/variable_order.h"

namespace mini {

// The first free variable, in order of declaration.
class Lex : public VariableOrder {
 public:
  explicit Lex(SearchState& state) : state_(state) {}

  Var select() override {
    return leastFree(state_, [](Var x) { return x; });
  }

 private:
  const SearchState& state_;
};

// The smallest domain: "fail first" (Haralick and Elliott, 1980).
class Dom : public VariableOrder {
 public:
  explicit Dom(SearchState& state) : state_(state) {}

  Var select() override {
    return leastFree(state_, [&](Var x) { return real(state_.engine.domain(x).size); });
  }

 private:
  const SearchState& state_;
};

}  // namespace mini
