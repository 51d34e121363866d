#include "api/settings.h"

#include "api/catalogue.h"
#include "search/dom_wdeg.h"
#include "search/simple_orders.h"

namespace mini {
namespace {

// Nothing for a word that is not listed.
template <class T> optional<T> choice(const string& word, const std::map<string, T>& meanings) {
  return meanings.contains(word) ? optional(meanings.at(word)) : nullopt;
}

optional<TableAlgorithm> tablesNamed(const string& word) {
  using enum TableAlgorithm;
  return choice<TableAlgorithm>(word, {{"classic", Classic}, {"ac3rm", Ac3rm}});
}

optional<ValueRule> valueRuleNamed(const string& word) {
  using enum ValueRule;
  return choice<ValueRule>(word, {{"min", Min}, {"max", Max}, {"random", Random}, {"cost", Cost}});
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

vector<NamedOrder> variableOrders() {
  vector<NamedOrder> orders = {
      {"wdeg", makeOrder<DomWdeg>},
      {"dom", makeOrder<Dom>},
      {"lex", makeOrder<Lex>},
  };
  ranges::copy(catalogue().orders, std::back_inserter(orders));
  return orders;
}

OrderFactory variableOrderNamed(string_view name) {
  for (const NamedOrder& order : variableOrders())
    if (order.name == name) return order.make;
  return nullptr;
}

Settings::Settings(const Options& options)
    : enumerating(isEnumerating(options.goal)),
      tables(tablesNamed(options.get("table")).value_or(TableAlgorithm::Str2)),
      valueRule(valueRuleNamed(options.get("val"))), saving(savingNamed(options.get("saving"))),
      lastConflict(choice<size_t>(options.get("last-conflict"), {{"off", 0}, {"on", 1}, {"2", 2}})),
      restarts(restartsNamed(options.get("restarts"))) {
  if (catalogue().propagators != nullptr) postRule = catalogue().propagators(options);
  if (options.get("var") != "auto") variableOrder = variableOrderNamed(options.get("var"));
}

}  // namespace mini
