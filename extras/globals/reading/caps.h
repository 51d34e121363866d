// In x * y * z <= 1000 the product could overflow, but any value past 1000 gives the same answer.
// Such a product or power gets a *cap*: it stops at that magnitude, and the comparison comes out as
// it would without. Several terms are capped only if they all pull one way.
#pragma once

#include "extras/globals/reading/full_instance.h"

namespace mini {

// Nothing unless some product could overflow, is a term of a comparison, and can be capped.
optional<CustomConstraint> withCaps(const Expr& predicate, const FullInstance& instance, int line);

}  // namespace mini
