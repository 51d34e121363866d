// Clause learning as a way to handle a failure: add the clause that the analysis finds, and jump
// back to where it propagates. It never jumps past a refutation (Gebser, Kaufmann, Neumann and
// Schaub, 2007), so no solution is listed twice.
#pragma once

#include "extras/learning/analysis.h"
#include "search/mac.h"

namespace mini {

class Learner : public FailureHandler {
 public:
  explicit Learner(Engine& engine) : engine_(engine), analysis_(engine) {}

  span<const Atom> analyse() override {
    const uint64_t before = engine_.work().total();
    lesson_ = &analysis_.analyse();
    surcharge_ += (engine_.work().total() - before) / kCostlyAnalysis;
    return lesson_->involved;
  }

  void recover(Mac& mac) override {
    const int floor = engine_.deepestRefutation();
    if (lesson_->conflictLevel <= floor) return mac.refute(lesson_->conflictLevel);
    meanGlue_ += (lesson_->glue - meanGlue_) / kMemory;
    meanDepth_ += (engine_.level() - meanDepth_) / kMemory;
    mac.context().observer.onLearnt(lesson_->clause);
    mac.backtrack(std::max(lesson_->backjumpLevel, floor));
    engine_.clauses().addAsserting(lesson_->clause, lesson_->glue);
  }

  Analysis& analysis() { return analysis_; }
  double meanGlue() const { return meanGlue_; }
  double meanDepth() const { return meanDepth_; }

  // A conflict that is costly to analyse, as on a large table, counts as many towards a cutoff, so
  // that a run cannot hog the time. This is the total of those extra ones.
  uint64_t surcharge() const { return surcharge_; }

 private:
  static constexpr uint64_t kCostlyAnalysis = 200'000;
  static constexpr double kMemory = 256;  // of the means, in conflicts

  Engine& engine_;
  Analysis analysis_;
  const Lesson* lesson_ = nullptr;
  double meanGlue_ = 0;
  double meanDepth_ = 1;
  uint64_t surcharge_ = 0;
};

}  // namespace mini
