// In x * y * z <= 1000 the product could overflow, but any value past 1000 gives the same answer.
// Such a product or power gets a *cap*, held in its Expr::value: it stops at that magnitude, and
// every comparison comes out as it would without.
#pragma once

#include "model/instance.h"

namespace mini {

// Caps those that could overflow and are terms of a comparison, if they all pull one way.
void capProducts(Expr& e, const Instance& instance, int line, int depth = 0);

}  // namespace mini
