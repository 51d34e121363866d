// The two lists of the techniques. To delete one is to delete its folder, and its line here.
#include "extras/techniques/beliefs/belief_search.h"
#include "extras/techniques/decomposition/decomposer.h"
#include "extras/techniques/lattice/lattice_search.h"
#include "extras/techniques/local_search/local_search.h"
#include "extras/techniques/orders/activity.h"
#include "extras/techniques/orders/cost_order.h"
#include "extras/techniques/orders/early_orders.h"
#include "extras/techniques/orders/failure_rate.h"
#include "extras/techniques/orders/fast_orders.h"
#include "extras/techniques/orders/input_order.h"
#include "extras/techniques/relaxation/relaxed_search.h"
#include "extras/techniques/symmetry/symmetry.h"
#include "extras/techniques/tree_search/tree_search.h"

namespace mini {

// A row here adds a technique to the portfolio.
constexpr Technique kTechniques[] = {
    firstSchedule,     // local_search/
    treeSearches,      // tree_search/
    symmetryBreaking,  // symmetry/
    localSearches,     // local_search/
    relaxedSearches,   // relaxation/
    latticeSearch,     // lattice/
    beliefSearch,      // beliefs/
    decomposition,     // decomposition/
};

// A row here makes a new value of --var.
vector<NamedOrder> variableOrders() {
  return {
      {"wdeg", makeOrder<FastDomWdeg>},
      {"dom", makeOrder<FastDom>},
      {"lex", makeOrder<FastLex>},
      {"cacd", makeOrder<Cacd>},
      {"failures", makeOrder<FailureRate>},
      {"activity", makeOrder<ActivityOrder>},
      {"activity-dom", makeOrder<ActivityDom>},
      {"cost", makeOrder<CostOrder>},
      {"inputs", makeOrder<InputOrder>},
      {"deg", makeOrder<Deg>},
      {"dom-deg", makeOrder<DomDeg>},
      {"random", makeOrder<RandomOrder>},
  };
}

// Arms change only at restarts, so without those there is only the first tree search.
vector<ArmPlan> planArms(const Workspace& workspace) {
  if (workspace.settings().restarts == RestartPolicy::Off) return {treeSearches(workspace).front()};
  vector<ArmPlan> plans;
  for (const Technique technique : kTechniques)
    ranges::copy(technique(workspace), std::back_inserter(plans));
  return plans;
}

vector<ArmPlan> planPreparation(const Workspace& workspace) { return symmetryBreaking(workspace); }

}  // namespace mini
