#include "extras/propagators/cycle_cutter.h"

#include "propagators/element.h"

namespace mini {
namespace {

constexpr int kFirstAttempt = 8;  // moves; each later attempt comes after twice as many
constexpr int kLaps = 3;
constexpr int kMostGeneralised = 30;
constexpr Index kLongestRootLog = 1'000'000;
constexpr Int128 kLargestCoeff = Int128{1} << 40;
constexpr Int128 kLargestLimit = Int128{1} << 80;
constexpr int kStepsPerTerm = 30;

// The bound that gives a term its least value.
Rel sideOf(Int128 coeff) { return coeff > 0 ? Rel::Ge : Rel::Le; }

bool isTame(const LinearFact& fact) {
  const auto isSmall = [](const auto& term) { return magnitude(term.second) <= kLargestCoeff; };
  return magnitude(fact.limit) <= kLargestLimit && all_of(fact.terms, isSmall);
}

// Rounding the limit down is what makes 2x - 2y <= 1 as strong as x - y <= 0.
void divideOut(LinearFact& fact) {
  Int128 divisor = 0;
  for (const auto& [x, coeff] : fact.terms) divisor = greatestCommonDivisor(divisor, coeff);
  if (divisor <= 1) return;
  for (auto& [x, coeff] : fact.terms) coeff /= divisor;
  fact.limit = floorDivide(fact.limit, divisor);
}

// Adds multiples of the two in which y cancels.
void eliminate(LinearFact& cut, const LinearFact& cause, Var y) {
  const Int128 own = magnitude(cut.terms[y]);
  const Int128 other = magnitude(cause.terms.at(y));
  const Int128 divisor = greatestCommonDivisor(own, other);
  cut.scale(other / divisor);
  cut.add(cause, own / divisor);
  divideOut(cut);
}

}  // namespace

bool CycleCutter::isNeededFor(const Engine& engine) {
  const auto isWideAndBusy = [&](Var x) {
    return engine.domain(x).capacity > kWideDomain && !engine.domain(x).listed() &&
           !engine.subscriptions(x).empty();
  };
  return any_of(std::views::iota(0, engine.variables()), isWideAndBusy);
}

CycleCutter::CycleCutter(Engine& engine)
    : Inferrer(engine, "cycle-cutter"), lastMoves_(2UL * engine.variables(), kNoMove) {
  engine.readers().push_back(this);
}

void CycleCutter::read(const Change& change) {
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

void CycleCutter::log(Atom bound, int propagator) {
  Index& last = lastMoveOf(bound.var, bound.rel);
  firstOfNode_ = std::min(firstOfNode_, moveCount_);  // after a backjump
  const int count = last >= firstOfNode_ ? moves_[last].count + 1 : 1;
  moves_.resize(moveCount_);
  moves_.push_back({bound.var, bound.rel, propagator, count, last});
  engine().set(last, moveCount_);
  engine().set(moveCount_, moveCount_ + 1);
  if (count < kFirstAttempt || !std::has_single_bit(static_cast<unsigned>(count))) return;
  suspects_.push_back(last);
}

void CycleCutter::forgetMoves() {
  moveCount_ = 0;
  ranges::fill(lastMoves_, kNoMove);
}

// One bound a call, so that the others can profit from it.
bool CycleCutter::catchUp() {
  for (; next_ < engine().now(); ++next_) read(engine().trail()[next_]);
  std::erase_if(suspects_, [&](Index move) { return move >= moveCount_; });
  if (suspects_.empty()) return true;
  const Move move = moves_[suspects_.back()];
  suspects_.pop_back();
  return tally([&] { cutCycle(lastMoveOf(move.var, move.side)); });
}

// It starts from the inequality behind that move, and goes back through the moves of the last few
// laps of its bound.
bool CycleCutter::cutCycle(Index last) {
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
Index CycleCutter::latestMoveIn(const LinearFact& cut, Index before, Var spared) {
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
void CycleCutter::resolve(LinearFact& cut, const Move& move) {
  const optional<LinearFact> cause = causeOf(move);
  if (cause && cause->terms.empty()) cut = *cause;
  else if (cause) eliminate(cut, *cause, move.var);
}

// The inequality by which the bound moved; or one without terms, if that is false.
optional<LinearFact> CycleCutter::causeOf(const Move& move) {
  const Propagator& mover = engine().propagator(move.propagator);
  const auto* element = dynamic_cast<const Element*>(&mover);
  if (element != nullptr && !engine().domain(mover.scope()[Element::kIndex]).fixed())
    obstacle_ = mover.scope()[Element::kIndex];
  optional<LinearFact> tightest;
  for (LinearFact& fact : inequalitiesOf(mover, engine())) {
    divideOut(fact);
    if (fact.terms.empty() && fact.limit < 0) return fact;
    const bool fits = fact.terms.contains(move.var) && sideOf(fact.terms[move.var]) != move.side;
    if (!fits || !isTame(fact)) continue;
    if (!tightest || slackOf(fact) < slackOf(*tightest)) tightest = fact;
  }
  return tightest;
}

// A reason with a wide variable in it might be met again for each of its values. So older bounds
// are eliminated too, for as long as the inequality stays violated.
bool CycleCutter::refute(LinearFact cut) {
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

optional<Atom> CycleCutter::advice() {
  const Var x = std::exchange(obstacle_, kNoVar);
  if (x == kNoVar || engine().domain(x).fixed()) return nullopt;
  return Atom{x, Rel::Eq, engine().domain(x).lo};
}

Int128 CycleCutter::slackOf(const LinearFact& fact) const {
  engine().work().add(kStepsPerTerm * (1 + fact.terms.size()));
  Int128 slack = fact.limit;
  for (const auto& [x, coeff] : fact.terms)
    slack -= coeff * (coeff > 0 ? engine().domain(x).min : engine().domain(x).max);
  return slack;
}

// The inequality must not be violated.
void CycleCutter::tighten(Var x, const LinearFact& cut) {
  const Int128 slack = slackOf(cut);
  const Int128 coeff = cut.terms.contains(x) ? cut.terms.at(x) : 0;
  const Domain& d = engine().domain(x);
  if (slack >= magnitude(coeff) * d.width()) return;
  const auto room = static_cast<Value>(slack / coeff);
  engine().post(coeff > 0 ? engine().atMost(x, d.min + room) : engine().atLeast(x, d.max + room),
                causeWith(hintFor(cut, x)));
}

// Reasons are stored at once, because they would be costly to find again. None is needed at the
// root.
int CycleCutter::hintFor(const LinearFact& cut, Var inferred) {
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

void CycleCutter::explain(const Inference& inference, Reason& reason) {
  ranges::copy(reasons_[inference.cause.hint], std::back_inserter(reason));
}

}  // namespace mini
