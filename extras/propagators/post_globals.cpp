// The propagators for the global primitives.
#include "extras/propagators/boxes.h"
#include "extras/propagators/circuit_paths.h"
#include "extras/propagators/circuit_reach.h"
#include "extras/propagators/disjunctive.h"
#include "extras/propagators/distinct_lists.h"
#include "extras/propagators/energy_check.h"
#include "extras/propagators/rules.h"
#include "extras/propagators/time_table.h"
#include "model/tasks.h"

namespace mini {
namespace {

// The scope of those tasks that may take more than half of the capacity.
vector<Var> rivalsIn(const Problem& problem, const Primitive& cumulative) {
  vector<TaskVars> tasks = tasksOf(cumulative);
  std::erase_if(tasks, [&](TaskVars task) {
    return problem.domains[task.height].max() <= capacityOf(problem, cumulative) / 2;
  });
  return cumulativeOf(tasks, cumulative.vars.back()).vars;
}

// A machine is implied only where the order of each pair does a time-table's work.
void postCumulative(Poster& poster, const Primitive& p, Strength choice) {
  Engine& engine = poster.engine();
  const bool isPlainMachine = isMachine(poster.problem(), p);
  if (!isPlainMachine || p.role != Primitive::Role::Implied) engine.add<TimeTable>(p.vars);
  if (choice == Strength::Never) return;
  const bool paced = choice == Strength::Paced;
  const vector<Var> rivals = rivalsIn(poster.problem(), p);
  if (ssize(rivals) / p.width > 1) engine.add<Disjunctive>(rivals, paced);
  if (!isPlainMachine) engine.add<EnergyCheck>(p.vars, paced);
}

void postCircuit(Poster& poster, const Primitive& p, Strength choice) {
  poster.listSmall(p.vars);
  poster.engine().add<CircuitPaths>(p.vars);
  if (choice != Strength::Never)
    poster.engine().add<CircuitReach>(p.vars, choice == Strength::Paced);
}

}  // namespace

bool postGlobal(Poster& poster, const Primitive& p, Strength choice) {
  using enum Primitive::Kind;
  if (p.kind == Cumulative) postCumulative(poster, p, choice);
  if (p.kind == Circuit) postCircuit(poster, p, choice);
  if (p.kind == NoOverlap && p.role != Primitive::Role::Summary) poster.engine().add<Boxes>(p);
  if (p.kind == Distinct) poster.engine().add<DistinctLists>(p);
  return p.isGlobal();
}

}  // namespace mini
