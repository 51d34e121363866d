// Two variable orders that learn nothing, to compare the others with.
#pragma once

#include "search/scored_order.h"

namespace mini {

// The first free variable, in order of declaration.
class Lex : public ScoredOrder {
 public:
  explicit Lex(Context& context) : ScoredOrder(context, Reads::Nothing) {}

 private:
  double score(Var x) const override { return variables() - x; }
};

// The smallest domain: "fail first" (Haralick and Elliott, 1980).
class Dom : public ScoredOrder {
 public:
  explicit Dom(Context& context) : ScoredOrder(context) {}

 private:
  double score(Var x) const override { return 1 / sizeOf(x); }
};

}  // namespace mini
