#include <gtest/gtest.h>

#include "tests/checking/trials.h"
#include "tests/checking/witnessed_run.h"

namespace mini::test {
namespace {

// What the witness says of six queens, if something is added to presolve or to the engine.
string verdictOn(const vector<Pass>& passes, const Inspector& extra) {
  try {
    byWitnessedRun(instanceOf(queens(6)), {1, 3, 5, 0, 2, 4}, optionsOf({}, Goal::Count), passes,
                   extra);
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
    context.learning.clauses.add({{0, Rel::Ne, 1}, {1, Rel::Le, 2}}, {});
  };
  EXPECT_PRED_FORMAT2(testing::IsSubstring, " adds the clause x[0] != 1 or x[1] <= 2",
                      verdictOn({}, addClause));
}

TEST(Witness, NamesAPass) {
  const auto halve = [](FullProblem& problem, Budget& /*budget*/) { problem.restrict(0, {3, 5}); };
  EXPECT_EQ(verdictOn({{"halve", halve}}, addNothing), "the pass 'halve' loses the solution");
}

TEST(Trials, EachFamilyKeepsItsAnswerUnderAWitnessAndWhenTransformed) {
  Tally tally;
  for (int seed = 0; seed < 72; seed += kStride) tryMedium(seed, tally);
  EXPECT_GT(tally.runs, 2 * ssize(tally.unfinished));
}

TEST(Trials, NoSpecialistAndNoHeuristicChangesAnAnswer) {
  Tally tally;
  for (int seed = 0; seed < 150; seed += kStride) trySmall(seed, tally);
  EXPECT_GT(tally.runs, 10 * ssize(tally.unfinished));
}

TEST(Trials, SumsMayPass32Bits) {
  Tally tally;
  for (int seed = 0; seed < 6; seed += kStride) tryExtreme(seed, tally);
  EXPECT_GT(tally.runs, ssize(tally.unfinished));  // the decomposition alone needs no clock
}

TEST(Trials, RareCodeKeepsTheAnswer) {
  Tally tally;
  for (int seed = 0; seed < 48; seed += kStride) tryRare(seed, tally);
  EXPECT_GT(tally.runs, 4 * ssize(tally.unfinished));
}

TEST(Trials, PropagationReachesTheArcConsistentClosure) {
  Tally tally;
  for (int seed = 0; seed < 300; seed += kStride) tryClosure(seed, tally);
  EXPECT_GT(tally.runs, 0);
}

TEST(Trials, NoFailedAllocationLosesAnAnswer) {
  Tally tally;
  for (int seed = 0; seed < 30; seed += kStride) tryStarved(seed, tally);
  EXPECT_GT(tally.runs, 0);
}

}  // namespace
}  // namespace mini::test
