#include "extras/teaching/lectures/lectures.h"

#include "extras/globals/reading/describe.h"
#include "extras/teaching/lectures/backjumping.h"
#include "extras/teaching/lectures/backtracking.h"
#include "extras/teaching/lectures/forward_checking.h"
#include "extras/teaching/lectures/generate_and_test.h"
#include "extras/teaching/lectures/sac.h"
#include "model/checker.h"

namespace mini::lectures {
namespace {

constexpr Value kDeepestRecursion = 5000;
constexpr Value kLongestClique = 1000;
constexpr Value kLargestDomain = 1 << 20;  // not kMaxTableDomain, which the stress run shrinks

// As in the textbooks, an allDifferent is a difference for each pair.
void split(const Expr& e, bool isOne, vector<Expr>& parts, const Location& where) {
  if (e.op == Op::And && !isOne) {
    for (const Expr& conjunct : e.args) split(conjunct, false, parts, where);
  } else if (e.op == Op::Ne) {
    where.limit("for this algorithm, the length of an allDifferent", ssize(e.args), kLongestClique);
    for (size_t i = 0; i < e.args.size(); ++i)
      for (const Expr& later : span(e.args).subspan(i + 1)) parts.push_back(e.args[i] != later);
  } else {
    parts.push_back(e);
  }
}

void addChecks(Engine& engine, const FullInstance& instance, int number, vector<Check*>& checks) {
  const Constraint& c = instance.constraints()[number];
  const auto add = [&](span<const Expr> operands, const Check::Definition& definition) {
    checks.push_back(&engine.add<Check>(distinct(variablesIn(operands)), definition));
  };
  engine.setOrigin(number);
  if (!c.isPredicate() || instance.customOf(number))
    return add(c.columns, std::bind_front(&FullInstance::holds, &instance, number));
  vector<Expr> parts;
  split(c.expr, string_view(c.tag) == "intension", parts, instance.at(c.line));
  for (const Expr& part : parts)
    add(span(&part, 1), [part, evaluate = Evaluator()](const Solution& s) mutable {
      return evaluate(part, s.values) == 1;
    });
}

vector<Check*> checksFor(Engine& engine, const FullInstance& instance,
                         const vector<int>& constraints) {
  const Location file = instance.at(1);
  file.limit("for this algorithm, the number of variables", instance.variables(),
             kDeepestRecursion);
  for (Var x = 0; x < instance.variables(); ++x)
    file.limit("for this algorithm, the size of the domain of " + nameOf(instance, x),
               engine.domain(x).capacity, kLargestDomain);
  vector<Check*> checks;
  for (const int number : constraints) addChecks(engine, instance, number, checks);
  return checks;
}

string valuesText(const FullInstance& instance, Var x, const Store& store, Var alias) {
  const Domain& d = store.domain(alias);
  vector<Range> kept = {{d.min, d.max}};
  if (d.hi - d.lo < kMaxTableDomain) {
    kept.clear();
    for (Index a = d.lo; a <= d.hi; ++a)
      if (store.contains(alias, a)) kept.push_back(Range::point(d.value(a)));
  }
  const IntSet values = IntSet(kept) & instance.domainOf(x);
  string text;
  if (instance.isSymbolic(instance.declarationOf(x))) {
    for (const Value v : values.values()) text += " " + valueText(instance, x, v);
    return text;
  }
  for (const auto [lo, hi] : values.ranges())
    text += lo == hi ? cat(" ", lo) : cat(" ", lo, "..", hi);
  return text;
}

}  // namespace

void search(Worker& worker, const FullInstance& instance, const vector<int>& constraints,
            const Options& options) {
  Context& context = worker.context();
  const Settings& settings = worker.settings();
  const string name = options.get("algorithm");
  if (name == "sac") return maintainSac(context, settings.macFor(context));
  if (!onlyChecks(options)) return worker.run();
  const vector<Check*> checks = checksFor(context.engine, instance, constraints);
  const bool isStatic = options.get("var") == "lex" && !settings.customSearch;
  if (name == "gt") GenerateAndTest(context, checks, settings, isStatic).search();
  else if (name == "bt") Backtracking(context, checks, settings, isStatic).search();
  else if (name == "cbj") Backjumping(context, checks, settings, isStatic).search();
  else ForwardChecking(context, checks, settings, isStatic).search();
}

vector<string> propagate(const FullInstance& instance, Context& context, const Options& options) {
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
