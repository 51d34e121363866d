#pragma once

#include "extras/globals/reading/full_instance.h"
#include "xcsp/node.h"

namespace mini {

// Rewrites a document with symbolic variables into one with integers, and returns their names.
// Symbol number 3 is written +3, so that it differs from a state of an automaton that is named 3.
FullInstance::Symbols numberSymbols(const Node& root);

}  // namespace mini
