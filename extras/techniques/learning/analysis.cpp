#include "extras/techniques/learning/analysis.h"

#include "extras/techniques/learning/forgetting.h"

namespace mini {

constexpr int kStepsPerAtom = 30;
constexpr int kStepsPerLiteral = 4;
constexpr uint64_t kLongestAnalysis = 10'000'000;  // in work

// The two atoms must be about the same variable.
static bool implies(Atom atom, Atom other) {
  if (atom.rel == Rel::Eq) return other.holdsFor(atom.index);
  if (atom.rel == Rel::Ne) return other == atom;
  if (other.rel == Rel::Ne) return !atom.holdsFor(other.index);
  return other.rel == atom.rel && other.holdsFor(atom.index);
}

// Adds an atom to the conflict. Of several that share a change, one that implies them all is kept.
inline void Analysis::hold(Atom atom, Time time) {
  if (time == kAtRoot) return;
  Atom& held = held_[time];
  if (inConflict_[time] == 0) {
    inConflict_[time] = 1;
    touched_.push_back(time);
    held = atom;
  } else if (atom == held || implies(atom, held)) {
    held = atom;
  } else if (!implies(held, atom)) {
    held = engine_.trail()[time].atom;
  }
}

void Analysis::begin(const Reason& conflict) {
  explainer_.setFreeTimes(&inConflict_);
  for (const Time time : touched_) {
    inConflict_[time] = 0;
    verdicts_[time] = Verdict::Unknown;
  }
  touched_.clear();
  held_.resize(std::max(held_.size(), engine_.trail().size()));
  inConflict_.resize(held_.size());
  verdicts_.resize(held_.size());
  levelStamps_.resize(engine_.level() + 1);
  for (const Atom atom : conflict) hold(atom, history_.since(atom));
}

// A bound weaker than the one inferred may have a shorter reason, so it asks about what is held.
Inference Analysis::inferenceAt(Time time) const {
  const Change& change = engine_.trail()[time];
  const bool weaker = change.atom.isBound() && held_[time].rel == change.atom.rel;
  return {weaker ? held_[time] : change.atom, change.cause, time, &history_};
}

// Calls test(atom, time) on the atoms of a reason, until one fails it.
bool Analysis::allOfReason(const Inference& inference, int depth, auto test) {
  if (clauses_.isCause(inference.cause)) {  // literals know their time, which saves a search
    const Literals& literals = clauses_.literals();
    const span<const Lit> clause = clauses_.literalsOf(inference.cause.hint);
    engine_.work().add(kStepsPerLiteral * clause.size());
    for (const Lit lit : clause)
      if (!literals.isTrue(lit) && !test(literals.atom(negation(lit)), literals.since(lit)))
        return false;
    return true;
  }
  Reason& reason = reasons_[depth];
  reason.clear();
  explainer_.explain(inference, reason);
  engine_.work().pollIfDue();
  return std::ranges::all_of(reason, [&](Atom atom) { return test(atom, history_.since(atom)); });
}

const Lesson& Analysis::analyse() {
  begin(explainer_.explainConflict());
  lesson_.clause.clear();
  lesson_.involved.clear();
  lesson_.levels.clear();
  lesson_.conflictLevel = touched_.empty() ? 0 : levelAt(std::ranges::max(touched_));
  if (touched_.empty()) return lesson_;
  const Time start = engine_.start(lesson_.conflictLevel);
  const Time uip = findUip(start);
  vector<Time>& kept = times_;
  kept.clear();
  for (const Time time : touched_) {
    lesson_.involved.push_back(held_[time]);
    if (time < start) kept.push_back(time);
  }
  countLevels(kept);  // stamps the levels of the clause
  std::erase_if(kept, [&](Time time) { return isRedundant(inferenceAt(time), 0); });
  kept.push_back(uip);
  std::sort(kept.begin(), kept.end(), std::greater());
  for (const Time time : kept) lesson_.clause.push_back(!held_[time]);
  lesson_.backjumpLevel = kept.size() > 1 ? levelAt(kept[1]) : 0;
  for (const Time time : kept)
    if (lesson_.levels.empty() || levelAt(time) < lesson_.levels.back())
      lesson_.levels.push_back(levelAt(time));
  engine_.work().add(kStepsPerAtom * touched_.size());
  return lesson_;
}

// `start` is that of the conflict's level.
Time Analysis::findUip(Time start) {
  auto open = std::ranges::count_if(touched_, [&](Time time) { return time >= start; });
  const uint64_t limit = engine_.work().total() + kLongestAnalysis;
  for (Time time = engine_.now() - 1;; --time) {
    if (inConflict_[time] == 0) continue;
    --open;
    if (open == 0) return time;
    if (engine_.work().total() > limit) return blameDecisions();
    const Inference inference = inferenceAt(time);
    times_.clear();
    allOfReason(inference, 0, [&](Atom atom, Time since) {
      if (since >= start && inConflict_[since] == 0) ++open;
      if (since != kAtRoot) times_.push_back(since);
      hold(atom, since);
      return true;
    });
    if (clauses_.isCause(inference.cause))
      Forgetting::noteUse(clauses_, inference.cause.hint, [&] { return countLevels(times_); });
  }
}

// Where the reasons cost too much, the conflict becomes all its decisions. Returns the last.
Time Analysis::blameDecisions() {
  Reason decisions;
  for (int level = 1; level <= lesson_.conflictLevel; ++level)
    decisions.push_back(engine_.decision(level));
  begin(decisions);
  return engine_.start(lesson_.conflictLevel);
}

// True if the inference follows from earlier atoms of the conflict.
bool Analysis::isRedundant(const Inference& inference, int depth) {
  const Cause cause = inference.cause;
  if (cause.source == Cause::kDecision || depth > kMaxDepth) return false;
  if (explainer_.isCostly(cause)) return false;
  return allOfReason(inference, depth,
                     [&](Atom atom, Time time) { return follows(atom, time, depth); });
}

// What is on a level that the clause lacks depends on that level's decision, and cannot follow.
inline bool Analysis::follows(Atom atom, Time time, int depth) {
  if (time == kAtRoot) return true;
  if (inConflict_[time] != 0 &&
      (engine_.domain(atom.var).twoValued() || implies(held_[time], atom)))
    return true;
  if (verdicts_[time] == Verdict::Unknown) {
    const Change& change = engine_.trail()[time];
    const bool redundant = levelStamps_[change.level] == stamp_ &&
                           isRedundant(explainer_.inferenceAt(time), depth + 1);
    verdicts_[time] = redundant ? Verdict::Redundant : Verdict::Needed;
    touched_.push_back(time);
  }
  return verdicts_[time] == Verdict::Redundant;
}

int Analysis::countLevels(const vector<Time>& times) {
  ++stamp_;
  int count = 0;
  for (const Time time : times) {
    uint64_t& stamp = levelStamps_[levelAt(time)];
    if (stamp != stamp_) ++count;
    stamp = stamp_;
  }
  return count;
}

vector<Atom> Analysis::decisionsBehind(const Reason& atoms) {
  begin(atoms);
  vector<Atom> decisions;
  for (Time time = engine_.now() - 1; time >= 0; --time) {
    if (inConflict_[time] == 0) continue;
    const Change& change = engine_.trail()[time];
    if (change.cause.source == Cause::kDecision) {
      decisions.push_back(change.atom);
      continue;
    }
    allOfReason(inferenceAt(time), 0, [&](Atom part, Time since) {
      hold(part, since);
      return true;
    });
  }
  return decisions;
}

}  // namespace mini
