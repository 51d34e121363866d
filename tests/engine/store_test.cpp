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

TEST(Engine, RefutingPostsTheOppositeOneLevelUp) {
  Engine engine;
  const Var x = engine.addVariable(0, 9);
  engine.decide({x, Rel::Le, 5});
  engine.decide({x, Rel::Eq, 0});
  engine.refute(2);
  EXPECT_EQ(engine.level(), 1);
  EXPECT_EQ(engine.domain(x).min, 1);
  engine.refute(0);
  EXPECT_TRUE(engine.refuted());
}

// It counts the changes that it has read and that are still on the trail.
struct Counter : TrailReader {
  explicit Counter(Engine& engine) : engine(engine) { engine.readers().push_back(this); }
  bool catchUp() override {
    read = engine.now();
    return true;
  }
  void rewind(Time length) override { read = std::min(read, length); }

  Engine& engine;
  Time read = 0;
};

TEST(Engine, TellsItsReadersAndDropsTheTrailOfTheRoot) {
  Engine engine;
  Counter counter(engine);  // NOLINT(misc-const-correctness): the engine changes it
  const Var x = engine.addVariable(0, 9);
  engine.post({x, Rel::Ge, 1});
  ASSERT_TRUE(engine.propagate());
  EXPECT_EQ(engine.now(), 0);
  engine.decide({x, Rel::Ge, 2});
  EXPECT_EQ(counter.read, 0);
  ASSERT_TRUE(engine.propagate());
  EXPECT_EQ(counter.read, 1);
  engine.backtrack(0);
  EXPECT_EQ(counter.read, 0);
  EXPECT_EQ(engine.domain(x).min, 1);
}

}  // namespace
}  // namespace mini
