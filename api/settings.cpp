#include "api/settings.h"

#include "api/catalogue.h"
#include "search/dom_wdeg.h"
#include "search/simple_orders.h"

namespace mini {
namespace {

// The choice at the word's place among the names, if it is there.
template <class T> optional<T> choice(const string& word, const vector<string_view>& names) {
  const auto found = ranges::find(names, word);
  return found == names.end() ? nullopt : optional(static_cast<T>(found - names.begin()));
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
    : enumerating(options.goal == Goal::All || options.goal == Goal::Count),
      tables(choice<TableAlgorithm>(options.get("table"), {"classic", "ac3rm"})
                 .value_or(TableAlgorithm::Str2)),
      valueRule(choice<ValueRule>(options.get("val"), {"min", "max", "random", "cost"})),
      saving(choice<Saving>(options.get("saving"), {"off", "phase", "best"})),
      lastConflict(choice<size_t>(options.get("last-conflict"), {"off", "on", "2"})),
      restarts(choice<RestartPolicy>(options.get("restarts"), {"off", "geometric", "luby"})) {
  if (catalogue().propagators != nullptr) postRule = catalogue().propagators(options);
  if (options.get("var") != "auto") variableOrder = variableOrderNamed(options.get("var"));
}

}  // namespace mini
