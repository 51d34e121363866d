#pragma once

#include "extras/local_search/assignment.h"
#include "search/context.h"

namespace mini {

// What the local searches share. A move gives an input a new value, and may swap it with another.
// The problem must have inputs.
class Walk {
 public:
  virtual ~Walk() = default;

  void aimBelowIncumbent();
  bool stepToRecord();  // true if it then stands on a solution, better than any before
  const vector<Value>& values() const { return state_.values(); }
  Value leastViolation() const { return leastViolation_; }

 protected:
  struct Move {
    Var x;
    Value value;
    Var partner;       // if it has that value, it gets x's
    Value length = 0;  // on a tour: see redirect()
  };

  // It starts from the best solution, if there is one. See Assignment for `limitsCost`.
  Walk(Context& context, const Definitions& definitions, bool limitsCost);

  virtual void step() = 0;

  Index draw(Index choices) {
    return static_cast<Index>(Int128{context_.random()} * choices >> 64);
  }
  Var drawInput() { return definitions_.inputs()[draw(ssize(definitions_.inputs()))]; }
  Value drawValue(Var x);
  Move moveOf(Var x, Value value, Var partner);
  void tryOut(const Move& move);  // then the state must keep it, or undo it
  void scramble();                // starts afresh, somewhere else

  // The cost, and the violation at a price that rises while any remains (Glover, 1977).
  double energy() const { return real(state_.cost()) + price_ * real(state_.violation()); }
  void adjustPrice(double moves);

  Context& context() const { return context_; }
  const Definitions& definitions() const { return definitions_; }
  Assignment& state() { return state_; }

 private:
  void setRecord(Value cost);
  void moveOnTour(const Move& move);

  Context& context_;
  const Definitions& definitions_;
  Assignment state_;
  vector<vector<Value>> byPrice_;
  vector<int> circuits_;  // by variable: a primitive of which it is a successor, or -1
  bool limitsCost_;
  Value record_ = INT64_MAX;
  Value leastViolation_ = INT64_MAX;
  double price_ = 1;
};

}  // namespace mini
