#pragma once

#include "extras/techniques/context.h"

namespace mini {

// Gives the context's engine the problem, with the propagators that the options choose.
void post(Context& context, const Options& options);

}  // namespace mini
