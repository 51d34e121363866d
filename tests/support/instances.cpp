#include "tests/support/instances.h"

#include "extras/globals/flat/full_flatten.h"
#include "extras/techniques/portfolio/settings.h"
#include "model/checker.h"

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

FullInstance instanceOf(const string& xml) { return readFullInstance(xml, "test.xml"); }

FullProblem flattenAll(const FullInstance& instance, bool optimize) {
  FullProblem problem = flatten(instance, numbersBelow(instance.constraints().size()),
                                {.optimize = optimize});
  problem.boundObjective();
  return problem;
}

vector<vector<Value>> enumerate(const FullInstance& instance) {
  return enumerate(instance, numbersBelow(instance.constraints().size()));
}

vector<vector<Value>> enumerate(const FullInstance& instance, const vector<int>& constraints) {
  const vector<int> variables = numbersBelow(instance.variables());
  const auto domains = mapped(variables, [&](int x) { return instance.domainOf(x).values(); });
  Odometer odometer(domains);
  vector<vector<Value>> solutions;
  do {
    const Solution tried = {odometer.tuple()};
    if (!all_of(constraints, [&](int i) { return instance.holds(i, tried); })) continue;
    if (instance.objective() && !Evaluator()(instance.objective()->expr, tried.values)) continue;
    solutions.push_back(tried.values);
  } while (odometer.advance());
  return solutions;
}

}  // namespace mini::test
