// Constraint weighting (the breakout method: Morris, AAAI 1993; ViolationLS: Davies, Didier and
// Perron, CPAIOR 2024). A step draws a violated constraint and makes the best of a few moves on its
// inputs, unless that raises the weighted violation. If none lowers it, the constraint's weight
// rises, which reshapes the landscape until some move does. Weights fade again. A cost that is no
// record counts as one more violation. When it has stalled, it starts afresh.
#pragma once

#include "extras/techniques/local_search/walk.h"

namespace mini {

class Weighting : public Walk {
 public:
  Weighting(Context& context, const Definitions& definitions, Budget& budget)
      : Walk(context, definitions, budget, true) {}

 private:
  static constexpr int kMovesPerStep = 10;
  static constexpr int kDeepestDefinition = 10;

  void step() override {
    restartIfStalled();
    const optional<int> violated = state().drawViolated(context().random());
    context().engine.work().add(Work::kPerNode);
    if (!violated) return;
    const Value before = state().weightedViolation();
    Value least = before;
    optional<Move> best;
    for (int i = 0; i < kMovesPerStep; ++i) {
      const Var x = drawCause(*violated);
      context().engine.work().add(Work::kPerChange);
      if (!definitions().isInput(x)) continue;
      const Move move = drawMove(x);
      if (move.value == values()[x]) continue;
      tryOut(move);
      if (state().weightedViolation() <= least) best = move;
      least = std::min(least, state().weightedViolation());
      state().undo();
    }
    if (best) tryOut(*best);
    state().keep();
    if (least < before) reward(*best);
    else raiseWeight(*violated);
  }

  // It has stalled if it has not come nearer to a record in nine tenths of all its steps.
  void restartIfStalled() {
    ++steps_;
    if (state().violation() < least_ || cost_ != context().incumbent.cost) {
      least_ = state().violation();
      cost_ = context().incumbent.cost;
      lastGain_ = steps_;
    }
    if (steps_ < kStall * (lastGain_ + definitions().inputs().size())) return;
    scramble();
    least_ = INT64_MAX;
  }

  // The time between two fadings is itself varied, since problems differ widely in what they need.
  void raiseWeight(int violated) {
    state().raiseWeight(violated);
    ++raises_;
    const uint64_t period = kShortestPeriod << (raises_ / kRaisesPerPeriod % kPeriods * 2);
    if (raises_ % period == 0) state().halveWeights();
  }

  // A variable on which the constraint depends; with luck, an input.
  Var drawCause(int violated) {
    Var x = drawFrom(violated);
    for (int depth = 0; depth < kDeepestDefinition && definitions().definerOf(x) >= 0; ++depth)
      x = drawFrom(definitions().definerOf(x));
    return x;
  }

  // Of an allDifferent, it prefers a variable that clashes.
  Var drawFrom(int number) {
    const vector<Var>& scope = definitions().scopeOf(number);
    Var x = scope[draw(ssize(scope))];
    if (context().problem.primitives[number].as<flat::AllDifferent>() == nullptr) return x;
    for (size_t i = 0; i < 2 * scope.size() && !state().clashes(number, x); ++i) {
      x = scope[draw(ssize(scope))];
      context().engine.work().add(Work::kPerCall);
    }
    return x;
  }

  static constexpr uint64_t kShortestPeriod = 16;
  static constexpr uint64_t kPeriods = 4;  // each four times the one before
  static constexpr uint64_t kRaisesPerPeriod = 4096;

  static constexpr uint64_t kStall = 10;

  uint64_t raises_ = 0;
  uint64_t steps_ = 0;
  uint64_t lastGain_ = 0;
  Value least_ = INT64_MAX;  // violation, since the last fresh start or record
  Value cost_ = 0;           // of that record
};

}  // namespace mini
