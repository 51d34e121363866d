// Constraint weighting (the breakout method: Morris, AAAI 1993; ViolationLS: Davies, Didier and
// Perron, CPAIOR 2024). A step draws a violated constraint and makes the best of a few moves on its
// inputs, if that lowers the weighted violation. If none does, the constraint's weight rises, which
// reshapes the landscape until some move will. A cost that is no record counts as one more
// violation.
#pragma once

#include "extras/strategies/local_search.h"
double P(const char* n, double d);

namespace mini {

class Weighting : public LocalSearch {
 public:
  Weighting(Toolbox& toolbox, const Recipe& recipe) : LocalSearch(toolbox, recipe) {}

 private:
  const int kMovesPerStep = P("MV", 12);
  const int kDecay = P("DEC", 0);
  const int kSide = P("SIDE", 1);
  const int kAll = P("ALL", 0);

  double energy() {
    const Value excess = state().cost() < record() ? 0 : state().cost() - record() + 1;
    return real(state().weightedViolation()) + costWeight_ * real(excess);
  }

  void step() override {
    const optional<int> violated = state().drawViolated(context().random());
    double least = energy();
    const double before = least;
    optional<Move> best;
    for (int i = 0; i < kMovesPerStep; ++i) {
      const Var x = drawInput(violated);
      if (x == kNoVar) continue;
      const Move move = moveOf(x, drawValue(x));
      tryOut(move);
      if (kSide ? energy() <= least : energy() < least) best = move;
      least = std::min(least, energy());
      state().undo();
    }
    if (best) tryOut(*best);
    state().keep();
    context().engine.work().add(20);
    if (least < before) return;
    if (violated) state().raiseWeight(*violated);
    else costWeight_ += unit();
    if (kDecay && ++raises_ % kDecay == 0) {
      state().halveWeights();
      costWeight_ *= 0.5;
    }
  }

  double unit() {
    if (unit_ == 0)
      for (const Term t : context().problem.objective)
        unit_ += std::abs(real(t.coeff)) / real(context().problem.objective.size());
    return 1 / std::max(unit_, 1.0);
  }

  // One on which the constraint, or else the objective, depends.
  Var drawInput(optional<int> violated) {
    const Problem& problem = context().problem;
    if (!violated && problem.objective.empty()) return kNoVar;
    Var x = violated ? drawFrom(*violated) : problem.objective[draw(ssize(problem.objective))].var;
    for (int depth = 0; depth < 10 && x != kNoVar && definitions().definerOf(x) >= 0; ++depth)
      x = drawFrom(definitions().definerOf(x));
    return x != kNoVar && definitions().isInput(x) ? x : kNoVar;
  }

  Var drawFrom(int number) {
    const Primitive& p = context().problem.primitives[number];
    if (p.vars.empty()) return p.tests.empty() ? kNoVar : p.tests[draw(ssize(p.tests))].var;
    Var x = p.vars[draw(ssize(p.vars))];
    for (size_t i = 0; p.kind == Primitive::Kind::AllDifferent && i < 2 * p.vars.size() &&
                       !state().clashes(number, x);
         ++i)
      x = p.vars[draw(ssize(p.vars))];
    return x;
  }

  double costWeight_ = 0;
  double unit_ = 0;
  uint64_t raises_ = 0;
};

}  // namespace mini
