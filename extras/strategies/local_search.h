#pragma once

#include "extras/strategies/assignment.h"
#include "extras/strategies/searcher.h"

namespace mini {

// What the local searches share. A move gives an input a new value, and may swap it with another.
// They prove nothing: what they find is only a proposal, which the engine then propagates. The
// problem must have inputs.
class LocalSearch : public Arm {
 public:
  void takeTurn() final;

 protected:
  struct Move {
    Var x;
    Value value;
    Var partner;  // if it has that value, it gets x's
  };

  LocalSearch(Toolbox& toolbox, const Recipe& recipe);

  virtual void step() = 0;

  Index draw(Index choices) {
    return static_cast<Index>(Int128{context_.random()} * choices >> 64);
  }
  Value drawValue(Var x);
  Move moveOf(Var x, Value value);
  void tryOut(const Move& move);  // then the state must keep it, or undo it

  Context& context() const { return context_; }
  const Definitions& definitions() const { return definitions_; }
  Assignment& state() { return state_; }
  Value record() const { return record_; }  // the cost to beat, as the state counts it

 private:
  vector<Value> firstValues();

  Toolbox& toolbox_;
  Context& context_;
  const Definitions& definitions_;
  Searcher searcher_;
  Assignment state_;
  Value record_ = 0;
};

}  // namespace mini
