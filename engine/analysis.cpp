// The conflict is a set of true atoms that cannot hold together. The latest is replaced by its reason until one atom
// of the last level is left, the first unique implication point (Marques-Silva and Sakallah, "GRASP", 1996). Atoms
// that follow from the others are then dropped (Sörensson and Biere, SAT 2009). Reasons are asked for only here, as
// in lazy clause generation (Ohrimenko, Stuckey and Codish, 2009). The cost is that of the reasons visited.
#include "engine/analysis.h"

namespace mini {

const Lesson& Analysis::analyse() {
  reset();
  reasons_[0].clear();
  engine_.explainConflict(reasons_[0]);
  for (const Atom atom : reasons_[0]) hold(atom, engine_.since(atom));
  if (touched_.empty()) return lesson_;
  lesson_.conflictLevel = levelAt(std::ranges::max(touched_));  // may be below the current level
  const Time uip = findUip();
  for (const Time time : touched_) {
    lesson_.involved.push_back(held_[time]);
    if (levelAt(time) < lesson_.conflictLevel) kept_.push_back(time);
  }
  minimise();
  kept_.push_back(uip);
  dropWeakerAtoms();
  std::ranges::sort(kept_, std::greater());
  for (const Time time : kept_) lesson_.clause.push_back(!held_[time]);
  lesson_.backjumpLevel = kept_.size() > 1 ? levelAt(kept_[1]) : 0;
  lesson_.glue = countLevels(kept_);
  engine_.spend(20 * touched_.size());
  return lesson_;
}

void Analysis::reset() {
  for (const Time time : touched_) {
    engine_.inConflict[time] = 0;
    verdicts_[time] = kUnknown;
  }
  touched_.clear();
  kept_.clear();
  lesson_.clause.clear();
  lesson_.involved.clear();
  lesson_.conflictLevel = 0;
  const std::size_t size = std::max(held_.size(), engine_.trail().size());
  engine_.inConflict.resize(size);
  held_.resize(size);
  verdicts_.resize(size);
  levelStamps_.resize(engine_.level() + 1);
}

// Adds an atom to the conflict, and returns true if its trail entry is new there. Of several atoms that share an
// entry, one that implies them all is kept.
bool Analysis::hold(Atom atom, Time time) {
  if (time == kAtRoot) return false;
  if (engine_.inConflict[time] != 0) {
    if (!held_[time].implies(atom)) held_[time] = atom.implies(held_[time]) ? atom : engine_.trail()[time].atom;
    return false;
  }
  engine_.inConflict[time] = 1;
  held_[time] = atom;
  touched_.push_back(time);
  return true;
}

// A bound weaker than the one inferred may have a shorter reason, so the question is about what is held.
Inference Analysis::inferenceAt(Time time) const {
  const Store::Entry& entry = engine_.trail()[time];
  const bool weaker = entry.atom.isBound() && held_[time].rel == entry.atom.rel;
  return {weaker ? held_[time] : entry.atom, entry.cause, time};
}

// Calls visit(atom, time) on the atoms of a reason, while it returns true.
template <class Visit>
void Analysis::forEachReason(const Inference& inference, int depth, Visit visit) {
  if (inference.cause.source == Cause::kClause) {  // literals know their time, which saves looking it up
    const Literals& literals = engine_.literals;
    engine_.spend(3 * engine_.clauses.literals(inference.cause.hint).size());
    for (const Lit lit : engine_.clauses.literals(inference.cause.hint)) {
      if (literals.truth[lit] < 0 && !visit(literals.atom(lit ^ 1), literals.since(lit))) return;
    }
    return;
  }
  reasons_[depth].clear();
  engine_.explain(inference, reasons_[depth]);
  for (const Atom atom : reasons_[depth]) {
    if (!visit(atom, engine_.since(atom))) return;
  }
}

Time Analysis::findUip() {
  const Time start = engine_.start(lesson_.conflictLevel);
  auto open = std::ranges::count_if(touched_, [&](Time time) { return time >= start; });
  for (Time time = engine_.now() - 1;; --time) {
    if (engine_.inConflict[time] == 0) continue;
    if (--open == 0) return time;
    const Inference inference = inferenceAt(time);
    times_.clear();
    forEachReason(inference, 0, [&](Atom atom, Time since) {
      if (hold(atom, since) && since >= start) ++open;
      if (since != kAtRoot) times_.push_back(since);
      return true;
    });
    if (inference.cause.source == Cause::kClause) engine_.clauses.markUsed(inference.cause.hint, countLevels(times_));
    engine_.breathe();
  }
}

void Analysis::minimise() {
  countLevels(kept_);  // stamps the levels of the clause
  std::erase_if(kept_, [&](Time time) { return isRedundant(inferenceAt(time), 0); });
}

// True if the inference follows from earlier atoms of the conflict.
bool Analysis::isRedundant(const Inference& inference, int depth) {
  constexpr int kLongScope = 100;  // its reasons cost more than they are likely to save
  const int source = inference.cause.source;
  if (source == Cause::kDecision || depth > kMaxDepth) return false;
  if (source >= 0 && engine_.propagators()[source]->arity() > kLongScope) return false;
  bool redundant = true;
  forEachReason(inference, depth, [&](Atom atom, Time time) {
    if (time == kAtRoot || (engine_.inConflict[time] != 0 && held_[time].implies(atom))) return true;
    const Store::Entry& entry = engine_.trail()[time];
    if (engine_.inConflict[time] != 0 && engine_.domain(atom.var).twoValued()) return true;
    if (verdicts_[time] == kUnknown) {
      const bool follows =
          levelStamps_[entry.level] == stamp_ && isRedundant({entry.atom, entry.cause, time}, depth + 1);
      verdicts_[time] = follows ? kRedundant : kNeeded;
      touched_.push_back(time);
    }
    return redundant = verdicts_[time] == kRedundant;
  });
  return redundant;
}

// Next to x >= 5, the atoms x >= 3 and x != 4 say nothing. An atom can only be implied by a later one.
void Analysis::dropWeakerAtoms() {
  std::ranges::sort(kept_, {}, [&](Time time) { return std::pair(held_[time].var, -time); });
  std::vector<Atom> stronger;
  std::erase_if(kept_, [&](Time time) {
    const Atom atom = held_[time];
    if (!stronger.empty() && stronger[0].var != atom.var) stronger.clear();
    if (std::ranges::any_of(stronger, [&](Atom other) { return other.implies(atom); })) return true;
    if (atom.rel != Rel::Ne) stronger.push_back(atom);
    return false;
  });
}

int Analysis::countLevels(const std::vector<Time>& times) {
  ++stamp_;
  int count = 0;
  for (const Time time : times) {
    count += levelStamps_[levelAt(time)] != stamp_ ? 1 : 0;
    levelStamps_[levelAt(time)] = stamp_;
  }
  return count;
}

std::vector<Atom> Analysis::decisionsBehind(Atom atom) {
  reset();
  hold(atom, engine_.since(atom));
  std::vector<Atom> decisions;
  for (Time time = engine_.now() - 1; time >= 0; --time) {
    if (engine_.inConflict[time] == 0) continue;
    if (engine_.trail()[time].cause.source == Cause::kDecision) {
      decisions.push_back(engine_.trail()[time].atom);
      continue;
    }
    forEachReason(inferenceAt(time), 0, [&](Atom reason, Time since) {
      hold(reason, since);
      return true;
    });
  }
  return decisions;
}

}  // namespace mini
