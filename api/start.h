// Beginning with values that the user knows.
#pragma once

#include "api/catalogue.h"
#include "api/gate.h"
#include "search/context.h"

namespace mini {

class Start {
 public:
  // Offers the values to the gate, with the least value for each variable that has none. If they
  // are no solution, they remain as hints.
  Start(const Instance& instance, const StartValues& given, Gate& gate) : gate_(gate) {
    if (given.empty()) return;
    vector<Value> values = mapped(numbersBelow(instance.variables()),
                                  [&](Var x) { return instance.domainOf(x).min(); });
    for (const auto& [x, v] : given) {
      if (!isVariable(x) || x.value < 0 || x.value >= instance.variables())
        throw Error("a start gives values only to variables of the model");
      values[x.value] = v;
      if (instance.domainOf(x.value).contains(v)) hints_.emplace_back(narrow(x.value), v);
    }
    gate.offer(values);
    if (!gate.best()) return;
    hints_.clear();
    for (Var x = 0; x < instance.variables(); ++x) hints_.emplace_back(x, values[x]);
  }

  // From the root of a search that has not begun: one short descent, which decides on the values
  // that are still possible. Afterwards, only solutions better than the gate's best are left.
  void follow(Context& context) const {
    Engine& engine = context.engine;
    const Problem& problem = context.problem;
    if (hints_.empty() || engine.refuted()) return;
    if (gate_.leastCost()) engine.post(engine.atMost(problem.cost, *gate_.leastCost()));
    const vector<Atom> hints = mapped(hints_, [&](pair<Var, Value> hint) {
      return engine.equals(problem.aliases[hint.first], hint.second);
    });
    for (const Atom hint : hints) context.hints[hint.var] = hint.index;
    auto next = hints.begin();
    const auto guide = [&] {
      next = std::find_if(next, hints.end(), [&](Atom hint) { return engine.isOpen(hint); });
      return next == hints.end() ? nullopt : optional(*next);
    };
    Mac mac(context, variableOrderNamed("wdeg")(context),
            ValueOrder(context, ValueRule::Cost, Saving::Phase));
    mac.search([&] { return context.conflicts >= kConflictsForHints; }, guide);
    if (context.finished()) return;
    restart(mac, 0);
    if (gate_.leastCost()) engine.post(engine.atMost(problem.cost, *gate_.leastCost() - 1));
  }

 private:
  static constexpr uint64_t kConflictsForHints = 1000;

  const Gate& gate_;
  vector<pair<Var, Value>> hints_;
};

}  // namespace mini
