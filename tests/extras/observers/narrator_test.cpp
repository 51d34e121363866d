#include "extras/observers/narrator.h"

#include <gtest/gtest.h>

#include <sstream>

#include "model/flatten.h"
#include "tests/support/audit.h"

namespace mini::test {
namespace {

TEST(Narrator, NamesAVariableThatTheSearchAdds) {
  const Instance instance = instanceOf(queens(4));
  const Problem problem = flatten(
      instance, {}, false, [] {}, true);
  Engine engine;
  post(problem, engine);
  std::ostringstream trace;
  std::ostringstream page;
  Narrator narrator(instance, problem, engine, &trace, &page);
  engine.decide({engine.addVariable(3, 8), Rel::Le, 2});
  narrator.onEnd({});
  EXPECT_EQ(trace.str(),
            "c (aux4) stands for a step in the breaking of a symmetry\nc decide (aux4) <= 5\n");
  EXPECT_PRED_FORMAT2(testing::IsSubstring, R"x({name:"(aux4)",alias:4,domain:[[3,8],])x",
                      page.str());
}

}  // namespace
}  // namespace mini::test
