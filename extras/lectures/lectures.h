// What --algorithm and --propagate choose.
#pragma once

#include "api/settings.h"
#include "model/instance.h"

namespace mini::lectures {

// The constraints as checks, if the algorithm wants them so.
optional<vector<Primitive>> checksFor(const Instance& instance, const vector<int>& constraints,
                                      const Options& options);

// Null for MAC.
unique_ptr<Strategy> strategyFor(Context& context, const Settings& settings,
                                 const Options& options);

// Propagation alone. It returns a line for each variable, or none after a wipe-out.
vector<string> propagate(const Instance& instance, Context& context, const Options& options);

}  // namespace mini::lectures
