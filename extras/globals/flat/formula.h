// A faster evaluator than the checker's, for filling tables and matrices.
#pragma once

#include "model/expression.h"

namespace mini {

constexpr Value kUndefined = INT64_MIN;

// The checker has an evaluator of its own, so that a fault in this one cannot hide from it.
Value evaluate(const Expr& formula, span<const Value> tuple);

}  // namespace mini
