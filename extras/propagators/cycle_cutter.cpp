#include "extras/propagators/cycle_cutter.h"

#include "propagators/element.h"

namespace mini {
namespace {

constexpr int kFirstAttempt = 8;  // moves; each later attempt comes after twice as many
constexpr uint64_t kLaps = 3;
constexpr size_t kMostGeneralised = 30;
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

CycleCutter::CycleCutter(Engine& engine, const Problem& problem)
    : Propagator(engine, "cycle-cutter", {}), nextListener_(engine.setListener(this)),
      congruences_(problem, engine) {}

CycleCutter::Move& CycleCutter::moveOf(Var x, Rel side) {
  if (2L * x >= ssize(moves_)) moves_.resize(2UL * engine().variables());
  return moves_[2 * x + (side == Rel::Le ? 1 : 0)];
}

void CycleCutter::onChange(Atom atom, Cause cause) {
  if (nextListener_ != nullptr) nextListener_->onChange(atom, cause);
  if (cause.source == Cause::kDecision) {
    lastDecision_ = clock_;
    creeping_.clear();
  }
  if (!atom.isBound() || !cause.isPropagator() || cause.source == id()) return;
  if (engine().domain(atom.var).capacity <= kWideDomain) return;
  Move& move = moveOf(atom.var, atom.rel);
  ++clock_;
  move = {.time = clock_,
          .previousTime = move.time,
          .count = move.time > lastDecision_ ? move.count % INT32_MAX + 1 : 1,
          .propagator = cause.source};
  if (move.count < kFirstAttempt || !std::has_single_bit(static_cast<unsigned>(move.count))) return;
  creeping_.emplace_back(atom.var, atom.rel);
  schedule();
}

// One bound a call, so that the others can profit from it.
bool CycleCutter::propagate() {
  if (creeping_.empty()) return true;
  const auto [x, side] = creeping_.back();
  creeping_.pop_back();
  if (!creeping_.empty()) schedule();
  return cutCycle(x, side) && roundBounds(x, kWideDomain) && roundBounds(x, INT64_MAX);
}

// It starts from the inequality that moved x, and eliminates the other bounds that have moved
// during the last few laps of x, latest first and each once.
bool CycleCutter::cutCycle(Var x, Rel side) {
  const Move last = moveOf(x, side);
  const uint64_t since = last.time - std::min(last.time, kLaps * (last.time - last.previousTime));
  optional<LinearFact> cut = causeOf(x, side);
  std::set<Var> done = {x};
  while (cut && isTame(*cut)) {
    if (slackOf(*cut) < 0) return refute(*cut);
    narrow(x, *cut);
    if (!eliminateLatest(*cut, done, since)) break;
  }
  return true;
}

// False if no bound is left that moved after `since` and is not done.
bool CycleCutter::eliminateLatest(LinearFact& cut, std::set<Var>& done, uint64_t since) {
  Var latest = kNoVar;
  for (const auto& [x, coeff] : cut.terms) {
    const uint64_t time = moveOf(x, sideOf(coeff)).time;
    if (time <= since || done.contains(x)) continue;
    latest = x;
    since = time;
  }
  if (latest == kNoVar) return false;
  done.insert(latest);
  if (const optional<LinearFact> cause = causeOf(latest, sideOf(cut.terms[latest])))
    eliminate(cut, *cause, latest);
  return true;
}

// A reason with a wide variable in it might be met again for each of its values. So older bounds
// are eliminated too, for as long as the inequality stays violated.
bool CycleCutter::refute(LinearFact cut) {
  std::set<Var> done;
  while (done.size() < kMostGeneralised) {
    LinearFact next = cut;
    if (!eliminateLatest(next, done, 0)) break;
    if (isTame(next) && slackOf(next) < 0) cut = next;
  }
  return fail(hintFor(reasonOf(cut, kNoVar)));
}

// The inequality by which this bound last moved.
optional<LinearFact> CycleCutter::causeOf(Var x, Rel side) {
  const Propagator& mover = engine().propagator(moveOf(x, side).propagator);
  const bool isElement = dynamic_cast<const Element*>(&mover) != nullptr;
  if (isElement && !engine().domain(mover.scope()[0]).fixed()) obstacle_ = mover.scope()[0];
  optional<LinearFact> tightest;
  for (LinearFact& fact : inequalitiesOf(mover, engine())) {
    divideOut(fact);
    if (fact.terms.empty() && fact.limit < 0) return fact;
    if (!fact.terms.contains(x) || sideOf(fact.terms[x]) == side || !isTame(fact)) continue;
    if (!tightest || slackOf(fact) < slackOf(*tightest)) tightest = fact;
  }
  return tightest;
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

Reason CycleCutter::reasonOf(const LinearFact& cut, Var inferred) const {
  Reason reason = cut.conditions;
  for (const auto& [x, coeff] : cut.terms) {
    const Domain& d = engine().domain(x);
    if (x != inferred) reason.push_back({x, sideOf(coeff), coeff > 0 ? d.lo : d.hi});
  }
  return reason;
}

// The inequality must not be violated.
void CycleCutter::narrow(Var x, const LinearFact& cut) {
  const Int128 slack = slackOf(cut);
  const Int128 coeff = cut.terms.contains(x) ? cut.terms.at(x) : 0;
  const Domain& d = engine().domain(x);
  if (slack >= magnitude(coeff) * d.width()) return;
  const auto room = static_cast<Value>(slack / coeff);
  post(coeff > 0 ? engine().atMost(x, d.min + room) : engine().atLeast(x, d.max + room),
       hintFor(reasonOf(cut, x)));
}

// Moves both bounds of x onto its congruence.
bool CycleCutter::roundBounds(Var x, Index widest) {
  const auto [congruence, conditions] = congruences_.about(x, widest);
  if (!congruence) return fail(hintFor(conditions));
  const auto [modulus, remainder] = *congruence;
  const Domain& d = engine().domain(x);
  const auto rise = static_cast<Value>(positiveRemainder(remainder - d.min, modulus));
  const Atom lower = engine().atLeast(x, d.min + rise);
  if (rise > 0 && !post(lower, hintFor(appended(conditions, {x, Rel::Ge, d.lo})))) return false;
  const auto fall = static_cast<Value>(positiveRemainder(d.max - remainder, modulus));
  if (fall == 0) return true;
  return post(engine().atMost(x, d.max - fall), hintFor(appended(conditions, {x, Rel::Le, d.hi})));
}

// Reasons are stored at once, because they would be costly to find again. None is needed at the
// root.
int CycleCutter::hintFor(const Reason& reason) {
  const int hint = static_cast<int>(reasonCount_);
  reasons_.resize(hint);
  reasons_.push_back(reason);
  if (engine().level() > 0) engine().set(reasonCount_, hint + 1);
  return hint;
}

void CycleCutter::explain(const Inference& inference, Reason& reason) {
  ranges::copy(reasons_[inference.cause.hint], std::back_inserter(reason));
}

}  // namespace mini
