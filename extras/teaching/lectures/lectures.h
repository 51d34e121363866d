// What --algorithm and --propagate choose.
#pragma once

#include "extras/globals/reading/full_instance.h"
#include "extras/techniques/portfolio/worker.h"

namespace mini::lectures {

// The algorithm tests constraints on values, so the problem has none but the objective's.
inline bool onlyChecks(const Options& options) {
  const string name = options.get("algorithm");
  return name == "gt" || name == "bt" || name == "cbj" || name == "fc";
}

// Searches to the end, for a solution of those constraints. The worker has posted its problem.
void search(Worker& worker, const FullInstance& instance, const vector<int>& constraints,
            const Options& options);

// Propagation alone. It returns a line for each variable, or none after a wipe-out.
vector<string> propagate(const FullInstance& instance, Context& context, const Options& options);

}  // namespace mini::lectures
