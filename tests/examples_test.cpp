// The worked examples of docs/extending.md, compiled as they stand but for the name of main.
#include <gtest/gtest.h>

#define main countSchedules
#include "examples/propagator.cpp"
#undef main
#define main compareHeuristics
#include "examples/heuristic.cpp"
#undef main

TEST(Examples, TheNewPropagatorCountsItsSchedules) {
  testing::internal::CaptureStdout();
  countSchedules();
  EXPECT_EQ(testing::internal::GetCapturedStdout(), "20 schedules\n");
}

TEST(Examples, TheNewHeuristicFailsLessOften) {
  testing::internal::CaptureStdout();
  compareHeuristics(1, nullptr);
  EXPECT_EQ(testing::internal::GetCapturedStdout(), "lex: 38 conflicts\nmiddle-out: 7 conflicts\n");
}
