#include "extras/presolve/pairs.h"

#include "extras/presolve/integers.h"
#include "extras/presolve/passes.h"
#include "model/expression.h"
#include "model/tasks.h"

namespace mini {
namespace {

using Kind = Primitive::Kind;
using Role = Primitive::Role;

constexpr double kBytesPerPair = 3000;
constexpr double kBytesPerPush = 64;

// Those that are too high together. Returns what is then left of the primitive's role.
Role separateTasks(const Problem& problem, const Primitive& p, Pairs& pairs) {
  const bool saysAll = isMachine(problem, p);
  const IntSet absent(-kMaxMagnitude, 0);
  const vector<Value> heights = mapped(
      tasksOf(p), [&](TaskVars task) { return problem.domains[task.height].min(); });
  for (int i = 0; i < p.groups(); ++i)
    for (int j = 0; j < i; ++j)
      if (heights[i] + heights[j] > capacityOf(problem, p))
        pairs.separate(p.group(j).first(2), p.group(i).first(2), absent,
                       saysAll ? p.role : Role::Implied, p.origin);
  return saysAll ? Role::Implied : p.role;
}

// A machine whose tasks all take one unit of time is no more than that.
optional<Primitive> asAllDifferent(const Problem& problem, const Primitive& p) {
  if (p.kind != Kind::Cumulative || !isMachine(problem, p)) return nullopt;
  const vector<TaskVars> tasks = tasksOf(p);
  if (problem.valuesOf(mapped(tasks, &TaskVars::length)).hull() != Range{1, 1}) return nullopt;
  return Primitive{
      .kind = Kind::AllDifferent, .origin = p.origin, .vars = mapped(tasks, &TaskVars::start)};
}

void separateBoxes(const Primitive& p, Pairs& pairs) {
  const IntSet exempting(0, p.zeroExempts ? 0 : -1);
  for (int i = 0; i < p.groups(); ++i)
    for (int j = 0; j < i; ++j) pairs.separate(p.group(j), p.group(i), exempting, p.role, p.origin);
}

}  // namespace

// On one branch, each flag may push the bounds of all the later tasks, and the trail keeps each push.
bool Pairs::canAfford(const Primitive& global) const {
  const auto isModest = [&](int x) { return builder_.domain(x).magnitude() < kLargestModest; };
  const double tasks = global.groups();
  const double pairs = tasks * (tasks - 1) / 2;
  return budget_.hasRoomFor(pairs * (kBytesPerPair + kBytesPerPush * tasks)) && all_of(global.vars, isModest);
}

// By how much the first ends after the second starts.
LinearSum Pairs::overrunOf(Box first, Box second) const {
  LinearSum sum;
  for (const Term term : merged({{1, first[0]}, {1, first[1]}, {-1, second[0]}})) {
    const IntSet& domain = builder_.domain(term.var);
    if (domain.size() == 1) sum.constant += term.coeff * domain.min();
    else sum.terms.push_back(term);
  }
  return sum;
}

void Pairs::separate(Box a, Box b, const IntSet& exempting, Role role, int origin) {
  vector<LinearSum> overruns;
  vector<Test> exemptions;
  bool hasOneOrder = a.size() == 2;
  for (size_t axis = 0; axis < a.size(); axis += 2) {
    overruns.push_back(overrunOf(a.subspan(axis), b.subspan(axis)));
    overruns.push_back(overrunOf(b.subspan(axis), a.subspan(axis)));
    for (const int length : {a[axis + 1], b[axis + 1]}) {
      const IntSet counting = builder_.domain(length) & ~exempting;
      if (counting.size() == 0) return;
      if (counting.size() < builder_.domain(length).size())
        exemptions.push_back({length, exempting.size() == 1 ? Op::Eq : Op::Le, 0});
      hasOneOrder = hasOneOrder && counting.min() > 0;
    }
  }
  if (any_of(overruns, [&](const LinearSum& sum) { return builder_.reach(sum).hi <= 0; })) return;
  if (hasOneOrder && !flagged_.insert({a[0], a[1], b[0], b[1]}).second) return;
  budget_.allocate(kBytesPerPair);
  builder_.setOrigin(origin, {});
  const size_t before = problem_.primitives.size();
  if (hasOneOrder) addFlag(overruns[0], overruns[1], exemptions);
  else addClause(overruns, exemptions);
  for (Primitive& added : span(problem_.primitives).subspan(before)) {
    added.role = role;
    added.inRelaxation = added.kind != Kind::Linear;  // a fraction of a flag switches its row off
  }
}

// Two tasks that take time have just one order, so one flag tells both. It is 0 if they are exempt.
void Pairs::addFlag(const LinearSum& forwards, const LinearSum& backwards,
                    const vector<Test>& exemptions) {
  const Value most = builder_.reach(forwards).hi;
  LinearSum excused = forwards;
  for (const Test exempt : exemptions) excused = excused.plus({-most, builder_.indicator(exempt)});
  const int flag = builder_.fresh({0, 1});
  builder_.noteMeaning(flag, [&] { return excused.expression() > 0; });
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
void orderPairs(Problem& problem, Budget& budget) {
  Pairs pairs(problem, budget);
  vector<int> globals = numbersBelow(problem.primitives.size());
  std::erase_if(globals, [&](int i) {
    const Primitive& p = problem.primitives[i];
    return p.role != Role::Stated || (p.kind != Kind::Cumulative && p.kind != Kind::NoOverlap);
  });
  ranges::stable_partition(globals, [&](int i) {
    return problem.primitives[i].kind == Kind::NoOverlap ||
           isMachine(problem, problem.primitives[i]);
  });
  for (const int i : globals) {
    const Primitive p = problem.primitives[i];  // a copy, since the list grows
    if (const optional<Primitive> simpler = asAllDifferent(problem, p)) {
      problem.primitives[i] = *simpler;
      continue;
    }
    if (!pairs.canAfford(p)) continue;
    if (p.kind == Kind::Cumulative) {
      const Role rest = separateTasks(problem, p, pairs);
      problem.primitives[i].role = rest;
    } else {
      separateBoxes(p, pairs);
      problem.primitives[i].role = Role::Summary;
    }
  }
}

}  // namespace mini
