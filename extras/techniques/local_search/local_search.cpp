#include "extras/techniques/local_search/local_search.h"

#include "extras/techniques/local_search/annealing.h"
#include "extras/techniques/local_search/list_schedule.h"
#include "extras/techniques/local_search/lns.h"
#include "extras/techniques/local_search/tabu.h"
#include "extras/techniques/local_search/walker.h"
#include "extras/techniques/local_search/weighting.h"

namespace mini {
namespace {

constexpr size_t kFewestInputs = 3;  // for a neighbourhood to mean anything
constexpr double kBytesPerStep = 5;  // of reading the problem
constexpr double kReadingsPerSetUp = 4;

template <class Search> ArmPlan planOf(const char* name, const Workspace& workspace) {
  const auto make = [](Workspace& own) -> unique_ptr<Arm> {
    own.budget().allocate(kBytesPerStep * own.size());
    const Definitions& definitions = own.definitions();
    if (definitions.inputs().size() < kFewestInputs) return nullptr;
    return std::make_unique<Search>(own, definitions);
  };
  return {.name = name, .make = make, .price = kReadingsPerSetUp * workspace.size()};
}

// It is done at once, and so declines to stay.
unique_ptr<Arm> proposeSchedule(Workspace& workspace) {
  const vector<Var> starts = startsOf(workspace.problem());
  if (const auto values = listSchedule(workspace.problem(), workspace.engine(), starts))
    Searcher(workspace, kCheapest).propose(*values, starts);
  return nullptr;
}

}  // namespace

vector<ArmPlan> firstSchedule(const Workspace& workspace) {
  if (workspace.context().enumerating || !workspace.isOn("lns")) return {};
  if (startsOf(workspace.problem()).size() < kFewestInputs) return {};
  return {{"schedule", ArmPlan::Duty::Preparation, proposeSchedule}};
}

vector<ArmPlan> localSearches(const Workspace& workspace) {
  const FullProblem& problem = workspace.problem();
  vector<ArmPlan> plans;
  if (workspace.context().enumerating) return plans;
  if (workspace.isOn("lns") && problem.hasCost()) plans.push_back(planOf<Lns>("lns", workspace));
  if (!workspace.isOn("annealing")) return plans;
  plans.push_back(planOf<Walker<Weighting>>("weighting", workspace));
  if (!problem.hasCost()) plans.back().duty = ArmPlan::Duty::Search;  // one solution settles all
  if (problem.objective.empty()) return plans;
  plans.push_back(planOf<Walker<Annealing>>("annealing", workspace));
  plans.push_back(planOf<Walker<Tabu>>("tabu", workspace));
  return plans;
}

}  // namespace mini
