#include <gtest/gtest.h>

#include "engine/engine.h"

namespace mini {
namespace {

TEST(Bits, ListsItsMembersAcrossWords) {
  vector<Word> words(3);
  for (const int member : {0, 63, 130}) setBit(words.data(), member);
  vector<int> members;
  for (const int member : Bits(words.data(), 0, 2)) members.push_back(member);
  EXPECT_EQ(members, (vector{0, 63, 130}));
}

TEST(Atom, ImpliesWhatIsWeaker) {
  const Atom atLeastThree = {0, Rel::Ge, 3};
  EXPECT_TRUE(atLeastThree.implies({0, Rel::Ge, 2}));
  EXPECT_TRUE(atLeastThree.implies({0, Rel::Ne, 1}));
  EXPECT_FALSE(atLeastThree.implies({0, Rel::Ne, 3}));
  EXPECT_EQ(!atLeastThree, (Atom{0, Rel::Le, 2}));
}

TEST(Store, ABoundSlidesOverHolesAndComesBack) {
  for (const Value max : {9, 1'000'000'000}) {  // listed, and wide
    Engine engine;
    const Var x = engine.addVariable(0, max);
    engine.decide({x, Rel::Ne, 1});
    engine.decide({x, Rel::Ne, 0});
    EXPECT_EQ(engine.domain(x).min, 2);
    engine.backtrack(1);
    EXPECT_EQ(engine.domain(x).min, 0);
    EXPECT_FALSE(engine.contains(x, 1));
    engine.backtrack(0);
    EXPECT_EQ(engine.domain(x).size, max + 1);
  }
}

TEST(Store, AWipeOutIsRecordedAndChangesNothing) {
  Engine engine;
  const Var x = engine.addVariable(10, 30, {10, 20, 30});
  engine.decide(engine.atMost(x, 25));
  EXPECT_FALSE(engine.post(engine.atLeast(x, 21)));
  EXPECT_EQ(engine.conflict().atom, (Atom{x, Rel::Ge, 2}));
  EXPECT_EQ(engine.domain(x).max, 20);
  EXPECT_FALSE(engine.refuted());
}

TEST(Store, RestoresAField) {
  Engine engine;
  const Var x = engine.addVariable(0, 1);
  Index field = 1;
  engine.set(field, 2);  // at the root, for good
  engine.decide({x, Rel::Eq, 0});
  engine.set(field, 3);
  engine.backtrack(0);
  EXPECT_EQ(field, 2);
}

TEST(History, TellsWhenAndWhat) {
  Engine engine;
  const Var x = engine.addVariable(0, 9);
  engine.decide({x, Rel::Ge, 2});
  engine.decide({x, Rel::Ne, 5});
  engine.decide({x, Rel::Ge, 4});
  EXPECT_EQ(engine.since({x, Rel::Ge, 0}), kAtRoot);
  EXPECT_EQ(engine.since({x, Rel::Ne, 1}), 0);
  EXPECT_EQ(engine.since({x, Rel::Ge, 3}), 2);
  Reason described;
  engine.past(x, 2).describe(described);
  EXPECT_EQ(described, (Reason{{x, Rel::Ge, 2}, {x, Rel::Le, 9}, {x, Rel::Ne, 5}}));
}

TEST(Literals, OneNumberedLateKeepsTheTimeOfItsAtom) {
  Engine engine;
  const Var x = engine.addVariable(0, 9);
  engine.decide({x, Rel::Ge, 5});
  engine.decide({x, Rel::Le, 7});
  const Lit lit = engine.literal({x, Rel::Ge, 3});
  engine.backtrack(1);
  EXPECT_TRUE(engine.literals().isTrue(lit));
  engine.backtrack(0);
  EXPECT_TRUE(engine.literals().isOpen(lit));
}

TEST(Clauses, TheLastLiteralIsMadeTrueAndExplained) {
  Engine engine;
  const Var x = engine.addVariable(0, 9);
  const Var y = engine.addVariable(0, 9);
  engine.clauses().add({{x, Rel::Le, 2}, {x, Rel::Eq, 7}, {y, Rel::Ne, 4}}, {});
  engine.decide({y, Rel::Eq, 4});
  engine.decide({x, Rel::Le, 6});
  ASSERT_TRUE(engine.propagate());
  EXPECT_EQ(engine.domain(x).max, 2);
  Reason reason;
  engine.explain({engine.trail().back().atom, engine.trail().back().cause, engine.now() - 1},
                 reason);
  EXPECT_TRUE(std::ranges::is_permutation(reason, Reason{{x, Rel::Ne, 7}, {y, Rel::Eq, 4}}));
}

TEST(Clauses, ADiscardedOneNoLongerPropagates) {
  Engine engine;
  const Var x = engine.addVariable(0, 1);
  const Var y = engine.addVariable(0, 1);
  engine.clauses().add({{x, Rel::Eq, 1}, {y, Rel::Eq, 1}}, {.glue = 5});
  engine.clauses().discard(engine.clauses().derived()[0]);
  engine.clauses().compact();
  engine.decide({x, Rel::Eq, 0});
  EXPECT_TRUE(engine.propagate());
  EXPECT_FALSE(engine.domain(y).fixed());
}

TEST(Engine, RefutingPostsTheOppositeOneLevelUp) {
  Engine engine;
  const Var x = engine.addVariable(0, 9);
  engine.decide({x, Rel::Le, 5});
  engine.decide({x, Rel::Eq, 0});
  engine.refute(2);
  EXPECT_EQ(engine.level(), 1);
  EXPECT_EQ(engine.domain(x).min, 1);
  EXPECT_EQ(engine.deepestRefutation(), 1);
  engine.refute(0);
  EXPECT_TRUE(engine.refuted());
}

}  // namespace
}  // namespace mini
