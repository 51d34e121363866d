#include <gtest/gtest.h>

#include "model/checker.h"
#include "model/interval.h"
#include "tests/support/generator.h"

namespace mini::test {
namespace {

TEST(IntSet, MergesIntersectsAndComplements) {
  const IntSet set(vector<Range>{{7, 9}, {1, 2}, {3, 4}, {8, 8}});
  EXPECT_EQ(set.ranges(), (vector<Range>{{1, 4}, {7, 9}}));
  EXPECT_EQ(set.size(), 7);
  EXPECT_EQ((~set & IntSet(0, 10)).values(), (vector<Value>{0, 5, 6, 10}));
}

TEST(Table, KeepsItsCellsWhenOneNeedsMoreBits) {
  Table table(2, true);
  table.add(std::array<Value, 2>{-3, Table::kStar});
  table.add(std::array<Value, 2>{100'000, 1});
  EXPECT_TRUE(table.admits(std::array<Value, 2>{-3, 77}));
  EXPECT_TRUE(table.admits(std::array<Value, 2>{100'000, 1}));
  EXPECT_FALSE(table.admits(std::array<Value, 2>{100'000, 2}));
}

void expectImageHoldsAllResults(Op op, Range a, Range b) {
  const Range image = interval::image(op, std::array{a, b});
  for (Value x = a.lo; x <= a.hi; ++x) {
    for (Value y = b.lo; y <= b.hi; ++y) {
      const optional<Value> result = Evaluator()(Expr(op, {x, y}), {});
      const bool inside = !result || (image.lo <= *result && *result <= image.hi);
      EXPECT_TRUE(inside) << operatorOf(op).name << "(" << x << "," << y << ")";
    }
  }
}

TEST(Interval, AnImageHoldsWhateverTheCheckerComputes) {
  Generator g(0);
  for (int i = 0; i < 2000; ++i) {
    const Op op = g.any<Op>(
        {Op::Sub, Op::Mul, Op::Div, Op::Mod, Op::Pow, Op::Dist, Op::Max, Op::Lt});
    const Value a = g.between(-7, 7);
    const Value b = g.between(-7, 7);
    expectImageHoldsAllResults(op, {a, a + g.between(0, 4)}, {b, b + g.between(0, 4)});
  }
}

}  // namespace
}  // namespace mini::test
