// The one search loop. Without learning it is MAC with binary branching (Sabin and Freuder, 1994): try x = a, and if
// that fails, x != a. Last-conflict (Lecoutre, Sais, Tabary and Vidal, 2009) stays with the variables that failed until
// they succeed, which leads back to the decision at fault. A restart turns the refutations of its branch into nogoods
// (the same authors, IJCAI 2007). With learning, a failure adds a clause and jumps back to where it propagates, but
// never past a refutation (Gebser, Kaufmann, Neumann and Schaub, 2007), so no solution is listed twice.
#pragma once

#include <random>

#include "model/definitions.h"
#include "propagators/post.h"
#include "search/observer.h"
#include "search/variable_order.h"

namespace mini {

// cost takes the end of the domain that the objective prefers.
enum ValRule : std::uint8_t { kMin, kMax, kRandom, kCost };
inline constexpr std::array kValRules = {"min", "max", "random", "cost"};

// The value tried before the rule's: none, the variable's last one, or its value in the best solution.
enum Saving : std::uint8_t { kNoSaving, kPhase, kBest };

struct Strategy {
  bool learn;
  VarRule var;
  ValRule val;
  Saving saving;
  unsigned lastConflict;  // how many variables that failed are retried first
};

struct Search {
  enum Outcome : std::uint8_t { kSolution, kCutoff, kRefuted };

  // Posts the problem to the empty engine.
  Search(const Problem& problem, Engine& engine, const Options& options, Result& result)
      : problem(problem), engine(engine), options(options), result(result), order_(engine, problem) {
    for (const Primitive& p : problem.primitives)
      for (size_t i = 0; i < p.coeffs.size() && p.bounds(problem.cost); ++i) prefersHigh_[p.vars[i]] = p.coeffs[i] < 0;
    for (const auto [coeff, x] : problem.objective) prefersHigh_[x] = coeff < 0;
  }

  void use(const Strategy& strategy) {
    strategy_ = strategy;
    if (engine.propagate()) engine.clauses.limitGlue(strategy.learn ? kNever : 4);
    order_.use(strategy.var);
  }

  // Takes the assumptions as its first decisions, searches below the current level, and returns to the root. To start
  // above the root, it must not learn. kRefuted: nothing is left under that level and the assumptions.
  Outcome run(const vector<Atom>& assumptions, Value conflicts) {
    const bool fromRoot = engine.level() == 0;
    const Outcome outcome = explore(assumptions, conflicts);
    if (outcome == kSolution) record();
    if (finished()) return outcome;
    restart(fromRoot && assumptions.size() <= 1);
    if (outcome == kSolution) engine.post(engine.atMost(problem.cost, bestCost - 1), {});
    if (engine.propagate() && engine.clauses.crowded()) engine.clauses.reduce();
    if (engine.propagate() && outcome == kSolution) order_.use(strategy_.var);
    return outcome;
  }

  // Before run(): decides all the atoms that are open in one level, which is far cheaper than a fixpoint for each.
  void assume(const vector<Atom>& atoms) {
    for (const Atom atom : atoms)
      if (engine.isOpen(atom)) engine.level() == 0 ? engine.decide(atom) : void(engine.post(atom, {Cause::kDecision}));
    engine.spend(20 * atoms.size());
  }

  bool finished() const { return engine.refuted() || (problem.cost < 0 && !enumerating_ && solved); }
  template <class T> const T& any(const vector<T>& items) { return items[random() % items.size()]; }
  const Definitions& definitions() { return definitions_ ? *definitions_ : definitions_.emplace(problem); }

  const Problem& problem;
  Engine& engine;
  const Options& options;
  Result& result;
  std::mt19937_64 random{options.seed};
  vector<Index> phases = Poster(problem, options, engine).post(), best;  // by variable
  bool solved = false;
  Value bestCost = 0;
  vector<Atom> core;           // after kRefuted with learning: assumptions that cannot all hold
  double glue = 0, depth = 1;  // recent averages at learnt clauses
  std::function<Value()> onSolution = [] { return 0; };  // reads the engine's domains, and returns the cost
  std::function<optional<Atom>()> heuristic;  // if set, it makes the decisions, until it finds no variable free
  Observer* observer = nullptr;

