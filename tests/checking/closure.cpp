#include "tests/checking/closure.h"

#include "extras/globals/reading/describe.h"

namespace mini::test {

vector<string> closureOf(const FullInstance& instance) {
  const vector<int> variables = numbersBelow(instance.variables());
  vector<IntSet> domains = mapped(variables, [&](int x) { return instance.domainOf(x); });
  const auto tuplesOf = [&](int number) { return enumerate(instance, {number}); };
  auto relations = mapped(numbersBelow(instance.constraints().size()), tuplesOf);
  const auto isDead = [&](const vector<Value>& tuple) {
    return any_of(variables, [&](int x) { return !domains[x].contains(tuple[x]); });
  };
  for (bool isFirst = true, hasChanged = true; hasChanged; isFirst = false) {
    hasChanged = isFirst;
    for (vector<vector<Value>>& tuples : relations) {
      if (std::erase_if(tuples, isDead) > 0) hasChanged = true;
      if (tuples.empty()) return {};
      for (const int x : variables)
        domains[x] = IntSet(mapped(tuples, [&](const vector<Value>& tuple) { return tuple[x]; }));
    }
  }
  return mapped(variables, [&](int x) {
    string line = nameOf(instance, x);
    for (const auto [lo, hi] : domains[x].ranges())
      line += lo == hi ? cat(" ", lo) : cat(" ", lo, "..", hi);
    return line;
  });
}

}  // namespace mini::test
