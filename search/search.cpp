// Without learning this is MAC with binary branching (Sabin and Freuder, 1994): try x = a, and if that fails, x != a.
// Last-conflict (Lecoutre, Sais, Tabary and Vidal, 2009) stays with a variable that failed until it succeeds, which
// leads back to the decision at fault. A restart turns the refutations of its branch into nogoods (the same authors,
// IJCAI 2007). With learning, a failure adds a clause and jumps back to where it propagates; when solutions are being
// listed, never past a refutation (Gebser, Kaufmann, Neumann and Schaub, 2007), so none is found twice.
#include "search/search.h"

#include "propagators/sum.h"

namespace mini {

static std::vector<double> degreesOf(const Problem& problem, const Engine& engine) {
  std::vector<double> degrees(problem.domains.size());
  for (Var x = 0; x < std::ssize(degrees); ++x) degrees[x] = static_cast<double>(engine.subscriptions(x).size());
  for (const Primitive& p : problem.primitives) {
    for (const Test test : p.tests) ++degrees[test.var];
  }
  return degrees;
}

Search::Search(const Problem& problem, Engine& engine, const Options& options, Result& result, std::vector<Index> hints)
    : problem(problem), engine(engine), result(result), random(options.seed), phases(std::move(hints)),
      enumerating_(options.goal == Options::Goal::All || options.goal == Options::Goal::Count), analysis_(engine),
      order_(engine, degreesOf(problem, engine)), direction_(phases.size(), 1), lastAtoms_(phases.size()), assumed_(1) {
  if (problem.objective.empty()) return;
  Range range = {problem.offset, problem.offset};
  for (const auto [coeff, x] : problem.objective) {
    const auto [lo, hi] = std::minmax({coeff * engine.domain(x).min, coeff * engine.domain(x).max});
    range = {range.lo + lo, range.hi + hi};
    direction_[x] = coeff > 0 ? 1 : -1;
  }
  cost = engine.addVariable(range.lo, range.hi);
  std::vector<Term> terms = problem.objective;
  terms.push_back({-1, cost});
  engine.add(std::make_unique<Sum>(engine, terms, -problem.offset));
}

void Search::use(const Strategy& strategy) {
  strategy_ = strategy;
  order_.use(strategy.var);
  if (engine.propagate()) engine.clauses.limitGlue(strategy.learn ? kNever : tune("macglue", 4));
}

Search::Outcome Search::run(std::span<const Atom> assumptions, std::uint64_t conflicts, bool lenient) {
  const Outcome outcome = explore(assumptions, conflicts, lenient);
  std::vector<Index> solution(outcome == kSolution ? phases.size() : 0);
  for (Var x = 0; x < std::ssize(solution); ++x) solution[x] = engine.domain(x).lo;
  if (outcome == kSolution && observer != nullptr) observer->tell("solution");
  if (outcome == kExhausted) return outcome;
  if (outcome != kSolution || cost >= 0) restart(assumptions.size() <= 1);
  if (outcome == kSolution) accept(solution);
  if (!finished() && engine.propagate() && engine.clauses.crowded()) engine.clauses.reduce();
  if (!finished()) engine.propagate();
  return outcome;
}

Search::Outcome Search::explore(std::span<const Atom> assumptions, std::uint64_t conflicts, bool lenient) {
  const std::uint64_t start = result.conflicts;
  while (true) {
    const bool consistent = engine.propagate();
    if (!consistent && observer != nullptr && engine.level() == 0) observer->tellFailure("");
    if (engine.refuted()) return kExhausted;
    if (!consistent) {
      resolveConflict();
      continue;
    }
    if (!culprits_.empty() && justDecided_ == culprits_.back() && std::ssize(culprits_) >= strategy_.lastConflict) culprits_.clear();
    justDecided_ = -1;
    std::size_t next = assumed_[engine.level()];
    const bool skipFalse = lenient && result.conflicts == start;
    while (next < assumptions.size() && (engine.isTrue(assumptions[next]) || (skipFalse && engine.isFalse(assumptions[next])))) ++next;
    if (next < assumptions.size() && engine.isFalse(assumptions[next])) {
      if (strategy_.learn && !lenient) (core = analysis_.decisionsBehind(!assumptions[next])).push_back(assumptions[next]);
      return kRefuted;
    }
    if (result.conflicts - start > conflicts || engine.clauses.crowded() || (conflicts == 0 && next == assumptions.size())) return kCutoff;
    if (const std::optional<Atom> atom = next < assumptions.size() ? assumptions[next] : branch()) {
      decide(*atom, next);
    } else if (enumerating_) {
      if (observer != nullptr) observer->tell("solution");
      for (Var x = 0; x < std::ssize(phases); ++x) phases[x] = engine.domain(x).lo;
      accept(phases);
      refute(engine.level());
    } else {
      return kSolution;
    }
  }
}

void Search::accept(const std::vector<Index>& solution) {
  best = solution;
  std::vector<Value> values(solution.size());
  for (Var x = 0; x < std::ssize(values); ++x) values[x] = engine.domain(x).value(solution[x]);
  engine.spend(20 * (values.size() + problem.primitives.size()));
  onSolution(values);
  bestCost = problem.offset;
  for (const auto [coeff, x] : problem.objective) bestCost += coeff * values[x];
  if (cost >= 0 && engine.post(engine.atMost(cost, bestCost - 1), {})) engine.propagate();
}

std::optional<Atom> Search::branch() {
  const auto retry = std::ranges::find_if(culprits_, [&](Var x) { return !engine.domain(x).fixed(); });
  const Var x = retry != culprits_.end() ? *retry : order_.select();
  if (x < 0) return std::nullopt;
  if (retry != culprits_.end() && observer != nullptr) observer->tell("last-conflict", {}, "chooses " + observer->nameOf(x));
  order_.onDecision(justDecided_ = x);
  const Index a = chooseValue(x);
  const Domain& d = engine.domain(x);
  const Atom last = lastAtoms_[x];
  if (strategy_.var == VarRule::Activity && last.var >= 0 && (last.isBound() || tune("eqatoms", 1)) && !engine.isTrue(last) && !engine.isFalse(last)) {
    return last.holdsFor(a) ? last : !last;
  }
  if (d.bits != nullptr || last.var < 0) return Atom{x, Rel::Eq, a};
  const Atom lowerHalf = {x, Rel::Le, d.lo + (d.hi - d.lo) / 2};  // a wide domain that has failed is bisected
  return lowerHalf.holdsFor(a) ? lowerHalf : !lowerHalf;
}

Index Search::chooseValue(Var x) {
  const Domain& d = engine.domain(x);
  const Index remembered = strategy_.memory == Memory::Best && !best.empty() ? best[x] : phases[x];
  if ((strategy_.memory != Memory::None || d.bits == nullptr) && engine.contains(x, remembered)) return remembered;
  if (strategy_.val == ValRule::Max || (strategy_.val == ValRule::Cost && direction_[x] < 0)) return d.hi;
  if (strategy_.val != ValRule::Random) return d.lo;
  auto skip = static_cast<Index>(below(d.size));
  if (d.bits == nullptr) return engine.contains(x, d.lo + skip) ? d.lo + skip : d.lo;
  for (const int a : d) {
    if (skip-- == 0) return a;
  }
  return d.lo;
}

void Search::decide(Atom atom, std::size_t assumed) {
  ++result.nodes;
  assumed_[engine.level()] = assumed;
  engine.decide(atom);
  assumed_.resize(engine.level());
  assumed_.push_back(assumed);
}

void Search::resolveConflict() {
  ++result.conflicts;
  if (!strategy_.learn) {
    std::vector<Atom> reason;
    if (strategy_.var == VarRule::ActivityDom || strategy_.var == VarRule::Activity) engine.explainConflict(reason);
    blame(reason);
    return refute(engine.level());
  }
  const Lesson& lesson = analysis_.analyse();
  blame(lesson.involved);
  if (lesson.conflictLevel <= floor_) return refute(lesson.conflictLevel);
  glueRatio += (1.0 * lesson.glue / engine.level() - glueRatio) / 256;
  glue += (lesson.glue - glue) / 256; depth += (engine.level() - depth) / 256; length += (lesson.clause.size() - length) / 256;
  if (observer != nullptr) observer->tell("learn", lesson.clause);
  backtrack(std::max(lesson.backjumpLevel, floor_));
  engine.clauses.learn(lesson.clause, lesson.glue);
}

void Search::blame(const std::vector<Atom>& involved) {
  const Cause cause = engine.conflict().cause;
  std::vector<Var> inClause;
  for (const Lit lit : cause.source < 0 ? engine.clauses.literals(cause.hint) : std::span<const Lit>()) inClause.push_back(engine.literals.atom(lit).var);
  order_.onConflict(cause.source < 0 ? inClause : engine.propagators()[cause.source]->scope(), justDecided_, involved);
  if (observer != nullptr) observer->tellFailure(cause.source < 0 ? "" : cat("; its weight rises to ", 1 + order_.failuresOf(cause.source)));
  if (justDecided_ >= 0) lastAtoms_[justDecided_] = engine.decision(engine.level());
  for (const Atom atom : involved) {
    if (atom.var < std::ssize(lastAtoms_)) lastAtoms_[atom.var] = atom;
  }
  const bool known = std::ranges::count(culprits_, justDecided_) > 0;
  if (justDecided_ >= 0 && !known && std::ssize(culprits_) < strategy_.lastConflict) culprits_.push_back(justDecided_);
  justDecided_ = -1;
}

// Nothing is left to find under the decisions up to this level.
void Search::refute(int level) {
  const Atom decision = level > 0 ? engine.decision(level) : Atom{};
  backtrack(floor_ = std::max(level - 1, 0));
  level > 0 ? engine.post(!decision, {Cause::kRefutation}) : engine.fail({});
  justDecided_ = -1;
}

void Search::backtrack(int level) {
  if (level >= engine.level()) return;
  order_.beforeBacktrack(level);
  for (Time t = engine.start(level + 1); strategy_.memory != Memory::None && t < engine.now(); ++t) {
    const Var x = engine.trail()[t].atom.var;
    if (x < std::ssize(phases) && engine.domain(x).fixed()) phases[x] = engine.domain(x).lo;
  }
  engine.backtrack(level);
}

void Search::restart(bool keepNogoods) {
  constexpr std::size_t kLongNogood = 100;  // it would hardly ever propagate
  std::vector<std::vector<Atom>> nogoods;
  std::vector<Atom> undone;
  for (const Store::Entry& entry : std::span(engine.trail()).first(floor_ > 0 && keepNogoods ? engine.now() : 0)) {
    if (entry.cause.source == Cause::kDecision) undone.push_back(!entry.atom);
    if (entry.cause.source != Cause::kRefutation || (undone.size() > kLongNogood && !enumerating_)) continue;
    nogoods.emplace_back(undone).push_back(entry.atom);
  }
  backtrack(floor_ = 0);
  ++result.restarts;
  if (observer != nullptr) observer->tell("restart", {}, cat("with ", nogoods.size(), " nogoods"));
  for (const std::vector<Atom>& nogood : nogoods) engine.clauses.add(nogood, enumerating_ ? Clauses::kPermanent : 3);
  culprits_.clear();
  assumed_[0] = 0;
}

}  // namespace mini
