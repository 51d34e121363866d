#include <gtest/gtest.h>

#include "extras/techniques/learning/learning.h"
#include "extras/techniques/learning/reasons.h"

namespace mini {
namespace {

TEST(History, TellsWhenAndWhat) {
  Engine engine;
  History history(engine);
  const Var x = engine.addVariable(0, 9);
  engine.decide({x, Rel::Ge, 2});
  engine.decide({x, Rel::Ne, 5});
  engine.decide({x, Rel::Ge, 4});
  EXPECT_EQ(history.since({x, Rel::Ge, 0}), kAtRoot);
  EXPECT_EQ(history.since({x, Rel::Ne, 1}), 0);
  EXPECT_EQ(history.since({x, Rel::Ge, 3}), 2);
  Reason described;
  history.past(x, 2).describe(described);
  EXPECT_EQ(described, (Reason{{x, Rel::Ge, 2}, {x, Rel::Le, 9}, {x, Rel::Ne, 5}}));
}

TEST(Literals, OneNumberedLateKeepsTheTimeOfItsAtom) {
  Engine engine;
  const Var x = engine.addVariable(0, 9);
  History history(engine);
  Literals literals(engine, history);
  engine.decide({x, Rel::Ge, 5});
  engine.decide({x, Rel::Le, 7});
  const Lit lit = literals.of({x, Rel::Ge, 3});
  literals.rewind(1);
  EXPECT_TRUE(literals.isTrue(lit));
  literals.rewind(0);
  EXPECT_TRUE(literals.isOpen(lit));
}

TEST(Clauses, TheLastLiteralIsMadeTrueAndExplained) {
  Engine engine;
  const Var x = engine.addVariable(0, 9);
  const Var y = engine.addVariable(0, 9);
  Learning learning(engine);
  learning.clauses.add({{x, Rel::Le, 2}, {x, Rel::Eq, 7}, {y, Rel::Ne, 4}}, {});
  engine.decide({y, Rel::Eq, 4});
  engine.decide({x, Rel::Le, 6});
  ASSERT_TRUE(engine.propagate());
  EXPECT_EQ(engine.domain(x).max, 2);
  Reason reason;
  Reasons& reasons = learning.reasons;
  reasons.explain(reasons.inferenceAt(engine.now() - 1), reason);
  EXPECT_TRUE(std::ranges::is_permutation(reason, Reason{{x, Rel::Ne, 7}, {y, Rel::Eq, 4}}));
}

TEST(Clauses, ADiscardedOneNoLongerPropagates) {
  Engine engine;
  const Var x = engine.addVariable(0, 1);
  const Var y = engine.addVariable(0, 1);
  Learning learning(engine);
  learning.clauses.add({{x, Rel::Eq, 1}, {y, Rel::Eq, 1}}, {.glue = 5});
  learning.clauses.discard(learning.clauses.derived()[0]);
  learning.clauses.compact();
  engine.decide({x, Rel::Eq, 0});
  EXPECT_TRUE(engine.propagate());
  EXPECT_FALSE(engine.domain(y).fixed());
}

}  // namespace
}  // namespace mini
