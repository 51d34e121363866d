#include <gtest/gtest.h>

#include "tests/support/answers.h"

namespace mini::test {
namespace {

// Dense equations over x[], which a planted assignment satisfies unless they are shifted.
string equations(Generator& g, int rows, int unknowns, Value top, Value largest, Value shift = 0) {
  const auto draw = [&](Value most) {
    return mapped(numbersBelow(unknowns), [&](int /*i*/) { return g.between(0, most); });
  };
  const vector<Value> planted = draw(top);
  string text;
  for (int row = 0; row < rows; ++row) {
    const vector<Value> coeffs = draw(largest);
    const Value total = std::inner_product(coeffs.begin(), coeffs.end(), planted.begin(), shift);
    text += tag("sum", tag("list", "x[]") + tag("coeffs", joined(coeffs)) +
                           tag("condition", cat("(eq,", total, ")")));
  }
  return wrap(array(unknowns, cat("0..", top)), text);
}

TEST(Lattice, SolvesWhatBoundsCannot) {
  Generator g(1);
  for (const string& xml : {equations(g, 5, 40, 1, 99), equations(g, 1, 30, 1, 50'000'000),
                            equations(g, 12, 30, 20, 50)}) {
    const Result result = solve(xml);
    EXPECT_EQ(result.status, Status::Satisfiable);
    EXPECT_TRUE(result.methods.at("lattice").endedRun) << xml;
  }
}

TEST(Lattice, ChangesNoAnswer) {
  for (int seed = 0; seed < 60; seed += kStride) {
    Generator g(seed);
    const Value largest = g.any<Value>({0, 3, 100, 100'000'000});
    const string xml = equations(g, 1 + seed % 4, 6, 3, largest, seed % 2);
    ASSERT_EQ(byArm(xml, Goal::Best, "lattice"), byEnumeration(xml, Goal::Best)) << xml;
  }
}

}  // namespace
}  // namespace mini::test
