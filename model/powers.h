// In pow(2,n) <= 1000 the power could overflow, but any value past 1000 gives the same answer. Such
// a power gets a *cap*, held in its Expr::value: it stops at that magnitude, and every comparison
// comes out as it would without.
#pragma once

#include "model/instance.h"

namespace mini {

// Caps the powers that could overflow and are terms of a comparison, if they all pull one way.
void capPowers(Expr& e, const Instance& instance, int line, int depth = 0);

}  // namespace mini
