// Tabu search (Glover, 1986; with the random tenure of Taillard, 1991). A step tries every move, or
// a sample of them, and makes the best, even if it is a setback. For a while, a variable may then
// not return to its old value, unless that gives the best energy yet. When it has long found no
// better one, it starts afresh. A step costs one evaluation for each move.
#pragma once

#include "extras/techniques/local_search/walk.h"

namespace mini {

class Tabu : public Walk {
 public:
  Tabu(Context& context, const Definitions& definitions, Budget& budget)
      : Walk(context, definitions, budget, false) {
    for (const Var x : definitions.inputs()) {
      const IntSet& domain = context.problem.domains[x];
      for (const Value v : domain.values(kMostMoves + 1 - ssize(moves_)))
        moves_.push_back({x, v, x});
    }
    if (ssize(moves_) > kMostMoves) moves_.clear();
  }

 private:
  static constexpr Value kMostMoves = 1000;  // with more, each step draws a sample
  static constexpr int kSample = 100;
  static constexpr uint64_t kPatience = 20;  // in steps, for each input
  static constexpr size_t kSlots = 1 << 16;

  void step() override {
    ++steps_;
    best_.reset();
    tried_ = 0;
    for (const Move& move : moves_)
      if (move.value != values()[move.x]) consider(moveOf(move.x, move.value, move.x));
    for (int i = 0; i < kSample && moves_.empty(); ++i) consider(drawMove(drawInput()));
    context().engine.work().add(Work::kPerNode + moves_.size());
    if (best_) make(*best_);
    adjustPrice(tried_);
    if (steps_ - lastGain_ <= kPatience * definitions().inputs().size()) return;
    scramble();
    lowest_ = HUGE_VAL;
    lastGain_ = steps_;
  }

  // A swap is listed under both its variables, and is tried under the first.
  void consider(const Move& move) {
    const Var x = move.x;
    const Value value = move.value;
    const Value old = values()[x];
    if (value == old) return;
    const bool swaps = values()[move.partner] == value;
    if (swaps && move.partner < x && !moves_.empty()) return;
    const bool isTabu = until(x, value) > steps_ && (!swaps || until(move.partner, old) > steps_);
    tryOut(move);
    ++tried_;
    const double after = energy();
    const bool aspires = state().violation() == 0 && after < lowest_;
    state().undo();
    if ((isTabu && !aspires) || (best_ && after > bestEnergy_)) return;
    ties_ = best_ && after == bestEnergy_ ? ties_ + 1 : 1;
    if (draw(ties_) == 0) best_ = move;
    bestEnergy_ = after;
  }

  void make(const Move& move) {
    const Index longest = std::min<Index>(ssize(definitions().inputs()), kSample) / 2 + 1;
    for (const Var y : {move.x, move.partner}) until(y, values()[y]) = steps_ + 2 + draw(longest);
    tryOut(move);
    reward(move);
    state().keep();
    if (state().violation() > 0 || energy() >= lowest_) return;
    lowest_ = energy();
    lastGain_ = steps_;
  }

  // Pairs that share a slot are tabu together, which does no harm.
  uint64_t& until(Var x, Value v) { return untils_[(x * uint64_t{kMostMoves + 1} + v) % kSlots]; }

  vector<Move> moves_;
  vector<uint64_t> untils_ = vector<uint64_t>(kSlots);
  uint64_t steps_ = 0;
  uint64_t lastGain_ = 0;
  double lowest_ = HUGE_VAL;  // of a solution, since the last fresh start

  // Within a step.
  optional<Move> best_;
  double bestEnergy_ = 0;
  Index ties_ = 0;
  int tried_ = 0;
};

}  // namespace mini
