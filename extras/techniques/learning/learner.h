// Clause learning as a way to handle a failure: add the clause that the analysis finds, and jump
// back to where it propagates. It never jumps past a refutation (Gebser, Kaufmann, Neumann and
// Schaub, 2007), so no solution is listed twice.
#pragma once

#include "extras/techniques/context.h"

namespace mini {

class Learner : public FailureHandler {
 public:
  // Is given the best clauses, for other threads.
  using Share = std::function<void(const vector<Atom>&)>;

  Learner(Context& context, Share share)
      : context_(context), engine_(context.engine), history_(context.learning.history),
        clauses_(context.learning.clauses), analysis_(context.learning.analysis),
        share_(std::move(share)) {}

  span<const Atom> analyse() override {
    lesson_ = &analysis_.analyse();
    lastBounds_.resize(engine_.variables());
    for (const Atom atom : lesson_->involved)
      if (atom.isBound()) lastBounds_[atom.var] = atom;
    return lesson_->involved;
  }

  void recover(Mac& mac) override {
    const int floor = history_.deepestRefutation();
    if (lesson_->conflictLevel <= floor) return mac.refute(lesson_->conflictLevel);
    updateMeans(lesson_->glue());
    context_.narrator->onLearnt(lesson_->clause);
    if (lesson_->glue() <= kSharedGlue) share_(lesson_->clause);
    mac.backtrack(std::max(lesson_->backjumpLevel, floor));
    clauses_.addAsserting(lesson_->clause, lesson_->glue());
  }

  // The last bound on x that took part in a conflict, if it is open.
  optional<Atom> lastBoundOf(Var x) const {
    if (x < 0 || x >= ssize(lastBounds_) || lastBounds_[x].var != x ||
        !engine_.isOpen(lastBounds_[x]))
      return nullopt;
    return lastBounds_[x];
  }

  bool isGettingWorse() const { return recentGlue_ > kWorse * usualGlue_; }

 private:
  static constexpr int kSharedGlue = 6;
  static constexpr double kWorse = 1.1;
  static constexpr double kShortMemory = 32;
  static constexpr double kLongMemory = 20000;

  void updateMeans(int glue) {
    ++lessons_;
    recentGlue_ += (glue - recentGlue_) / kShortMemory;
    usualGlue_ += (glue - usualGlue_) / std::min(real(lessons_), kLongMemory);
  }

  Context& context_;
  Engine& engine_;
  History& history_;
  Clauses& clauses_;
  Analysis& analysis_;
  Share share_;
  const Lesson* lesson_ = nullptr;
  vector<Atom> lastBounds_;  // by variable
  double recentGlue_ = 0;
  double usualGlue_ = 0;
  uint64_t lessons_ = 0;
};

}  // namespace mini
