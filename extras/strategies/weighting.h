// Constraint weighting (the breakout method: Morris, AAAI 1993; ViolationLS: Davies, Didier and
// Perron, CPAIOR 2024). A step draws a violated constraint and makes the best of a few moves on its
// inputs, unless that raises the weighted violation. If none lowers it, the constraint's weight
// rises, which reshapes the landscape until some move does. Weights fade again. A cost that is no
// record counts as one more violation.
#pragma once

#include "extras/strategies/local_search.h"

namespace mini {

class Weighting : public LocalSearch {
 public:
  Weighting(Toolbox& toolbox, const Recipe& recipe) : LocalSearch(toolbox, recipe) {
    const vector<Term>& objective = context().problem.objective;
    for (const Term term : objective)
      usualCoeff_ += std::abs(real(term.coeff)) / real(objective.size());
  }

  // Without a cost, it is worth the more, the nearer it has come to a solution, and the more
  // recently. With one, the portfolio can see how it fares.
  double promise() const override {
    if (context().problem.hasCost()) return 1;
    const double freshness = std::max(std::sqrt(real(nearestStep_) / real(steps_)),
                                      kLeastFreshness);
    return std::clamp(freshness * kNear / real(leastViolation_), kLeastPromise, kMostPromise);
  }

 private:
  static constexpr double kNear = 8;  // a violation
  static constexpr double kLeastFreshness = 0.1;
  static constexpr double kLeastPromise = 0.2;
  static constexpr double kMostPromise = 2;
  static constexpr int kMovesPerStep = 10;
  static constexpr int kDeepestDefinition = 10;

  double energy() {
    const Value excess = state().cost() < record() ? 0 : state().cost() - record() + 1;
    return real(state().weightedViolation()) + costWeight_ * real(excess);
  }

  void step() override {
    const optional<int> violated = state().drawViolated(context().random());
    const double before = energy();
    double least = before;
    optional<Move> best;
    for (int i = 0; i < kMovesPerStep; ++i) {
      const Var x = drawInput(violated);
      context().engine.work().add(Work::kPerChange);
      if (x == kNoVar) continue;
      const Move move = moveOf(x, drawValue(x));
      tryOut(move);
      if (energy() <= least) best = move;
      least = std::min(least, energy());
      state().undo();
    }
    if (best) tryOut(*best);
    state().keep();
    noteViolation();
    if (least >= before) raiseWeight(violated);
  }

  void noteViolation() {
    ++steps_;
    if (state().violation() >= leastViolation_) return;
    leastViolation_ = std::max<Value>(state().violation(), 1);
    nearestStep_ = steps_;
  }

  // The time between two fadings is itself varied, since problems differ widely in what they need.
  void raiseWeight(optional<int> violated) {
    if (violated) state().raiseWeight(*violated);
    else if (usualCoeff_ > 0) costWeight_ += 1 / usualCoeff_;
    ++raises_;
    const uint64_t period = kShortestPeriod << (raises_ / kRaisesPerPeriod % kPeriods * 2);
    if (raises_ % period != 0) return;
    state().halveWeights();
    costWeight_ /= 2;
  }

  // One on which the constraint, or else the objective, depends; or kNoVar, by bad luck.
  Var drawInput(optional<int> violated) {
    const vector<Term>& objective = context().problem.objective;
    if (!violated && objective.empty()) return kNoVar;
    Var x = violated ? drawFrom(*violated) : objective[draw(ssize(objective))].var;
    for (int depth = 0; depth < kDeepestDefinition && definitions().definerOf(x) >= 0; ++depth)
      x = drawFrom(definitions().definerOf(x));
    return definitions().isInput(x) ? x : kNoVar;
  }

  // Of an allDifferent, it prefers a variable that clashes.
  Var drawFrom(int number) {
    const Primitive& p = context().problem.primitives[number];
    if (p.vars.empty()) return p.tests[draw(ssize(p.tests))].var;
    Var x = p.vars[draw(ssize(p.vars))];
    if (p.kind != Primitive::Kind::AllDifferent) return x;
    for (size_t i = 0; i < 2 * p.vars.size() && !state().clashes(number, x); ++i) {
      x = p.vars[draw(ssize(p.vars))];
      context().engine.work().add(Work::kPerCall);
    }
    return x;
  }

  static constexpr uint64_t kShortestPeriod = 16;
  static constexpr uint64_t kPeriods = 4;  // each four times the one before
  static constexpr uint64_t kRaisesPerPeriod = 4096;

  double usualCoeff_ = 0;
  double costWeight_ = 0;
  uint64_t raises_ = 0;
  uint64_t steps_ = 1;
  Value leastViolation_ = INT64_MAX;
  uint64_t nearestStep_ = 1;  // that reached it
};

}  // namespace mini
