// Following the values that a user knows.
#pragma once

#include "extras/globals/reading/full_instance.h"
#include "extras/techniques/portfolio/settings.h"

namespace mini {

constexpr uint64_t kConflictsForHints = 1000;

// With the least value for each variable that has none.
inline vector<Value> completed(const Instance& instance, const StartValues& start) {
  vector<Value> values = mapped(numbersBelow(instance.variables()),
                                [&](Var x) { return instance.domainOf(x).min(); });
  for (const auto& [x, v] : start) {
    if (!isVariable(x) || x.value < 0 || x.value >= instance.variables())
      throw Error("a start gives values only to variables of the model");
    values[x.value] = v;
  }
  return values;
}

// The values become the context's hints. Returns them as atoms.
inline vector<Atom> takeAsHints(Context& context, const StartValues& start) {
  vector<Atom> hints;
  for (const auto& [x, v] : start) {
    const Atom hint = context.engine.equals(context.problem.aliases[x.value], v);
    if (hint.index < 0) continue;
    context.hints[hint.var] = hint.index;
    hints.push_back(hint);
  }
  return hints;
}

// One short run of MAC from the root, which decides on those hints that are still possible.
inline void descendAlong(Context& context, const vector<Atom>& hints) {
  auto next = hints.begin();
  const auto guide = [&] {
    next = std::find_if(next, hints.end(), [&](Atom hint) { return context.engine.isOpen(hint); });
    return next == hints.end() ? context.advice() : optional(*next);
  };
  Mac mac(context, variableOrderNamed("wdeg")(context),
          std::make_shared<SavingOrder>(context, ValueRule::Cost, Saving::Phase));
  mac.search([&] { return context.conflicts >= kConflictsForHints; }, guide);
  if (!context.finished()) restart(context, mac, 0);
}

}  // namespace mini
