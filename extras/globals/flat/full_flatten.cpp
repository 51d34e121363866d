// Flattening for speed. Small nonlinear expressions become tables, and an intension is restated in
// the primitives that learning and the relaxation know best. One on two variables still loses every
// value that has no support.
#include "extras/globals/flat/full_flatten.h"

#include "extras/globals/flat/full_builder.h"
#include "extras/globals/flat/shapes.h"
#include "extras/globals/flat/tabulator.h"

namespace mini {
namespace {

constexpr double kMostTuples = 5'000;   // of an expression that becomes a table
constexpr double kMostPairs = 300'000;  // binary tables are fast, if slower than bounds
constexpr Value kShortDistance = 128;   // below it, the Difference propagator beats a table

constexpr int kOften = 3;

class FullFlattener : public FullBuilder, public Lowering {
 public:
  FullFlattener(const FullInstance& instance, Draft& draft, Body& body, bool isTextbook)
      : FullBuilder(draft, body, instance.expansion()), instance_(instance), body_(body),
        tabulator_(draft), isTextbook_(isTextbook) {}

  // The scope of a custom one must be defined, whether or not the lowering uses all of it.
  void addNumber(int number) {
    const Constraint& constraint = instance_.constraints()[number];
    setOrigin(number, instance_.at(constraint.line));
    const shared_ptr<const CustomConstraint>& custom = instance_.customOf(number);
    if (!custom) return addConstraint(constraint);
    const bool wasTextbook = std::exchange(isTextbook_, false);
    for (const Expr& item : constraint.columns)
      if (isPartial(item)) variable(item);
    if (custom->lower) custom->lower(*this);
    if (custom->post) add({flat::Custom{variables(constraint.columns), custom}});
    isTextbook_ = wasTextbook;
  }

  void require(const Expr& e) override {
    if (!isTextbook_ && e.op == Op::Not && isMembership(e.args[0]) && !isPartial(e))
      require({e.args[0].op == Op::In ? Op::NotIn : Op::In, e.args[0].args});
    else if (isTextbook_ || !suitsTable(e) || !requireTabulated(e)) Flattener::require(e);
  }

  void requireTable(const vector<Expr>& scope, const shared_ptr<const Table>& table) override {
    extension(variables(scope), table);
  }

  Expr auxiliary(const IntSet& values) override {
    if (values.size() == 0) clause({});
    return variableNumber(fresh(values));
  }

  Expr named(const Expr& e) override { return isLeaf(e) ? e : variableNumber(variable(e)); }
  Expr literal(const Expr& predicate) override { return expressionOf(test(predicate)); }

  IntSet domainOf(const Expr& leaf) const override {
    return isConstant(leaf) ? IntSet(leaf.value, leaf.value) : draft().domains.at(leaf.value);
  }

  void reserve(Int128 size) const override { expect(size); }
  int numberOf(const Expr& e) override { return variable(e); }
  void add(FullPrimitive primitive) override { addPrimitive(std::move(primitive)); }

 private:
  // In y = 2x + 1, bounds alone would not carry holes across.
  bool suitsTable(const Expr& e) {
    if (e.op == Op::And || isMembership(e) || isClausal(e)) return false;
    if (!isComparison(e)) return e.op != Op::Ne;
    if (e.op == Op::Eq && (defines(e.args[0], e.args[1]) || defines(e.args[1], e.args[0])))
      return false;
    if (!all_of(e.args, isLinear)) return true;
    if (e.op != Op::Eq) return false;
    const flat::Linear equation = compare(e);
    return equation.terms.size() == 2 && !(isDifference(equation) && equation.constant == 0);
  }

  // False if the table would be too large.
  bool requireTabulated(const Expr& e) {
    const optional<flat::Intension> whole = tabulator_.formulaOf(e, kMostPairs);
    if (!whole) return false;
    const bool isPair = whole->vars.size() == 2 && !isOrdering(e);
    if (!isPair && draft().tuplesOver(whole->vars) > kMostTuples) return false;
    const shared_ptr<const Table> table = tabulator_.tabulate(*whole,
                                                              Tabulator::Reading::Predicate);
    if (!table) return false;
    const bool isEquation = e.op == Op::Eq && isComparison(e) && all_of(e.args, isLinear);
    if (isEquation)
      add({.form = compare(e), .role = Role::Implied | Role::Unposted});  // to be seen
    extension(whole->vars, table);
    return true;
  }

  void requireIntension(const Expr& e) override {
    if (isTextbook_) return Flattener::requireIntension(e);
    if (differsInRepeatedSums(e)) return Flattener::require(named(e.args[0]) != named(e.args[1]));
    if (countDistinct(variablesIn(span(&e, 1))) != 2 || losesNothing(e)) return require(e);
    if (!losesOnlyHoles(e)) {
      if (!requireTabulated(e) && !requireWhole(e, Role::Stated)) require(e);
      return;
    }
    const size_t before = body_.primitives.size();
    require(e);
    const bool isTable = body_.primitives.size() > before &&
                         body_.primitives.back().as<flat::Extension>() != nullptr;
    if (!isTable) requireWhole(e, Role::Implied);
  }

