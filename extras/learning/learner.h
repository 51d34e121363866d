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
    lastBounds_.resize(engine_.variables());
    for (const Atom atom : lesson_->involved)
      if (atom.isBound()) lastBounds_[atom.var] = atom;
    return lesson_->involved;
  }

  void recover(Mac& mac) override {
    const int floor = engine_.deepestRefutation();
    if (lesson_->conflictLevel <= floor) return mac.refute(lesson_->conflictLevel);
    updateMeans(lesson_->glue);
    mac.context().observer.onLearnt(lesson_->clause);
    if (lesson_->glue <= kSharedGlue) offer(lesson_->clause);
    mac.backtrack(std::max(lesson_->backjumpLevel, floor));
    engine_.clauses().addAsserting(lesson_->clause, lesson_->glue);
  }

  // The last bound on x that took part in a conflict, if it is open.
  optional<Atom> lastBoundOf(Var x) const {
    if (x >= ssize(lastBounds_) || lastBounds_[x].var != x || !engine_.isOpen(lastBounds_[x]))
      return nullopt;
    return lastBounds_[x];
  }

  // For other threads.
  void keepShortClauses() { sharing_ = true; }
  void offer(const vector<Atom>& clause) {
    if (sharing_ && clause.size() <= kLongestShared) shortClauses_.push_back(clause);
  }
  vector<vector<Atom>> takeShortClauses() { return std::exchange(shortClauses_, {}); }

  Analysis& analysis() { return analysis_; }
  double meanGlue() const { return meanGlue_; }
  bool isGettingWorse() const { return recentGlue_ > kWorse * usualGlue_; }
  double meanDepth() const { return meanDepth_; }

  // A conflict that is costly to analyse, as on a large table, counts as many towards a cutoff, so
  // that a run cannot hog the time. This is the total of those extra ones.
  uint64_t surcharge() const { return surcharge_; }

 private:
  static constexpr uint64_t kCostlyAnalysis = 200'000;
  static constexpr int kSharedGlue = 6;
  static constexpr size_t kLongestShared = 30;
  static constexpr double kWorse = 1.1;
  static constexpr double kShortMemory = 32;
  static constexpr double kLongMemory = 20000;
  static constexpr double kMemory = 256;  // of the means, in conflicts

  void updateMeans(int glue) {
    ++lessons_;
    meanGlue_ += (glue - meanGlue_) / kMemory;
    recentGlue_ += (glue - recentGlue_) / kShortMemory;
    usualGlue_ += (glue - usualGlue_) / std::min(real(lessons_), kLongMemory);
    meanDepth_ += (engine_.level() - meanDepth_) / kMemory;
  }

  Engine& engine_;
  Analysis analysis_;
  const Lesson* lesson_ = nullptr;
  vector<Atom> lastBounds_;  // by variable
  double meanGlue_ = 0;
  double recentGlue_ = 0;
  double usualGlue_ = 0;
  uint64_t lessons_ = 0;
  bool sharing_ = false;
  vector<vector<Atom>> shortClauses_;
  double meanDepth_ = 1;
  uint64_t surcharge_ = 0;
};

}  // namespace mini
