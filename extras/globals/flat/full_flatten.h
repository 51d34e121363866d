#pragma once

#include "extras/globals/flat/full_problem.h"
#include "extras/globals/reading/full_instance.h"

namespace mini {

struct Flattening {
  bool optimize = false;    // the problem gets its costs
  bool isTextbook = false;  // whatever the classic solver reads is flattened as it does
  bool observed = false;    // the problem gets its meanings
  std::function<void()> poll = [] {};
};

// Reduces the listed constraints to primitives. The instance must outlive the problem.
FullProblem flatten(const FullInstance& instance, const vector<int>& constraints,
                    const Flattening& how);

}  // namespace mini
