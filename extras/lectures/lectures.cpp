#include "extras/lectures/lectures.h"

#include "api/catalogue.h"
#include "extras/lectures/backtracking.h"
#include "extras/lectures/forward_checking.h"
#include "extras/lectures/generate_and_test.h"
#include "extras/lectures/sac.h"
#include "model/describe.h"

namespace mini::lectures {
namespace {

constexpr Value kDeepestRecursion = 5000;
constexpr Value kLongestClique = 1000;

// As in the textbooks, an allDifferent is a difference for each pair.
void split(const Constraint& c, vector<Constraint>& parts, const Location& where) {
  const vector<Expr>& args = c.expr.args;
  if (c.isPredicate() && c.expr.op == Op::And && string_view(c.tag) != "intension") {
    for (const Expr& conjunct : args) split({.expr = conjunct, .tag = c.tag}, parts, where);
  } else if (c.isPredicate() && c.expr.op == Op::Ne) {
    where.limit("for this algorithm, the length of an allDifferent", ssize(args), kLongestClique);
    for (size_t i = 0; i < args.size(); ++i)
      for (const Expr& later : span(args).subspan(i + 1)) parts.push_back({args[i] != later});
  } else {
    parts.push_back(c);
  }
}

Primitive checkOf(const Constraint& part, int origin) {
  auto custom = std::make_shared<CustomConstraint>();
  custom->post = [part](Engine& engine, const vector<Var>& scope) {
    engine.add<Check>(scope, part);
  };
  return {flat::Custom{distinct(variablesIn(part.operands())), custom}, origin};
}

string valuesText(const Instance& instance, Var x, const Store& store, Var alias) {
  const Domain& d = store.domain(alias);
  vector<Range> kept = {{d.min, d.max}};
  if (d.hi - d.lo < kMaxTableDomain) {
    kept.clear();
    for (Index a = d.lo; a <= d.hi; ++a)
      if (store.contains(alias, a)) kept.push_back(Range::point(d.value(a)));
  }
  const IntSet values = IntSet(kept) & instance.domainOf(x);
  string text;
  if (instance.declarationOf(x).symbolic) {
    for (const Value v : values.values()) text += " " + valueText(instance, x, v);
    return text;
  }
  for (const auto [lo, hi] : values.ranges())
    text += lo == hi ? cat(" ", lo) : cat(" ", lo, "..", hi);
  return text;
}

}  // namespace

optional<vector<Primitive>> checksFor(const Instance& instance, const vector<int>& constraints,
                                      const Options& options) {
  if (!onlyChecks(options)) return nullopt;
  if (options.goal == Goal::Propagate) throw Error("--propagate needs --algorithm=mac or sac");
  const Location file = instance.at(1);
  file.limit("for this algorithm, the number of variables", instance.variables(),
             kDeepestRecursion);
  for (Var x = 0; x < instance.variables(); ++x)
    file.limit("for this algorithm, the size of the domain of " + nameOf(instance, x),
               instance.domainOf(x).size(), kMaxTableDomain);
  vector<Primitive> checks;
  for (const int number : constraints) {
    const Constraint& constraint = instance.constraints()[number];
    vector<Constraint> parts;
    split(constraint, parts, instance.at(constraint.line));
    for (const Constraint& part : parts) checks.push_back(checkOf(part, number));
  }
  return checks;
}

unique_ptr<Strategy> strategyFor(Context& context, const Settings& settings,
                                 const Options& options) {
  const string name = options.get("algorithm");
  if (name == "mac") return nullptr;
  if (name == "sac") return std::make_unique<SacSearch>(settings.macFor(context));
  const auto order = settings.variableOrder.value_or(variableOrderNamed("lex"))(context);
  const bool isStatic = options.get("var") == "lex" && !settings.customSearch;
  const ValueRule rule = settings.valueRule.value_or(ValueRule::Min);
  if (name == "gt") return std::make_unique<GenerateAndTest>(context, order, isStatic, rule);
  if (name == "bt") return std::make_unique<Backtracking>(context, order, isStatic, rule);
  return std::make_unique<ForwardChecking>(context, order, isStatic, rule);
}

vector<string> propagate(const Instance& instance, Context& context, const Options& options) {
  SingletonTests tests(context);
  const bool isSac = options.get("algorithm") == "sac";
  do {
    if (!context.engine.propagate()) return {};
  } while (isSac && tests.refuteOne());
  return mapped(numbersBelow(instance.variables()), [&](Var x) {
    const Var alias = context.problem.aliases[x];
    return nameOf(instance, x) + valuesText(instance, x, context.engine, alias);
  });
}

}  // namespace mini::lectures