 private:
  // A conflict that is costly to analyse, as on a large table, counts as many, so that a run cannot hog the time.
  Outcome explore(const vector<Atom>& assumptions, Value conflicts) {
    vector<size_t> assumed;  // by level: how many assumptions are known to hold
    for (const int base = engine.level();;) {
      while (!engine.propagate()) {
        if (engine.level() <= base) return kRefuted;
        const uint64_t before = engine.work();
        resolveConflict();
        conflicts -= static_cast<Value>(1 + (engine.work() - before) / 200'000);
        assumed.resize(std::min<size_t>(assumed.size(), engine.level() + 1));
      }
      const bool passed = exchange(justDecided_, -1) == (culprits_.empty() ? -1 : culprits_.back());
      if (passed && culprits_.size() == strategy_.lastConflict) culprits_.clear();
      assumed.resize(engine.level() + 1, assumed.empty() ? 0 : assumed.back());
      size_t& next = assumed.back();
      while (next < assumptions.size() && engine.isTrue(assumptions[next])) ++next;
      const bool assuming = next < assumptions.size();
      if (assuming && engine.isFalse(assumptions[next])) {
        if (strategy_.learn) core = appended(analysis_.decisionsBehind(!assumptions[next]), assumptions[next]);
        return kRefuted;
      }
      if (conflicts < (assuming ? 0 : 1) || engine.clauses.crowded()) return kCutoff;
      if (const optional<Atom> atom = assuming ? assumptions[next] : branch()) {
        ++result.nodes;
        engine.decide(*atom);
      } else if (enumerating_) {
        record();
        refute(engine.level());
      } else {
        return kSolution;
      }
    }
  }

  void record() {
    if (observer) observer->tell("solution");
    best = map(std::span(engine.domains()).first(phases.size()), &Domain::lo);
    engine.spend(20 * (best.size() + problem.primitives.size()));
    solved = true;
    bestCost = onSolution();
  }

  optional<Atom> branch() {
    if (heuristic) return heuristic();
    const auto retry = ranges::find_if(culprits_, [&](Var x) { return !engine.domain(x).fixed(); });
    const Var x = retry != culprits_.end() ? *retry : order_.select();
    if (x < 0) return nullopt;
    if (observer && retry != culprits_.end()) observer->tell("last-conflict", {}, "chooses " + observer->nameOf(x));
    order_.onDecision(justDecided_ = x);
    const Domain& d = engine.domain(x);
    const Index a = chooseValue(x, d);
    if (d.bits != nullptr || !failed_[x]) return Atom{x, Rel::Eq, a};
    const Atom lowerHalf = {x, Rel::Le, d.lo + (d.hi - d.lo) / 2};  // a wide domain that has failed is bisected
    return lowerHalf.holdsFor(a) ? lowerHalf : !lowerHalf;
  }

  Index chooseValue(Var x, const Domain& d) {
    const Index saved = strategy_.saving == kBest && solved ? best[x] : phases[x];
    if ((strategy_.saving != kNoSaving || d.bits == nullptr) && engine.contains(x, saved)) return saved;
    if (strategy_.val == kMax || (strategy_.val == kCost && prefersHigh_[x])) return d.hi;
    if (strategy_.val != kRandom || d.bits == nullptr) return d.lo;
    Bits chosen = d.indices();
    for (uint64_t skip = random() % d.size; chosen != Bits::end() && skip > 0; --skip) ++chosen;
    return *chosen;
  }

  void resolveConflict() {
    ++result.conflicts;
    const Lesson lesson = strategy_.learn ? analysis_.analyse() : Lesson{.conflictLevel = engine.level()};
    const bool needsReasons = !strategy_.learn && (strategy_.var == kActivity || strategy_.var == kActivityDom);
    blame(needsReasons ? engine.explainConflict() : lesson.involved);
    if (!strategy_.learn || lesson.conflictLevel <= floor_) return refute(lesson.conflictLevel);
    glue += (lesson.glue - glue) / 256;
    depth += (engine.level() - depth) / 256;
    if (observer) observer->tell("learn", lesson.clause);
    backtrack(std::max(lesson.backjumpLevel, floor_));
    engine.clauses.learn(lesson.clause, lesson.glue);
  }

  // Tells the heuristics of a failure.
  void blame(const vector<Atom>& involved) {
    const auto [source, hint] = engine.conflict().cause;
    const Var culprit = exchange(justDecided_, -1);
    const auto varOf = [&](Lit lit) { return engine.literals.atom(lit).var; };
    const int weight = source >= 0 ? ++engine.propagators[source]->weight : 0;
    if (source >= 0) order_.onConflict(engine.propagators[source]->scope, culprit, involved);
    else order_.onConflict(map(engine.clauses.literals(hint), varOf), culprit, involved);
    if (observer) observer->tellFailure(weight);
    if (culprit >= 0) failed_[culprit] = true;
    const bool isNew = culprit >= 0 && ranges::count(culprits_, culprit) == 0;
    if (isNew && culprits_.size() < strategy_.lastConflict) culprits_.push_back(culprit);
  }

  // Nothing is left to find under the decisions up to this level.
  void refute(int level) {
    const Atom decision = level > 0 ? engine.decision(level) : Atom{};
    backtrack(floor_ = std::max(level - 1, 0));
    level > 0 ? engine.post(!decision, {Cause::kRefutation}) : engine.fail({});
  }

  void backtrack(int level) {
    if (level >= engine.level()) return;
    order_.beforeBacktrack(level);
    for (const Store::Entry& entry : std::span(engine.trail()).subspan(engine.start(level + 1))) {
      const Domain& d = engine.domain(entry.atom.var);
      if (strategy_.saving != kNoSaving && entry.atom.var < ssize(phases) && d.fixed()) phases[entry.atom.var] = d.lo;
    }
    engine.backtrack(level);
  }

  // A long nogood would hardly ever propagate, so it is kept only to stop a solution from being listed again.
  void restart(bool keepNogoods) {
    vector<vector<Atom>> nogoods;
    vector<Atom> undone;
    const int deepest = enumerating_ ? kNever : 100;
    for (const auto& [atom, cause, level, literals] : std::span(engine.trail()).first(keepNogoods ? engine.now() : 0)) {
      if (cause.source == Cause::kDecision) undone.push_back(!atom);
      if (cause.source == Cause::kRefutation && level <= deepest) nogoods.push_back(appended(undone, atom));
    }
    backtrack(floor_ = 0);
    ++result.restarts;
    if (observer) observer->tell("restart", {}, cat("with ", nogoods.size(), " nogoods"));
    for (const vector<Atom>& nogood : nogoods) engine.clauses.add(nogood, enumerating_ ? Clauses::kPermanent : 3);
    culprits_.clear();
  }

  bool enumerating_ = options.goal == Goal::All || options.goal == Goal::Count;
  Strategy strategy_{};
  Analysis analysis_{engine};
  VariableOrder order_;
  optional<Definitions> definitions_;
  vector<bool> prefersHigh_ = vector<bool>(phases.size()), failed_ = prefersHigh_;  // by variable
  vector<Var> culprits_;                                                            // for last-conflict
  Var justDecided_ = -1;
  int floor_ = 0;  // a backjump below this level would lose a refutation
};

}  // namespace mini
