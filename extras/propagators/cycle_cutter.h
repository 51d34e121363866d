// x < y < x moves each bound by one for ever. Such a cycle is better found than walked. When a
// bound has moved many times with no decision in between, this follows its causes back, as Bellman
// and Ford's algorithm does for a negative cycle, and adds up the inequalities on the way so that
// the moving variables cancel (Fourier and Motzkin). Each sum is divided and rounded, which brings
// in divisibility (Chvátal and Gomory). It fails, or moves the bound in one step. It prunes nothing
// that propagation would not reach in the end, and an attempt is linear in the moves of the cycle.
#pragma once

#include "extras/learning/inferrer.h"
#include "extras/propagators/linear_view.h"

namespace mini {

// An attachment of the engine.
class CycleCutter : public Inferrer {
 public:
  static bool isNeededFor(const Engine& engine);
  explicit CycleCutter(Engine& engine);

  bool catchUp() override;
  void rewind(Time length) override { next_ = std::min(next_, length); }
  void explain(const Inference& inference, Reason& reason) override;

  // A cycle through an element cannot be followed until its index is fixed. This is a decision on
  // the last such index, if it is still free.
  optional<Atom> advice();

 private:
  static constexpr Index kNoMove = -1;

  // A propagator moved a bound of a wide variable. Moves go by their place in the log.
  struct Move {
    Var var;
    Rel side;
    int propagator;
    int count;       // of this bound's moves since the last decision
    Index previous;  // of this bound
  };

  void read(const Change& change);
  void log(Atom bound, int propagator);
  void forgetMoves();
  Index& lastMoveOf(Var x, Rel side) { return lastMoves_[2 * x + (side == Rel::Le ? 1 : 0)]; }
  bool cutCycle(Index last);
  Index latestMoveIn(const LinearFact& cut, Index before, Var spared);
  void resolve(LinearFact& cut, const Move& move);
  optional<LinearFact> causeOf(const Move& move);
  bool refute(LinearFact cut);
  void tighten(Var x, const LinearFact& cut);
  Int128 slackOf(const LinearFact& fact) const;
  int hintFor(const LinearFact& cut, Var inferred);

  Time next_ = 0;            // on the trail
  vector<Move> moves_;       // the log: those of this branch, and the last ones of the root
  Index moveCount_ = 0;      // how much of the log is valid
  Index firstOfNode_ = 0;    // the first move after the last decision
  vector<Index> lastMoves_;  // two for each variable
  vector<Index> suspects_;   // moves that call for an attempt
  Var obstacle_ = kNoVar;
  vector<Reason> reasons_;
  Index reasonCount_ = 0;  // of those, how many belong to this branch
};

}  // namespace mini
