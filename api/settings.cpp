#include "api/settings.h"

#include "api/catalogue.h"
#include "search/dom_wdeg.h"
#include "search/last_conflict.h"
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

vector<NamedOrder> variableOrders() {
  if (!catalogue().orders.empty()) return catalogue().orders;
  return {{"wdeg", makeOrder<DomWdeg>}, {"dom", makeOrder<Dom>}, {"lex", makeOrder<Lex>}};
}

OrderFactory variableOrderNamed(string_view name) {
  for (const NamedOrder& order : variableOrders())
    if (order.name == name) return order.make;
  return nullptr;
}

vector<Index> post(const Problem& problem, Engine& engine, const Options& options) {
  const TableAlgorithm tables = tablesNamed(options.get("table")).value_or(TableAlgorithm::Str2);
  if (catalogue().post != nullptr) return catalogue().post(problem, engine, tables, options);
  return Poster(problem, engine, tables).postAll();
}

Settings::Settings(const Options& options)
    : enumerating(isEnumerating(options.goal)), valueRule(valueRuleNamed(options.get("val"))),
      saving(savingNamed(options.get("saving"))),
      lastConflict(choice<size_t>(options.get("last-conflict"), {{"off", 0}, {"on", 1}, {"2", 2}})),
      restarts(restartsNamed(options.get("restarts"))) {
  if (options.get("var") != "auto") variableOrder = variableOrderNamed(options.get("var"));
}

Mac Settings::macFor(Context& context) const {
  const auto order = variableOrder.value_or(variableOrderNamed("wdeg"))(context);
  return {context, std::make_shared<LastConflict>(context, order, lastConflict.value_or(1)),
          ValueOrder(context, valueRule.value_or(ValueRule::Min), saving.value_or(Saving::Off))};
}

}  // namespace mini
