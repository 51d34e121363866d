// Everything needed to add a constraint or a heuristic to a Model. docs/extending.md explains it.
#pragma once

#include "api/custom_search.h"
#include "engine/propagator.h"
#include "extras/learning/history.h"
#include "extras/orders/scored_order.h"
#include "model/custom.h"
