#include "extras/teaching/observers/narrator.h"

#include <gtest/gtest.h>

#include <sstream>

#include "extras/globals/flat/full_flatten.h"
#include "tests/support/audit.h"

namespace mini::test {
namespace {

TEST(Narrator, NamesAVariableThatTheSearchAdds) {
  const FullInstance instance = instanceOf(queens(4));
  Posted posted(flatten(instance, {}, {.observed = true}));
  Engine& engine = posted.engine;
  std::ostringstream trace;
  std::ostringstream page;
  Options options;
  options.trace = &trace;
  options.tree = &page;
  Narrator narrator(instance, posted.context, options, true);
  engine.decide({engine.addVariable(3, 8), Rel::Le, 2});
  narrator.onStop();
  narrator.onEnd({});
  EXPECT_EQ(trace.str(),
            "c (aux4) stands for a step in the breaking of a symmetry\nc decide (aux4) <= 5\n");
  EXPECT_PRED_FORMAT2(testing::IsSubstring, R"x({name:"(aux4)",alias:4,domain:[[3,8],])x",
                      page.str());
}

}  // namespace
}  // namespace mini::test
