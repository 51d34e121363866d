// Constraints and heuristics added from outside.
#include <gtest/gtest.h>

#include "extras/app/mini_extend.h"
#include "tests/support/answers.h"

namespace mini::test {
namespace {

// The first variable is even. A careless one lets 3 through.
class Even : public Propagator {
 public:
  Even(Engine& engine, const vector<Var>& scope, bool careless)
      : Propagator(engine, "even", scope), careless_(careless) {}

  bool propagate() override {
    const Value v = domain(0).min;
    return !domain(0).fixed() || v % 2 == 0 || (careless_ && v == 3) || fail();
  }

 private:
  bool careless_;
};

CustomConstraint even(const Expr& e, bool careless = false) {
  return {
      .name = "even",
      .scope = {e},
      .holds = [=](const Solution& s) { return s[e] % 2 == 0; },
      .post = [=](Engine& engine, const vector<Var>& scope) { engine.add<Even>(scope, careless); }};
}

TEST(CustomConstraint, JoinsAModelReadFromAFileUnderEverySwitch) {
  Model model = Model::parse(queens(6));
  model.add(even(model.find("x[0]") + model.find("x[1]")));
  for (const Setting& setting : allSettings())
    EXPECT_EQ(Solver(model, optionsOf({setting}, Goal::Count)).solve().solutions, 2)
        << describe({setting});
}

TEST(CustomConstraint, ItsDefinitionCatchesAWrongPropagator) {
  Model model;
  model.add(even(model.variable("x", 0, 5), true));
  EXPECT_THROW(Solver(model, optionsOf({}, Goal::Count)).solve(), std::logic_error);
}

TEST(CustomConstraint, IsNamedInAClash) {
  Model model;
  const Expr x = model.variable("x", 0, 5);
  model.require(x == 3);
  model.add(even(x));
  const vector<string> clash = {"#1: eq(x,3)", "#2: even(x)"};
  EXPECT_EQ(Solver(model, optionsOf({}, Goal::Why)).solve().clash, clash);
}

TEST(CustomConstraint, MayBeLoweredInstead) {
  Model model;
  const Expr x = model.variable("x", 0, 9);
  CustomConstraint lowered = even(x);
  lowered.post = nullptr;
  EXPECT_THROW(model.add(lowered), Error);
  lowered.lower = [=](Lowering& out) { out.require(x == 2 * out.auxiliary({0, 4})); };
  model.add(lowered);
  EXPECT_EQ(Solver(model, optionsOf({}, Goal::Count)).solve().solutions, 5);
}

class Backwards : public ScoredOrder {
 public:
  explicit Backwards(Context& context) : ScoredOrder(context) {}

 private:
  double score(Var x) const override { return x; }
};

TEST(CustomSearch, AVariableOrderReplacesTheSwitch) {
  Solver solver(Model::parse(wrap(array(3, "0..2"), tag("allDifferent", "x[]"))),
                optionsOf({{"preset", "classic"}}));
  solver.use({.variableOrder = makeOrder<Backwards>});
  EXPECT_EQ(solver.solve().best.value_or(Solution()).values, (vector<Value>{2, 1, 0}));
}

TEST(CustomSearch, ADecisionThatIsNotOpenIsAnError) {
  Solver solver(Model::parse(queens(6)));
  solver.use({.decide = [](const Engine&, const vector<Var>& all) {
    return Atom{all[0], Rel::Ge, 0};
  }});
  EXPECT_THROW(solver.solve(), Error);
}

}  // namespace
}  // namespace mini::test
