// Holds a student's values against each constraint, as the gate does.
#include <charconv>
#include <nlohmann/json.hpp>

#include "extras/globals/reading/describe.h"
#include "extras/teaching/observers/inspection.h"
#include "model/checker.h"

namespace mini {
namespace {

constexpr Value kTypedVariables = 2000;

// Nothing unless it is in the domain.
optional<Value> valueNamed(const FullInstance& instance, int x, const string& word) {
  Value v = ranges::find(instance.symbols(), word) - instance.symbols().begin();
  if (!instance.isSymbolic(instance.declarationOf(x))) {
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), v);
    if (error != std::errc() || *end != '\0') return nullopt;
  }
  return instance.domainOf(x).contains(v) ? optional(v) : nullopt;
}

}  // namespace

string verdictOn(const FullInstance& instance, const vector<string>& words) {
  instance.at(1).limit("for values that are typed, the number of variables", instance.variables(),
                       kTypedVariables);
  vector<string> names;
  vector<string> broken;
  vector<bool> isGiven;
  Solution solution;
  for (int x = 0; x < instance.variables(); ++x) {
    const string word = x < ssize(words) ? words[x] : "*";
    const optional<Value> v = valueNamed(instance, x, word);
    names.push_back(nameOf(instance, x));
    isGiven.push_back(v.has_value());
    solution.values.push_back(v.value_or(0));
    if (!v && word != "*") broken.push_back(cat(word, " is not in the domain of ", names.back()));
  }
  const auto areGiven = [&](span<const Expr> list) {
    return all_of(variablesIn(list), [&](int x) -> bool { return isGiven[x]; });
  };
  int unchecked = 0;
  for (int number = 0; number < ssize(instance.constraints()); ++number) {
    const Constraint& c = instance.constraints()[number];
    if (!areGiven(c.columns) || !areGiven(span(&c.expr, 1))) ++unchecked;
    else if (!instance.holds(number, solution))
      broken.push_back(describeConstraint(instance, number));
  }
  nlohmann::json all = {{"variables", names}, {"broken", broken}, {"unchecked", unchecked}};
  if (instance.objective() && areGiven(span(&instance.objective()->expr, 1))) {
    const optional<Value> cost = Evaluator()(instance.objective()->expr, solution.values);
    if (cost) all["cost"] = cat(*cost);
    else all["broken"].push_back("the objective is undefined");
  }
  return all.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
}

}  // namespace mini
