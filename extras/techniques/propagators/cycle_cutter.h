// x < y < x moves each bound by one for ever. Such a cycle is better found than walked. When a
// bound has moved many times with no decision in between, this follows its causes back, as Bellman
// and Ford's algorithm does for a negative cycle, and adds up the inequalities on the way so that
// the moving variables cancel (Fourier and Motzkin). Each sum is divided and rounded, which brings
// in divisibility (Chvátal and Gomory). It fails, or moves the bound in one step. It prunes nothing
// that propagation would not reach in the end, and an attempt is linear in the moves of the cycle.
#pragma once

#include "extras/techniques/learning/reasons.h"
#include "extras/techniques/propagators/linear_view.h"

namespace mini {

class CycleCutter : public Inferrer {
 public:
  static bool isNeededFor(const Engine& engine) {
    const auto isWideAndBusy = [&](Var x) {
      return engine.domain(x).capacity > kWideDomain && !engine.domain(x).listed() &&
             !engine.subscriptions(x).empty();
    };
    return any_of(std::views::iota(0, engine.variables()), isWideAndBusy);
  }

  CycleCutter(Reasons& reasons, vector<LinearSource> sources)  // by propagator
      : Inferrer(reasons, "cycle-cutter"), sources_(std::move(sources)),
        lastMoves_(2UL * engine().variables(), kNoMove) {
    engine().readers().push_back(this);
  }

  // One bound a call, so that the others can profit from it.
  bool catchUp() override {
    for (; next_ < engine().now(); ++next_) read(engine().trail()[next_]);
    std::erase_if(suspects_, [&](Index move) { return move >= moveCount_; });
    if (suspects_.empty()) return true;
    const Move move = moves_[suspects_.back()];
    suspects_.pop_back();
    return tally([&] { cutCycle(lastMoveOf(move.var, move.side)); });
  }

  void rewind(Time length) override { next_ = std::min(next_, length); }

  void explain(const Inference& inference, Reason& reason) override {
    ranges::copy(reasons_[inference.cause.hint], std::back_inserter(reason));
  }

  // A cycle through an element cannot be followed until its index is fixed. This is a decision on
  // the last such index, if it is still free.
  optional<Atom> advice() {
    const Var x = std::exchange(obstacle_, kNoVar);
    if (x == kNoVar || engine().domain(x).fixed()) return nullopt;
    return Atom{x, Rel::Eq, engine().domain(x).lo};
  }

 private:
  static constexpr int kFirstAttempt = 8;  // moves; each later attempt comes after twice as many
  static constexpr int kLaps = 3;
  static constexpr int kMostGeneralised = 30;
  static constexpr Index kLongestRootLog = 1'000'000;
  static constexpr Int128 kLargestCoeff = Int128{1} << 40;
  static constexpr Int128 kLargestLimit = Int128{1} << 80;
  static constexpr int kStepsPerTerm = 30;

  // The bound that gives a term its least value.
  static Rel sideOf(Int128 coeff) { return coeff > 0 ? Rel::Ge : Rel::Le; }

  static bool isTame(const LinearFact& fact) {
    const auto isSmall = [](const auto& term) { return magnitude(term.second) <= kLargestCoeff; };
    return magnitude(fact.limit) <= kLargestLimit && all_of(fact.terms, isSmall);
  }

  // Adds multiples of the two in which y cancels.
  static void eliminate(LinearFact& cut, const LinearFact& cause, Var y) {
    const Int128 own = magnitude(cut.terms[y]);
    const Int128 other = magnitude(cause.terms.at(y));
    const Int128 divisor = greatestCommonDivisor(own, other);
    cut.scale(other / divisor);
    cut.add(cause, own / divisor);
    divideOut(std::views::values(cut.terms), cut.limit);
  }

  static constexpr Index kNoMove = -1;

  // A propagator moved a bound of a wide variable. Moves go by their place in the log.
  struct Move {
    Var var;
    Rel side;
    int propagator;
    int count;       // of this bound's moves since the last decision
    Index previous;  // of this bound
  };

  void read(const Change& change) {
    const auto [x, rel, index] = change.atom;
    const int source = change.cause.source;
    if (source == Cause::kDecision || source == Cause::kRefutation || source == Cause::kFact) {
      if (engine().level() == 0 && moveCount_ > kLongestRootLog) forgetMoves();
      firstOfNode_ = moveCount_;
      suspects_.clear();
    } else if (change.cause.isPropagator() && change.atom.isBound() && 2L * x < ssize(lastMoves_)) {
      if (engine().domain(x).capacity > kWideDomain) log(change.atom, source);
    }
  }

  void log(Atom bound, int propagator) {
    Index& last = lastMoveOf(bound.var, bound.rel);
    firstOfNode_ = std::min(firstOfNode_, moveCount_);  // after a backjump
    const int count = last >= firstOfNode_ ? moves_[last].count + 1 : 1;
    moves_.resize(moveCount_);
    moves_.push_back({bound.var, bound.rel, propagator, count, last});
    engine().set(last, moveCount_);
    engine().set(moveCount_, moveCount_ + 1);
    if (count < kFirstAttempt || !std::has_single_bit(narrow<unsigned>(count))) return;
    suspects_.push_back(last);
  }