  // As x - y != z - t is, among many such. Variables for its sides let presolve see the
  // allDifferent.
  bool differsInRepeatedSums(const Expr& e) {
    if (!differsInSums(e)) return false;
    if (sides_.empty())
      for (const Constraint& other : instance_.constraints())
        for (const Expr& side :
             differsInSums(other.expr) ? span(other.expr.args) : span<const Expr>())
          ++sides_[keyOf(side)];
    return all_of(e.args, [&](const Expr& side) { return sides_[keyOf(side)] >= kOften; });
  }

  // False if it is too large.
  bool requireWhole(const Expr& e, Role role) {
    const optional<flat::Intension> whole = tabulator_.formulaOf(e, kMostWholePairs);
    if (!whole || !hasRoomFor(*whole)) return false;
    add({.form = *whole, .role = role});
    return true;
  }

  // Of a predicate on two variables: its sums move the bounds as arc consistency would. That holds
  // of an equation, and of x + a <= y beside y + b <= x, whether one must hold or both.
  bool losesOnlyHoles(const Expr& e) {
    if (e.op == Op::Eq && isComparison(e) && all_of(e.args, isLinear)) return true;
    if (e.op != Op::Or && e.op != Op::And) return false;
    if (e.args.size() != 2 || !all_of(e.args, isComparison) || !isOrdering(e)) return false;
    const flat::Linear first = compare(e.args[0]);
    return isDifference(first) && first.terms == mapped(compare(e.args[1]).terms, &Term::negated);
  }

  // A term that is written again gets the same variable.
  int define(const Expr& e, int result) override {
    if (isTextbook_ || isPartial(e)) return defineAnew(e, result);
    const string key = keyOf(e);
    if (result == kFresh && terms_.contains(key)) return terms_[key];
    const int x = defineAnew(e, result);
    terms_.try_emplace(key, x);
    return x;
  }

  int defineAnew(const Expr& e, int result) {
    const int firstNew = draft().variables();
    const int x = isTextbook_ || hasOwnPropagator(e) ? Translator::define(e, result)
                                                     : restate(e, result);
    if (x >= firstNew) noteMeaning(x, [&] { return e; });
    return x;
  }

  bool hasOwnPropagator(const Expr& e) const {
    const auto isNarrow = [&](const Expr& x) {
      return isVariable(x) && domainOf(x).magnitude() < kShortDistance;
    };
    if (e.op == Op::Dist) return all_of(e.args, isNarrow);
    return isLinear(e) || isClausal(e) || e.op == Op::At;
  }

  int restate(const Expr& e, int result) {
    if (const optional<flat::Extension> function = tableOfFunction(e)) {
      const auto& [inputs, table] = *function;
      if (result == kFresh) result = fresh(column(table, table->arity() - 1));
      extension(appended(inputs, result), table, result);
      return result;
    }
    const Expr* part = repeatedPartOf(e);
    if (part == nullptr) return Translator::define(e, result);
    return define(replaced(e, *part, variableNumber(variable(*part))), result);
  }

  // Its columns lack the result. A table forbids the tuples that it lacks.
  optional<flat::Extension> tableOfFunction(const Expr& e) {
    const optional<flat::Intension> function = tabulator_.formulaOf(e, kMostTuples);
    const auto table = function ? tabulator_.tabulate(*function, Tabulator::Reading::Function)
                                : nullptr;
    if (!table || (mayBeUndefined() && table->size() < draft().tuplesOver(function->vars)))
      return nullopt;
    return flat::Extension{function->vars, table};
  }

  Test testComparison(const Expr& e) override {
    if (isTextbook_ || isClausal(e) || isOrdering(e) || !tableOfFunction(e))
      return Translator::testComparison(e);
    return {variable(e), Op::Eq, 1};
  }

  int extremum(Op op, const vector<int>& operands, int result) override {
    result = Translator::extremum(op, operands, result);
    add({.form = flat::Extremum{op, operands, result}, .defines = result});
    return result;
  }

  const FullInstance& instance_;
  Body& body_;
  Tabulator tabulator_;
  bool isTextbook_;
  std::unordered_map<string, int> terms_;  // by key: its variable
  std::unordered_map<string, int> sides_;  // by key: how many disequations have it
};

}  // namespace

FullProblem flatten(const FullInstance& instance, const vector<int>& constraints,
                    const Flattening& how) {
  Body body = {.aliases = numbersBelow(instance.variables()), .poll = how.poll};
  Draft draft = {.domains = mapped(body.aliases, [&](int x) { return instance.domainOf(x); })};
  body.primitives.reserve(constraints.size());
  if (how.observed) body.meanings.emplace();
  FullFlattener flattener(instance, draft, body, how.isTextbook);
  for (const int number : constraints) flattener.addNumber(number);
  const Location goal = instance.at(instance.objective() ? instance.objective()->line : 1);
  flattener.setOrigin(-1, goal);
  if (instance.objective()) flattener.addObjective(*instance.objective(), how.optimize);
  for (int x = instance.variables(); x < draft.variables() && how.observed; ++x)
    if (draft.domains[x].size() == 1) body.meanings->try_emplace(x, draft.domains[x].min());
  return {Space(std::move(draft), goal), std::move(body)};
}

}  // namespace mini
