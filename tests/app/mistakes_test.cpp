// The mistakes that a first propagator makes. Each is harmless, or gets a message with its name.
#include <gtest/gtest.h>

#include "extras/app/mini_extend.h"
#include "tests/support/answers.h"

namespace mini::test {
namespace {

enum class Mistake : std::uint8_t {
  ReturnsFalse,
  ReturnsFalseFromNotify,
  IgnoresAHelper,
  ExplainsWell,
  ExplainsByNothing,
  ExplainsByTooLittle,
  ExplainsByThePresent,
  ExplainsByItsHint,
  NeverFails,
  LeavesItsScope,
  TakesAVariableForASlot,
  PostsToTheEngine,
  FailsTheEngine,
};
using enum Mistake;

// Three variables do not add up to a multiple of 3.
class NoMultiple : public Propagator {
 public:
  NoMultiple(Engine& engine, const vector<Var>& scope, Mistake mistake)
      : Propagator(engine, "no-multiple", scope), mistake_(mistake) {}

  bool notify(int /*slot*/) override {
    return mistake_ == ReturnsFalseFromNotify ? propagate() : schedule();
  }

  bool propagate() override {
    if (!domain(0).fixed() || !domain(1).fixed() || mistake_ == NeverFails) return true;
    const Value sum = domain(0).min + domain(1).min;
    const bool isViolated = domain(2).fixed() && (sum + domain(2).min) % 3 == 0;
    if (mistake_ == ReturnsFalse || mistake_ == ReturnsFalseFromNotify) return !isViolated;
    if (isViolated && mistake_ == FailsTheEngine) return engine().fail();
    if (isViolated && mistake_ != IgnoresAHelper) return fail();
    for (Value v = (3 - sum % 3) % 3; v <= domain(2).max; v += 3)
      if (!remove(v) && mistake_ != IgnoresAHelper) return false;
    return true;
  }

  void explain(const Inference& inference, Reason& reason) override {
    if (mistake_ == ExplainsByNothing) return;
    if (mistake_ == ExplainsByItsHint) past(inference.cause.hint, inference).describe(reason);
    if (mistake_ == ExplainsByThePresent)
      inference.history->past(var(2), engine().now()).describe(reason);
    if (mistake_ != ExplainsByTooLittle) past(0, inference).describe(reason);
    past(1, inference).describe(reason);
    if (inference.isFailure()) past(2, inference).describe(reason);
  }

 private:
  bool remove(Value v) {
    if (mistake_ == FailsTheEngine) return true;
    if (mistake_ == LeavesItsScope) return post(!engine().equals((var(2) + 1) % 7, v), 2);
    if (mistake_ == PostsToTheEngine) return engine().post(!engine().equals(var(2), v));
    return removeValue(mistake_ == TakesAVariableForASlot ? var(2) : 2, v);
  }

  Mistake mistake_;
};

Model modelWith(Mistake mistake) {
  Model model;
  const auto xs = mapped(numbersBelow(7), [&](int i) { return model.variable(cat("x", i), 0, 6); });
  model.allDifferent(xs);
  for (size_t i = 0; i + 2 < xs.size(); ++i) {
    const Expr sum = xs[i] + xs[i + 1] + xs[i + 2];
    model.add({.name = "neighbours",
               .scope = {xs[i], xs[i + 1], xs[i + 2]},
               .holds = [=](const Solution& s) { return s[sum] % 3 != 0; },
               .post = [=](Engine& engine,
                           const vector<Var>& scope) { engine.add<NoMultiple>(scope, mistake); }});
  }
  return model;
}

vector<Switches> someSwitches() { return {{}, {{"preset", "classic"}}, {{"learn", "on"}}}; }

TEST(Mistakes, TheHarmlessOnesKeepEverySolution) {
  for (const Mistake mistake : {ReturnsFalse, ReturnsFalseFromNotify, IgnoresAHelper, ExplainsWell,
                                ExplainsByNothing, ExplainsByTooLittle, ExplainsByThePresent,
                                ExplainsByItsHint, PostsToTheEngine, FailsTheEngine})
    for (const Switches& switches : someSwitches())
      EXPECT_EQ(Solver(modelWith(mistake), optionsOf(switches, Goal::Count)).solve().solutions, 384)
          << static_cast<int>(mistake) << " " << describe(switches);
}

TEST(Mistakes, TheHarmlessOnesKeepTheOptimumWithThreads) {
  const auto optimum = [](Mistake mistake, int threads) {
    Model model = modelWith(mistake);
    Expr cost = 0;
    for (int i = 0; i < 7; ++i) cost = cost + (i * i % 5 + 1) * model.find(cat("x", i));
    model.minimize(cost);
    Options options = optionsOf({{"learn", "on"}});
    options.threads = threads;
    return Solver(model, options).solve().best.value_or(Solution()).cost;
  };
  ASSERT_TRUE(optimum(ExplainsWell, 1));
  for (const Mistake mistake : {ReturnsFalse, IgnoresAHelper, ExplainsByNothing})
    EXPECT_EQ(optimum(mistake, 3), optimum(ExplainsWell, 1));
}

string complaintAbout(const Model& model, const Switches& switches) {
  try {
    Solver(model, optionsOf(switches, Goal::Count)).solve();
  } catch (const std::logic_error& error) {
    return error.what();
  }
  return "none";
}

TEST(Mistakes, TheOthersNameThePropagator) {
  const vector<pair<Mistake, string>> complaints = {
      {NeverFails, "must fail"},
      {LeavesItsScope, "changes a variable outside its scope"},
      {TakesAVariableForASlot, "uses a slot that its scope lacks"}};
  for (const auto& [mistake, deed] : complaints)
    for (const Switches& switches : someSwitches())
      EXPECT_PRED_FORMAT2(testing::IsSubstring, "the propagator 'no-multiple' " + deed,
                          complaintAbout(modelWith(mistake), switches));
}

class FiltersEvens : public Propagator {
 public:
  FiltersEvens(Engine& engine, const vector<Var>& scope) : Propagator(engine, "evens", scope) {}

  bool propagate() override {
    return filter(0, [](int a) { return a % 2 == 0; });
  }
};

TEST(Mistakes, FilteringAWideDomainIsNamed) {
  Model model;
  model.add({.name = "even",
             .scope = {model.variable("x", 0, 1'000'000)},
             .holds = [](const Solution& s) { return s.values[0] % 2 == 0; },
             .post = [](Engine& engine, const vector<Var>& x) { engine.add<FiltersEvens>(x); }});
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "'evens' filters a domain that is too wide",
                      complaintAbout(model, {}));
}

}  // namespace
}  // namespace mini::test
