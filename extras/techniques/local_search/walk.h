#pragma once

#include "extras/techniques/context.h"
#include "extras/techniques/local_search/assignment.h"
#include "extras/techniques/local_search/roulette.h"

namespace mini {

// What the local searches share: their moves. The kinds of move that have lately paid are drawn
// more often. The problem must have inputs.
class Walk {
 public:
  virtual ~Walk() = default;

  void moveTo(const vector<Index>& indices);  // by variable; -1 leaves one as it is
  void aimBelowIncumbent();
  bool stepToRecord();  // true if it then stands on a solution, better than any before
  const vector<Value>& values() const { return state_.values(); }
  Value violation() const { return state_.violation(); }

 protected:
  enum Kind : std::uint8_t {
    kChange,   // x gets a new value; within an allDifferent, whoever had it gets x's
    kSwap,     // x and its partner trade values
    kReverse,  // the values from x to its partner, in order of declaration, are turned round
    kRotate,   // x's value goes to the partner, and those in between close the gap
    kKinds,
  };
  struct Move {
    Var x;
    Value value;
    Var partner;       // if it has that value, it gets x's
    Value length = 0;  // on a tour: see redirect()
    Kind kind = kChange;

    bool rearranges() const { return kind == kReverse || kind == kRotate; }
  };

  // It starts from the best solution, if there is one. See Assignment for `limitsCost`.
  Walk(Context& context, const Definitions& definitions, Budget& budget, bool limitsCost);

  virtual void step() = 0;

  Index draw(Index choices) {
    return static_cast<Index>(Int128{context_.random()} * choices >> 64);
  }
  Var drawInput() { return definitions_.inputs()[draw(ssize(definitions_.inputs()))]; }
  Move drawMove(Var x);
  Move moveOf(Var x, Value value, Var partner);
  void tryOut(const Move& move);  // then the state must keep it, or undo it
  void reward(const Move& move) { kinds_.reward(move.kind); }  // it has been a gain
  void scramble();                                             // starts afresh, somewhere else

  // The cost, and the violation at a price that rises while any remains (Glover, 1977).
  double energy() const { return real(state_.cost()) + price_ * real(state_.violation()); }
  void adjustPrice(double moves);

  Context& context() const { return context_; }
  const Definitions& definitions() const { return definitions_; }
  Assignment& state() { return state_; }

 private:
  void setRecord(Value cost);
  Index drawDistance(Index most);
  Value drawValue(Var x);
  Var drawNear(Var x);  // in order of declaration
  void exchange(const Move& move);
  void rearrange(const Move& move);
  void moveOnTour(const Move& move);

  Context& context_;
  const Definitions& definitions_;
  Assignment state_;
  vector<vector<Value>> byPrice_;
  vector<int> circuits_;  // by variable: a primitive of which it is a successor, or -1
  Roulette kinds_ = Roulette(kKinds);
  vector<Value> run_;  // the values that are being rearranged
  bool limitsCost_;
  Value record_ = INT64_MAX;
  double price_ = 1;
};

}  // namespace mini