  void forgetMoves() {
    moveCount_ = 0;
    ranges::fill(lastMoves_, kNoMove);
  }

  Index& lastMoveOf(Var x, Rel side) { return lastMoves_[2 * x + (side == Rel::Le ? 1 : 0)]; }

  // It starts from the inequality behind that move, and goes back through the moves of the last few
  // laps of its bound.
  bool cutCycle(Index last) {
    const Var x = moves_[last].var;
    Index first = last;
    for (int lap = 0; lap < kLaps && first != kNoMove; ++lap) first = moves_[first].previous;
    optional<LinearFact> cut = causeOf(moves_[last]);
    for (Index move = last; cut && isTame(*cut);) {
      if (slackOf(*cut) < 0) return refute(*cut);
      tighten(x, *cut);
      move = latestMoveIn(*cut, move, x);
      if (move <= first) break;
      resolve(*cut, moves_[move]);
    }
    return true;
  }

  // Among the moves of the bounds that give the terms their least values.
  Index latestMoveIn(const LinearFact& cut, Index before, Var spared) {
    Index latest = kNoMove;
    for (const auto& [x, coeff] : cut.terms) {
      if (x == spared || 2L * x >= ssize(lastMoves_)) continue;
      Index move = lastMoveOf(x, sideOf(coeff));
      while (move >= before) move = moves_[move].previous;
      latest = std::max(latest, move);
    }
    return latest;
  }

  // Eliminates the variable of the move, if its cause is linear.
  void resolve(LinearFact& cut, const Move& move) {
    const optional<LinearFact> cause = causeOf(move);
    if (cause && cause->terms.empty()) cut = *cause;
    else if (cause) eliminate(cut, *cause, move.var);
  }

  // The inequality by which the bound moved; or one without terms, if that is false.
  optional<LinearFact> causeOf(const Move& move) {
    if (move.propagator >= ssize(sources_)) return nullopt;
    const LinearSource& mover = sources_[move.propagator];
    if (const auto* element = std::get_if<const Element*>(&mover)) {
      const Var index = (*element)->scope()[Element::kIndex];
      if (!engine().domain(index).fixed()) obstacle_ = index;
    }
    optional<LinearFact> tightest;
    for (LinearFact& fact : inequalitiesOf(mover, engine())) {
      divideOut(std::views::values(fact.terms), fact.limit);
      if (fact.terms.empty() && fact.limit < 0) return fact;
      const bool fits = fact.terms.contains(move.var) && sideOf(fact.terms[move.var]) != move.side;
      if (!fits || !isTame(fact)) continue;
      if (!tightest || slackOf(fact) < slackOf(*tightest)) tightest = fact;
    }
    return tightest;
  }

  // A reason with a wide variable in it might be met again for each of its values. So older bounds
  // are eliminated too, for as long as the inequality stays violated.
  bool refute(LinearFact cut) {
    Index move = moveCount_;
    for (int step = 0; step < kMostGeneralised; ++step) {
      move = latestMoveIn(cut, move, kNoVar);
      if (move == kNoMove) break;
      LinearFact next = cut;
      resolve(next, moves_[move]);
      if (isTame(next) && slackOf(next) < 0) cut = next;
    }
    return engine().fail(causeWith(hintFor(cut, kNoVar)));
  }

  // The inequality must not be violated.
  void tighten(Var x, const LinearFact& cut) {
    const Int128 slack = slackOf(cut);
    const Int128 coeff = cut.terms.contains(x) ? cut.terms.at(x) : 0;
    const Domain& d = engine().domain(x);
    if (slack >= magnitude(coeff) * d.width()) return;
    const auto room = static_cast<Value>(slack / coeff);
    engine().post(coeff > 0 ? engine().atMost(x, d.min + room) : engine().atLeast(x, d.max + room),
                  causeWith(hintFor(cut, x)));
  }

  Int128 slackOf(const LinearFact& fact) const {
    engine().work().add(kStepsPerTerm * (1 + fact.terms.size()));
    Int128 slack = fact.limit;
    for (const auto& [x, coeff] : fact.terms)
      slack -= coeff * (coeff > 0 ? engine().domain(x).min : engine().domain(x).max);
    return slack;
  }

  // Reasons are stored at once, because they would be costly to find again. None is needed at the
  // root.
  int hintFor(const LinearFact& cut, Var inferred) {
    Reason reason = cut.conditions;
    for (const auto& [x, coeff] : cut.terms) {
      const Domain& d = engine().domain(x);
      if (x != inferred) reason.push_back({x, sideOf(coeff), coeff > 0 ? d.lo : d.hi});
    }
    const int hint = narrow(reasonCount_);
    reasons_.resize(hint);
    reasons_.push_back(reason);
    if (engine().level() > 0) engine().set(reasonCount_, hint + 1);
    return hint;
  }

  vector<LinearSource> sources_;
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
