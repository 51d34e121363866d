#include "extras/techniques/portfolio/settings.h"

#include "search/dom_wdeg.h"
#include "search/last_conflict.h"
#include "search/simple_orders.h"

namespace mini {
namespace {

// Nothing for a word that is not listed.
template <class T> optional<T> choice(const string& word, const std::map<string, T>& meanings) {
  return meanings.contains(word) ? optional(meanings.at(word)) : nullopt;
}

optional<ValueRule> valueRuleNamed(const string& word) {
  using enum ValueRule;
  return choice<ValueRule>(
      word, {{"min", Min}, {"max", Max}, {"random", Random}, {"cost", Cost}, {"split", Split}});
}

optional<Saving> savingNamed(const string& word) {
  using enum Saving;
  return choice<Saving>(word, {{"off", Off}, {"phase", Phase}, {"best", Best}});
}

optional<RestartPolicy> restartsNamed(const string& word) {
  using enum RestartPolicy;
  return choice<RestartPolicy>(word, {{"off", Off}, {"geometric", Geometric}, {"luby", Luby}});
}

}  // namespace

OrderFactory variableOrderNamed(string_view name) {
  for (const NamedOrder& order : variableOrders())
    if (order.name == name) return order.make;
  return nullptr;
}

Settings::Settings(const Options& options)
    : learns(options.get("learn") == "on"),
      isTextbook(options.get("presolve") == "off" && options.get("learn") == "off" &&
                 options.get("alldiff") != "auto" && options.get("restarts") == "off"),
      valueRule(valueRuleNamed(options.get("val"))), saving(savingNamed(options.get("saving"))),
      lastConflict(choice<size_t>(options.get("last-conflict"), {{"off", 0}, {"on", 1}, {"2", 2}})),
      restarts(restartsNamed(options.get("restarts"))) {
  const std::map<string, OrderFactory> classic = {
      {"wdeg", makeOrder<DomWdeg>}, {"dom", makeOrder<Dom>}, {"lex", makeOrder<Lex>}};
  const string name = options.get("var");
  if (name != "auto")
    variableOrder = isTextbook && classic.contains(name) ? classic.at(name)
                                                         : variableOrderNamed(name);
}

Mac Settings::macFor(Context& context) const {
  const auto order = variableOrder.value_or(variableOrderNamed("wdeg"))(context);
  const ValueRule rule = valueRule.value_or(ValueRule::Min);
  const bool isClassic = isTextbook && saving == Saving::Off && !valueOrder &&
                         (rule == ValueRule::Min || rule == ValueRule::Max);
  return {context, std::make_shared<LastConflict>(context, order, lastConflict.value_or(1)),
          isClassic ? std::make_shared<ValueOrder>(context, rule == ValueRule::Max)
                    : std::make_shared<SavingOrder>(context, rule, saving.value_or(Saving::Off),
                                                    scoresFor(context))};
}

}  // namespace mini
