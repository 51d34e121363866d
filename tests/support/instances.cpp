#include "tests/support/instances.h"

#include "api/catalogue.h"
#include "model/checker.h"
#include "model/flatten.h"

namespace mini::test {

string tag(const string& opener, const string& text) {
  return cat("<", opener, "> ", text, " </", opener.substr(0, opener.find(' ')), ">");
}

string wrap(const string& variables, const string& constraints, const string& goal) {
  const string objectives = goal.empty() ? "" : tag("objectives", goal);
  return cat(R"(<instance format="XCSP3" type=")", goal.empty() ? "CSP" : "COP", "\">\n",
             tag("variables", variables), "\n", tag("constraints", constraints), "\n", objectives,
             "</instance>\n");
}

string intension(const string& predicate) { return tag("intension", predicate); }

string array(int size, const string& domain) {
  return tag(cat(R"(array id="x" size="[)", size, "]\""), domain);
}

string queens(int n) {
  string constraints = tag("allDifferent", "x[]");
  for (int i = 0; i < n; ++i)
    for (int j = 0; j < i; ++j)
      constraints += intension(cat("ne(dist(x[", i, "],x[", j, "]),", i - j, ")"));
  return wrap(array(n, cat("0..", n - 1)), constraints);
}

Instance instanceOf(const string& xml) {
  return readInstance(xml, "test.xml", catalogue().dialect);
}

Problem flattenAll(const Instance& instance, bool optimize) {
  Problem problem = flatten(instance, numbersBelow(instance.constraints().size()), optimize, [] {});
  addCostVariable(problem);
  return problem;
}

vector<vector<Value>> enumerate(const Instance& instance) {
  return enumerate(instance, numbersBelow(instance.constraints().size()));
}

vector<vector<Value>> enumerate(const Instance& instance, const vector<int>& constraints) {
  const vector<int> variables = numbersBelow(instance.variables());
  const auto domains = mapped(variables, [&](int x) { return instance.domainOf(x).values(); });
  const auto sizes = mapped(domains,
                            [](const auto& values) { return static_cast<int>(values.size()); });
  Solution tried = {vector<Value>(variables.size())};
  const auto holds = [&](int i) { return checker::holds(instance.constraints()[i], tried); };
  vector<vector<Value>> solutions;
  vector<int> ranks(variables.size());
  do {
    for (const int x : variables) tried.values[x] = domains[x][ranks[x]];
    if (!all_of(constraints, holds)) continue;
    if (instance.objective() && !checker::evaluate(instance.objective()->expr, tried.values))
      continue;
    solutions.push_back(tried.values);
  } while (advance(ranks, sizes));
  return solutions;
}

}  // namespace mini::test
