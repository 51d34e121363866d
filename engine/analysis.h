// Conflict analysis. A conflict is a set of true atoms that cannot hold together. The latest is replaced by its reason
// until one atom of the last level is left, the first unique implication point (Marques-Silva and Sakallah, "GRASP",
// 1996). Atoms that follow from the others are then dropped (Sörensson and Biere, SAT 2009). Reasons are asked for
// only here, as in lazy clause generation (Ohrimenko, Stuckey and Codish, 2009); the cost is that of those visited.
#pragma once

#include "engine/engine.h"

namespace mini {

struct Lesson {
  vector<Atom> clause;    // empty if the conflict needs no decision; else the first atom is the one to assert
  vector<Atom> involved;  // every atom that the analysis met
  int conflictLevel = 0, backjumpLevel = 0, glue = 0;
};

struct Analysis {
  explicit Analysis(Engine& engine) : engine_(engine) {}

  Lesson analyse() {
    begin(engine_.explainConflict());
    if (touched_.empty()) return {};
    Lesson lesson = {.conflictLevel = levelAt(ranges::max(touched_))};  // it may be below the current level
    const Time start = engine_.start(lesson.conflictLevel), uip = findUip(start);
    vector<Time> kept;
    for (const Time time : touched_) {
      lesson.involved.push_back(held_[time]);
      if (time < start) kept.push_back(time);
    }
    countLevels(kept);  // stamps the levels of the clause
    std::erase_if(kept, [&](Time time) { return isRedundant(inferenceAt(time), 0); });
    kept.push_back(uip);
    ranges::sort(kept, std::greater());
    for (const Time time : kept) lesson.clause.push_back(!held_[time]);
    lesson.backjumpLevel = kept.size() > 1 ? levelAt(kept[1]) : 0;
    lesson.glue = countLevels(kept);
    engine_.spend(25 * touched_.size());
    return lesson;
  }

  // The decisions from which a true atom follows.
  vector<Atom> decisionsBehind(Atom atom) {
    begin({atom});
    vector<Atom> decisions;
    for (Time time = engine_.now() - 1; time >= 0; --time) {
      if (engine_.inConflict[time] == 0) continue;
      if (engine_.trail()[time].cause.source == Cause::kDecision) decisions.push_back(engine_.trail()[time].atom);
      else allOfReason(inferenceAt(time), 0, [&](Atom part, Time since) { return hold(part, since); });
    }
    return decisions;
  }

 private:
  enum Verdict : char { kUnknown, kRedundant, kNeeded };
  static constexpr int kMaxDepth = 24, kLongScope = 100;  // a long scope's reasons cost more than they would save

  int levelAt(Time time) const { return engine_.trail()[time].level; }

  void begin(const Reason& conflict) {
    for (const Time time : exchange(touched_, {})) engine_.inConflict[time] = verdicts_[time] = kUnknown;
    held_.resize(std::max(held_.size(), engine_.trail().size()));
    engine_.inConflict.resize(held_.size());
    verdicts_.resize(held_.size());
    levelStamps_.resize(engine_.level() + 1);
    for (const Atom atom : conflict) hold(atom, engine_.since(atom));
  }

  // Adds an atom to the conflict. Of several atoms that share a trail entry, one that implies them all is kept.
  bool hold(Atom atom, Time time) {
    if (time == kAtRoot) return true;
    const bool isNew = exchange(engine_.inConflict[time], 1) == 0;
    if (isNew) touched_.push_back(time);
    if (isNew || atom.implies(held_[time])) held_[time] = atom;
    else if (!held_[time].implies(atom)) held_[time] = engine_.trail()[time].atom;
    return true;
  }

  // A bound weaker than the one inferred may have a shorter reason, so the question is about what is held.
  Inference inferenceAt(Time time) const {
    const Store::Entry& entry = engine_.trail()[time];
    return {entry.atom.isBound() && held_[time].rel == entry.atom.rel ? held_[time] : entry.atom, entry.cause, time};
  }

  // Calls test(atom, time) on the atoms of a reason, until one fails it.
  template <class Test> bool allOfReason(const Inference& inference, int depth, Test test) {
    if (inference.cause.source == Cause::kClause) {  // literals know their time, which saves looking it up
      const Literals& literals = engine_.literals;
      engine_.spend(4 * engine_.clauses.literals(inference.cause.hint).size());
      return all_of(engine_.clauses.literals(inference.cause.hint), [&](Lit lit) {
        return literals.truth[lit] > 0 || test(literals.atom(lit ^ 1), literals.info[lit >> 1].since);
      });
    }
    reasons_[depth].clear();
    engine_.explain(inference, reasons_[depth]);
    engine_.breathe();
    return all_of(reasons_[depth], [&](Atom atom) { return test(atom, engine_.since(atom)); });
  }

  Time findUip(Time start) {
    auto open = ranges::count_if(touched_, [&](Time time) { return time >= start; });
    vector<Time> times;
    for (Time time = engine_.now() - 1;; --time) {
      if (engine_.inConflict[time] == 0) continue;
      if (--open == 0) return time;
      const Inference inference = inferenceAt(time);
      times.clear();
      allOfReason(inference, 0, [&](Atom atom, Time since) {
        open += since >= start && engine_.inConflict[since] == 0 ? 1 : 0;
        if (since != kAtRoot) times.push_back(since);
        return hold(atom, since);
      });
      if (inference.cause.source == Cause::kClause) engine_.clauses.markUsed(inference.cause.hint, countLevels(times));
    }
  }

  // True if the inference follows from earlier atoms of the conflict.
  bool isRedundant(const Inference& inference, int depth) {
    const int source = inference.cause.source;
    if (source == Cause::kDecision || depth > kMaxDepth) return false;
    if (source >= 0 && engine_.propagators[source]->arity() > kLongScope) return false;
    return allOfReason(inference, depth, [&](Atom atom, Time time) {
      if (time == kAtRoot || (engine_.inConflict[time] != 0 && engine_.domain(atom.var).twoValued())) return true;
      if (engine_.inConflict[time] != 0 && held_[time].implies(atom)) return true;
      if (verdicts_[time] != kUnknown) return verdicts_[time] == kRedundant;
      const auto& [whole, cause, level, literals] = engine_.trail()[time];
      const bool follows = levelStamps_[level] == stamp_ && isRedundant({whole, cause, time}, depth + 1);
      verdicts_[time] = follows ? kRedundant : kNeeded;
      touched_.push_back(time);
      return follows;
    });
  }

  int countLevels(const vector<Time>& times) {
    ++stamp_;
    const auto isNewLevel = [&](Time time) { return exchange(levelStamps_[levelAt(time)], stamp_) != stamp_; };
    return static_cast<int>(ranges::count_if(times, isNewLevel));
  }

  Engine& engine_;
  vector<Atom> held_;         // by time: what the conflict needs of that trail entry
  vector<Verdict> verdicts_;  // by time
  vector<Time> touched_;
  vector<uint64_t> levelStamps_;
  uint64_t stamp_ = 0;
  std::array<Reason, kMaxDepth + 1> reasons_;  // by depth of recursion
};

}  // namespace mini
