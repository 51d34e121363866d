#include "extras/teaching/observers/inspection.h"

#include <gtest/gtest.h>

#include "tests/support/instances.h"

namespace mini::test {
namespace {

const char* const kChain =
    "<intension>lt(x[0],x[1])</intension><intension>lt(x[1],x[2])</intension>";

TEST(Inspection, TellsTheQueueAndEachRemoval) {
  const string log = propagationOf(instanceOf(wrap(array(3, "1..3"), kChain)), {});
  EXPECT_PRED_FORMAT2(
      testing::IsSubstring,
      R"([["queue",0],["queue",1],["run",0],["remove",0,0,[[3,3]]],["remove",0,1,[[1,1]]],["queue",0],["run",1])",
      log);
  EXPECT_PRED_FORMAT2(testing::IsNotSubstring, "fail", log);
}

TEST(Inspection, FollowsDecisionsToAFailure) {
  const FullInstance instance = instanceOf(
      wrap(array(3, "1..2"),
           intension("ne(x[0],x[1])") + intension("ne(x[1],x[2])") + intension("ne(x[0],x[2])")));
  EXPECT_PRED_FORMAT2(testing::IsSubstring, R"(["fail",)", propagationOf(instance, {{0, 1}}));
  EXPECT_THROW(propagationOf(instance, {{0, 9}}), Error);
  EXPECT_THROW(propagationOf(instance, {{-1, 1}}), Error);
}

TEST(Inspection, NamesEachBrokenConstraint) {
  const FullInstance instance = instanceOf(wrap(array(3, "1..3"), kChain));
  const string both = verdictOn(instance, {"3", "2", "1"});
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "lt(x[0],x[1])", both);
  EXPECT_PRED_FORMAT2(testing::IsSubstring, "lt(x[1],x[2])", both);
  EXPECT_TRUE(verdictOn(instance, {"1", "2", "3"}).starts_with(R"({"broken":[],"unchecked":0,)"));
  EXPECT_TRUE(verdictOn(instance, {"1", "2", "7"})
                  .starts_with(R"({"broken":["7 is not in the domain of x[2]"],"unchecked":1,)"));
}

}  // namespace
}  // namespace mini::test
