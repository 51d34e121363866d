#include "extras/techniques/presolve/pairs.h"

#include "extras/techniques/presolve/integers.h"
#include "extras/techniques/presolve/passes.h"

namespace mini {
namespace {

constexpr double kBytesPerPair = 3000;
constexpr double kBytesPerPush = 64;

// Those that are too high together. If that is all it says, they take its place.
void separateTasks(FullProblem& problem, int number, Pairs& pairs) {
  const FullPrimitive p = problem.primitives[number];  // a copy, since the list grows
  const flat::Cumulative& resource = *p.as<flat::Cumulative>();
  const vector<flat::Task>& tasks = resource.tasks;
  if (!pairs.canAfford(tasks.size(), p.scope())) return;
  const bool saysAll = isMachine(problem, resource);
  const IntSet absent(-kMaxMagnitude, 0);
  const auto heightOf = [&](flat::Task task) { return problem.domains[task.height].min(); };
  for (size_t i = 0; i < tasks.size(); ++i) {
    for (const flat::Task other : span(tasks).first(i)) {
      if (heightOf(tasks[i]) + heightOf(other) <= problem.domains[resource.limit].max()) continue;
      pairs.separate({{other.start, other.length}}, {{tasks[i].start, tasks[i].length}}, absent,
                     saysAll ? Role::Stated : Role::Implied, p.origin);
    }
  }
  if (saysAll) addRole(problem.primitives[number], Role::Implied);
}

void separateBoxes(FullProblem& problem, int number, Pairs& pairs) {
  const FullPrimitive p = problem.primitives[number];
  const auto& [boxes, zeroExempts] = *p.as<flat::NoOverlap>();
  if (!pairs.canAfford(boxes.size(), p.scope())) return;
  const IntSet exempting(0, zeroExempts ? 0 : -1);
  for (size_t i = 0; i < boxes.size(); ++i)
    for (size_t j = 0; j < i; ++j)
      pairs.separate(boxes[j], boxes[i], exempting, Role::Stated, p.origin);
  addRole(problem.primitives[number], Role::Implied);
  addRole(problem.primitives[number], Role::Unposted);
}

// A machine whose tasks all take one unit of time is an allDifferent.
bool hasUnitTasks(const FullProblem& problem, const flat::Cumulative& machine) {
  return problem.valuesOf(mapped(machine.tasks, &flat::Task::length)).hull() == Range{1, 1};
}

// A fraction of a flag switches its sum off, so the relaxation has no use for that.
void setRoles(span<FullPrimitive> added, Role role) {
  for (FullPrimitive& p : added) {
    p.role = role;
    if (p.as<flat::Linear>() != nullptr) addRole(p, Role::Unrelaxed);
  }
}

}  // namespace

// On one branch, each flag may push the bounds of all the later tasks, and the trail keeps each
// push.
bool Pairs::canAfford(size_t count, const vector<int>& scope) const {
  const auto isModest = [&](int x) { return builder_.domain(x).magnitude() < kLargestModest; };
  const double tasks = real(count);
  const double pairs = tasks * (tasks - 1) / 2;
  return budget_.hasRoomFor(pairs * (kBytesPerPair + kBytesPerPush * tasks)) &&
         all_of(scope, isModest);
}

// By how much the first ends after the second starts.
LinearSum Pairs::overrunOf(flat::Side first, flat::Side second) const {
  LinearSum sum;
  for (const Term term : merged({{1, first.start}, {1, first.length}, {-1, second.start}})) {
    const IntSet& domain = builder_.domain(term.var);
    if (domain.size() == 1) sum.constant += term.coeff * domain.min();
    else sum.terms.push_back(term);
  }
  return sum;
}

void Pairs::separate(const flat::Box& a, const flat::Box& b, const IntSet& exempting, Role role,
                     int origin) {
  vector<LinearSum> overruns;
  vector<Test> exemptions;
  bool hasOneOrder = a.size() == 1;
  for (size_t axis = 0; axis < a.size(); ++axis) {
    overruns.push_back(overrunOf(a[axis], b[axis]));
    overruns.push_back(overrunOf(b[axis], a[axis]));
    for (const int length : {a[axis].length, b[axis].length}) {
      const IntSet counting = builder_.domain(length) & ~exempting;
      if (counting.size() == 0) return;
      if (counting.size() < builder_.domain(length).size())
        exemptions.push_back({length, exempting.size() == 1 ? Op::Eq : Op::Le, 0});
      hasOneOrder = hasOneOrder && counting.min() > 0;
    }
  }
  if (any_of(overruns, [&](const LinearSum& sum) { return builder_.reach(sum).hi <= 0; })) return;
  if (hasOneOrder && !flagged_.insert({a[0].start, a[0].length, b[0].start, b[0].length}).second)
    return;
  budget_.allocate(kBytesPerPair);
  builder_.setOrigin(origin, {});
  const size_t before = problem_.primitives.size();
  if (hasOneOrder) addFlag(overruns[0], overruns[1], exemptions);
  else addClause(overruns, exemptions);
  setRoles(span(problem_.primitives).subspan(before), role);
}

// Two tasks that take time have just one order, so one flag tells both. It is 0 if they are exempt.
void Pairs::addFlag(const LinearSum& forwards, const LinearSum& backwards,
                    const vector<Test>& exemptions) {
  const Value most = builder_.reach(forwards).hi;
  LinearSum excused = forwards;
  for (const Test exempt : exemptions) excused = excused.plus({-most, builder_.indicator(exempt)});
  const int flag = builder_.fresh({0, 1});
  builder_.noteMeaning(flag, [&] { return expressionOf(excused) > 0; });
  builder_.emit(excused.plus({-most, flag}), Op::Le);
  problem_.primitives.back().defines = flag;
  const Value worst = builder_.reach(backwards).hi;
  builder_.emit({appended(backwards.terms, {worst, flag}), backwards.constant - worst}, Op::Le);
  for (const Test exempt : exemptions) builder_.clause({!exempt, {flag, Op::Eq, 0}});
}

void Pairs::addClause(const vector<LinearSum>& overruns, vector<Test> ways) {
  for (const LinearSum& overrun : overruns) ways.push_back(!builder_.isPositive(overrun));
  builder_.clause(ways);
}

// What replaces a primitive comes first, since an implied flag cannot serve a stated clause.
void orderPairs(FullProblem& problem, Budget& budget) {
  Pairs pairs(problem, budget);
  vector<int> others;  // resources that are no machines
  for (const int i : numbersBelow(problem.primitives.size())) {
    FullPrimitive& p = problem.primitives[i];
    const auto* resource = p.as<flat::Cumulative>();
    if (p.as<flat::NoOverlap>() != nullptr) separateBoxes(problem, i, pairs);
    else if (resource == nullptr) continue;
    else if (!isMachine(problem, *resource)) others.push_back(i);
    else if (!hasUnitTasks(problem, *resource)) separateTasks(problem, i, pairs);
    else p.form = flat::AllDifferent{mapped(resource->tasks, &flat::Task::start)};
  }
  for (const int i : others) separateTasks(problem, i, pairs);
}

}  // namespace mini
