#include "model/flatten.h"

namespace mini {

constexpr size_t kLongestDisequation = 100;  // NotEqual reads all its terms at each call
constexpr size_t kMostWholeVariables = 8;
constexpr Value kLargestWholeDomain = 4096;
constexpr Value kMostResidues = 30'000'000;

Problem flatten(const Instance& instance, bool optimize) {
  Draft draft;
  for (int x = 0; x < instance.variables(); ++x) draft.domains.push_back(instance.domainOf(x));
  Flattener flattener(draft, instance.expansion());
  for (int number = 0; number < ssize(instance.constraints()); ++number) {
    flattener.setOrigin(number, instance.at(instance.constraints()[number].line));
    flattener.addConstraint(instance.constraints()[number]);
  }
  const Location goal = instance.at(instance.objective() ? instance.objective()->line : 1);
  flattener.setOrigin(-1, goal);
  if (instance.objective()) flattener.addObjective(*instance.objective(), optimize);
  Problem problem = {Space(std::move(draft), goal), flattener.takePrimitives()};
  for (const flat::Linear& sum : problem.addCostVariable()) problem.primitives.push_back({sum});
  if (!instance.decisionVariables().empty()) problem.postponed.assign(problem.variables(), true);
  for (const int x : instance.decisionVariables()) problem.postponed[x] = false;
  return problem;
}

void Flattener::addConstraint(const Constraint& constraint) {
  if (constraint.table) extension(variables(constraint.columns), constraint.table);
  else if (constraint.values) restrict(variable(constraint.columns[0]), *constraint.values);
  else if (string_view(constraint.tag) == "intension") requireIntension(constraint.expr);
  else require(constraint.expr);
}

// An objective that is not wanted must still be defined.
void Flattener::addObjective(const Objective& objective, bool isWanted) {
  const Expr& e = objective.expr;
  const bool isWorstOf = e.op == (objective.maximize ? Op::Min : Op::Max);
  for (const Expr& part : isWorstOf ? span(e.args) : span(&e, 1)) {
    LinearSum sum;
    addTo(sum, objective.maximize ? -1 : 1, part);
    if (isWanted) draft().costs.push_back(sum);
  }
}

// On many pairs, a linear comparison is far cheaper as a sum.
void Flattener::requireIntension(const Expr& e) {
  const bool isPair = countDistinct(variablesIn(span(&e, 1))) == 2;
  const bool suitsSum = isComparison(e) && all_of(e.args, isLinear);
  const optional<flat::Intension> whole = formulaOf(
      e, isPair && !suitsSum ? kMostWholePairs : kMostWholeTuples);
  if (whole && hasRoomFor(*whole)) emit({*whole});
  else require(e);
}

static Expr inPlaces(const Expr& e, const vector<int>& scope) {
  if (isVariable(e)) return variableNumber(narrow(ranges::find(scope, e.value) - scope.begin()));
  return {e.op, mapped(e.args, [&](const Expr& arg) { return inPlaces(arg, scope); }), e.value};
}

optional<flat::Intension> Flattener::formulaOf(const Expr& e, double mostTuples) const {
  const vector<int> scope = distinct(variablesIn(span(&e, 1)));
  if (scope.empty() || scope.size() > kMostWholeVariables || draft().tuplesOver(scope) > mostTuples)
    return nullopt;
  return flat::Intension{scope, std::make_shared<Expr>(inPlaces(e, scope))};
}

bool Flattener::hasRoomFor(const flat::Intension& whole) {
  const auto isLarge = [&](int x) { return domain(x).size() > kLargestWholeDomain; };
  if (any_of(whole.vars, isLarge) || residues_ > kMostResidues) return false;
  for (const int x : whole.vars) residues_ += domain(x).size();
  return true;
}

void Flattener::require(const Expr& e) {
  if (e.op == Op::And) {
    for (const Expr& conjunct : e.args) require(conjunct);
  } else if (e.op == Op::Ne && e.args.size() > 2) {
    emit({flat::AllDifferent{variables(e.args)}});
  } else if (isMembership(e)) {
    const IntSet members(mapped(tail(e.args), &Expr::value));
    restrict(variable(e.args[0]), e.op == Op::In ? members : ~members);
  } else if (isComparison(e)) {
    requireComparison(e);
  } else {
    clause(disjuncts(e));
  }
}

// In result = f(...), the function needs no auxiliary variable of its own.
bool Flattener::defines(const Expr& f, const Expr& result) {
  return (isVariable(result) || (isConstant(result) && f.op == Op::At)) && !isLeaf(f) && !isSum(f);
}

void Flattener::requireComparison(const Expr& e) {
  for (const int side : {1, 0}) {
    if (e.op != Op::Eq || !defines(e.args[side], e.args[1 - side])) continue;
    variable(e.args[side], variable(e.args[1 - side]));
    return;
  }
  const flat::Linear sum = compare(e);
  if (sum.op != Op::Ne || sum.terms.size() <= kLongestDisequation) emit({sum});
  else clause({{total({sum.terms}), Op::Ne, sum.constant}});
}

}  // namespace mini
