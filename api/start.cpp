#include "api/start.h"

#include "api/catalogue.h"
#include "model/checker.h"
#include "model/expression.h"
#include "search/dom_wdeg.h"

namespace mini {

constexpr uint64_t kConflictsForHints = 1000;

Start::Start(const Instance& instance, const StartValues& given) : instance_(instance) {
  if (given.empty()) return;
  Solution filled = {mapped(numbersBelow(instance.variables()),
                            [&](int x) { return instance.domainOf(x).min(); })};
  for (const auto& [x, v] : given) {
    if (!isVariable(x) || x.value < 0 || x.value >= instance.variables())
      throw Error("a start gives values only to variables of the model");
    filled.values[x.value] = v;
    if (instance.domainOf(static_cast<Var>(x.value)).contains(v)) given_.emplace_back(x.value, v);
  }
  offer(std::move(filled));
}

void Start::offer(Solution candidate) {
  if (checker::findViolation(instance_, candidate)) return;
  if (instance_.objective()) candidate.cost = candidate[instance_.objective()->expr];
  solution_ = std::move(candidate);
}

// Presolve may have ruled a solution out in favour of its mirror image.
vector<Atom> Start::hintsFor(const Context& context) const {
  const Problem& problem = context.problem;
  const Engine& engine = context.engine;
  if (!solution_)
    return mapped(given_, [&](pair<Var, Value> hint) {
      return engine.equals(problem.aliases[hint.first], hint.second);
    });
  vector<Value> values = mapped(problem.domains, &IntSet::min);
  for (Var x = 0; x < instance_.variables(); ++x) values[problem.aliases[x]] = solution_->values[x];
  if (catalogue().canonicalise != nullptr) catalogue().canonicalise(problem, values);
  return mapped(problem.aliases, [&](Var x) { return engine.equals(x, values[x]); });
}

void Start::follow(Context& context) const {
  Engine& engine = context.engine;
  if (given_.empty() || engine.refuted()) return;
  optional<Value> cost;
  if (solution_ && solution_->cost) cost = instance_.sign() * *solution_->cost;
  if (cost) engine.post(engine.atMost(context.problem.cost, *cost));
  const vector<Atom> hints = hintsFor(context);
  for (const Atom hint : hints) context.phases[hint.var] = hint.index;
  auto next = hints.begin();
  const auto guide = [&] {
    next = std::find_if(next, hints.end(), [&](Atom hint) { return engine.isOpen(hint); });
    return next == hints.end() ? nullopt : optional(*next);
  };
  Mac mac(context, makeOrder<DomWdeg>(context),
          ValueOrder(context, ValueRule::Cost, Saving::Phase));
  mac.search([&] { return context.conflicts >= kConflictsForHints; }, guide);
  if (context.finished()) return;
  restart(mac, {});
  if (cost) engine.post(engine.atMost(context.problem.cost, *cost - 1));
}

}  // namespace mini
