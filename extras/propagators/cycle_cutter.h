// x < y < x moves each bound by one for ever. Such a cycle is better found than walked. When a
// bound has moved many times with no decision in between, this follows its causes back, as Bellman
// and Ford's algorithm does for a negative cycle, and adds up the inequalities on the way so that
// the moving variables cancel (Fourier and Motzkin). The sum fails, or moves the bound in one step.
// Where the steps come from rounding, congruences do that instead. It prunes nothing that
// propagation would not reach in the end, and an attempt is linear in the constraints of the cycle.
#pragma once

#include "engine/propagator.h"
#include "extras/propagators/congruences.h"

namespace mini {

// It has no scope, and listens to every change instead, since it needs their causes.
class CycleCutter : public Propagator, private ChangeListener {
 public:
  static bool isNeededFor(const Engine& engine);
  CycleCutter(Engine& engine, const Problem& problem);

  bool propagate() override;
  void explain(const Inference& inference, Reason& reason) override;

  // A cycle through an element cannot be followed until its index is fixed. This is a decision on
  // the last such index, if it is still free.
  optional<Atom> advice();

 private:
  // The last move of one bound.
  struct Move {
    uint64_t time = 0;  // on a clock of moves
    uint64_t previousTime = 0;
    int count = 0;  // since the last decision
    int propagator = 0;
  };

  void onChange(Atom atom, Cause cause) override;
  Move& moveOf(Var x, Rel side);
  bool cutCycle(Var x, Rel side);
  optional<LinearFact> causeOf(Var x, Rel side);
  Int128 slackOf(const LinearFact& fact) const;
  bool eliminateLatest(LinearFact& cut, std::set<Var>& done, uint64_t since);
  bool refute(LinearFact cut);
  Reason reasonOf(const LinearFact& cut, Var inferred) const;
  void narrow(Var x, const LinearFact& cut);
  bool roundBounds(Var x, Index widest);
  int hintFor(const Reason& reason);

  ChangeListener* nextListener_;
  Congruences congruences_;
  vector<Move> moves_;  // two for each variable
  uint64_t clock_ = 0;
  uint64_t lastDecision_ = 0;
  vector<pair<Var, Rel>> creeping_;
  Var obstacle_ = kNoVar;
  vector<Reason> reasons_;
  Index reasonCount_ = 0;  // of those, how many belong to this branch
};

}  // namespace mini
