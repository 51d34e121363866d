// The public interface, used as a program that links the library would use it.
#include <gtest/gtest.h>

#include <future>
#include <thread>

#include "mini.h"

namespace mini {
namespace {

// More pigeons than holes are too hard to finish without allDifferent's reasoning.
Model pigeons(int count, int holes) {
  Model model;
  std::vector<Expr> all;
  for (int i = 0; i < count; ++i) {
    all.push_back(model.variable("p" + std::to_string(i), 1, holes));
    for (int j = 0; j < i; ++j) model.require(all[i] != all[j]);
  }
  return model;
}

Options classic(Goal goal = Goal::Best) {
  Options options;
  options.set("preset", "classic");
  options.goal = goal;
  return options;
}

TEST(Library, SolvesAModelBuiltInCode) {
  Model model;
  const Expr x = model.variable("x", 0, 1'000'000'000);
  const Expr y = model.variable("y", {2, 3, 7});
  model.table({x, y}, {{5, 2}, {40, 3}, {90, 7}});
  model.require(x + y < 90 || x == 1);
  model.maximize(2 * x - y);
  const Result result = Solver(model).solve();
  EXPECT_EQ(result.status, Status::Optimal);
  EXPECT_EQ(result.bound, 77);
  EXPECT_EQ(result.best.value_or(Solution())[model.find("x")], 40);
}

TEST(Library, CopiesOfAModelAreIndependent) {
  const Model loose = pigeons(3, 3);
  Model tight = loose;
  tight.require(tight.find("p0") == 1);
  EXPECT_EQ(Solver(loose, classic(Goal::Count)).solve().solutions, 6);
  EXPECT_EQ(Solver(tight, classic(Goal::Count)).solve().solutions, 2);
}

TEST(Library, RefusesBadInput) {
  Model model = pigeons(2, 2);
  EXPECT_THROW(model.variable("p0", 0, 1), Error);
  EXPECT_THROW(model.variable("empty", 1, 0), Error);
  EXPECT_THROW(model.find("absent"), Error);
  EXPECT_THROW(model.table({model.find("p0")}, {{1, 2}}), Error);
  EXPECT_THROW(model.require(pigeons(5, 5).find("p4") == 1), Error);
  EXPECT_THROW(Options().set("learn", "yes"), Error);
}

TEST(Library, AChoiceOverridesThePresetInEitherOrder) {
  Options options;
  options.set("table", "ct");
  options.set("preset", "classic");
  EXPECT_EQ(options.get("table"), "ct");
  EXPECT_EQ(options.get("learn"), "off");
}

TEST(Library, TwoSolversRunAtOnce) {
  const Model model = pigeons(6, 6);
  const auto count = [&] { return Solver(model, classic(Goal::Count)).solve().solutions; };
  auto other = std::async(std::launch::async, count);
  EXPECT_EQ(count(), 720);
  EXPECT_EQ(other.get(), 720);
}

TEST(Library, StopsFromAnotherThread) {
  Solver solver(pigeons(20, 19), classic());
  std::promise<void> searching;
  std::once_flag once;
  solver.onProgress = [&](const Result& /*result*/) {
    std::call_once(once, [&] { searching.set_value(); });
  };
  const auto stopper = std::async(std::launch::async, [&] {
    searching.get_future().wait();
    solver.stop();
  });
  const Result result = solver.solve();
  stopper.wait();
  EXPECT_EQ(result.status, Status::Unknown);
  EXPECT_FALSE(result.complete);
}

TEST(Library, StopsFromACallbackAndKeepsTheSolution) {
  Solver solver(pigeons(6, 6), classic(Goal::All));
  solver.onSolution = [&](const Solution& /*solution*/) { solver.stop(); };
  const Result result = solver.solve();
  EXPECT_EQ(result.solutions, 1);
  EXPECT_TRUE(result.best && !result.complete);
}

}  // namespace
}  // namespace mini
