#include <gtest/gtest.h>

#include "tests/checking/trials.h"
#include "tests/checking/witnessed_run.h"

namespace mini::test {
namespace {

// What the witness says of six queens, if something is added to presolve or to the engine.
string verdictOn(const vector<Pass>& passes, const Equipment& extra, Goal goal = Goal::Count) {
  try {
    byWitnessedRun(instanceOf(queens(6)), {1, 3, 5, 0, 2, 4}, optionsOf({}, goal), passes, extra);
  } catch (const Lost& lost) {
    return lost.what();
  }
  return "nothing";
}

void addNothing(Context& /*context*/) {}

class Greedy : public Propagator {
 public:
  explicit Greedy(Engine& engine) : Propagator(engine, "greedy", {0, 1}) {}

  bool propagate() override { return !domain(0).fixed() || removeValue(1, 3); }
};

TEST(Witness, NamesAPropagator) {
  EXPECT_EQ(verdictOn({}, addNothing), "nothing");
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "the propagator 'greedy' ",
                      verdictOn({}, [](Context& context) { context.engine.add<Greedy>(); }));
}

TEST(Witness, NamesAClause) {
  const auto addClause = [](Context& context) {
    context.engine.clauses().add({{0, Rel::Ne, 1}, {1, Rel::Le, 2}}, {});
  };
  EXPECT_PRED_FORMAT2(testing::IsSubstring, " adds the clause x[0] != 1 or x[1] <= 2",
                      verdictOn({}, addClause));
}

TEST(Witness, NamesAPassUnlessItMayLeaveAnotherSolution) {
  const auto halve = [](Problem& problem) { problem.restrict(0, {3, 5}); };
  const auto ruin = [](Problem& problem) { problem.restrict(0, {5, 5}); };
  EXPECT_EQ(verdictOn({{"halve", halve}}, addNothing), "the pass 'halve' loses the solution");
  EXPECT_EQ(
      verdictOn({{.name = "halve", .run = halve, .losesSolutions = true}}, addNothing, Goal::Best),
      "nothing");
  EXPECT_EQ(
      verdictOn({{.name = "ruin", .run = ruin, .losesSolutions = true}}, addNothing, Goal::Best),
      "the pass 'ruin' loses the solution");
}

TEST(Trials, EachFamilyKeepsItsAnswerUnderAWitnessAndWhenTransformed) {
  Tally tally;
  for (int seed = 0; seed < 72; seed += kStride) tryMedium(seed, tally);
  EXPECT_GT(tally.runs, 2 * ssize(tally.unfinished));
}

}  // namespace
}  // namespace mini::test
