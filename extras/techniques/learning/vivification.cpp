#include "extras/techniques/learning/vivification.h"

#include "extras/techniques/learning/forgetting.h"

namespace mini {
namespace {

struct Candidate {
  vector<Lit> literals;  // the commonest first
  Clauses::Ref ref;
};

vector<Candidate> chooseCandidates(Clauses& clauses) {
  vector<Candidate> candidates;
  vector<int> counts(clauses.literals().count());
  for (const Clauses::Ref ref : clauses.derived()) {
    const Clauses::Merit merit = clauses.merit(ref);
    if (merit.vivified || merit.glue > Forgetting::kMiddleGlue || clauses.size(ref) <= 2) continue;
    candidates.push_back({{clauses.literalsOf(ref).begin(), clauses.literalsOf(ref).end()}, ref});
    for (const Lit lit : clauses.literalsOf(ref)) ++counts[lit];
  }
  const auto isCommoner = [&](Lit a, Lit b) {
    return std::pair(counts[a], a) > std::pair(counts[b], b);
  };
  for (Candidate& candidate : candidates) std::ranges::sort(candidate.literals, isCommoner);
  std::ranges::stable_sort(candidates, [&](const Candidate& a, const Candidate& b) {
    return std::ranges::lexicographical_compare(a.literals, b.literals, isCommoner);
  });
  return candidates;
}

// Keeps the decisions that the clause would make again.
void reuseDecisions(Engine& engine, const Literals& literals, const vector<Lit>& clause) {
  int level = 0;
  for (const Lit lit : clause) {
    if (level == engine.level()) break;
    const bool isImplied = literals.isFalse(lit) && literals.since(lit) < engine.start(level + 1);
    if (engine.decision(level + 1) == !literals.atom(lit)) ++level;
    else if (!isImplied) break;
  }
  engine.backtrack(level);
}

// A clause that follows from the engine's, and has only literals of this one.
vector<Atom> shortened(Learning& learning, const vector<Lit>& clause) {
  auto& [history, reasons, clauses, analysis] = learning;
  Engine& engine = reasons.engine();
  reuseDecisions(engine, clauses.literals(), clause);
  vector<Atom> needed;
  for (const Lit lit : clause) {
    const Atom atom = clauses.literals().atom(lit);
    if (engine.isFalse(atom)) continue;
    if (engine.isTrue(atom)) {
      needed = analysis.decisionsBehind({atom});
      needed.push_back(!atom);
      break;
    }
    engine.decide(!atom);
    if (engine.propagate()) continue;
    needed = analysis.decisionsBehind(reasons.explainConflict());
    engine.backtrack(engine.level() - 1);
    break;
  }
  for (Atom& atom : needed) atom = !atom;
  return needed;
}

}  // namespace

void vivify(Learning& learning, uint64_t budget) {
  Engine& engine = learning.reasons.engine();
  const uint64_t until = engine.work().total() + budget;
  Clauses& clauses = learning.clauses;
  vector<std::pair<vector<Atom>, Clauses::Merit>> replacements;
  for (const auto& [literals, ref] : chooseCandidates(clauses)) {
    if (engine.work().total() > until) break;
    Clauses::Merit merit = clauses.merit(ref);
    merit.vivified = true;
    clauses.setMerit(ref, merit);
    const vector<Atom> clause = shortened(learning, literals);
    if (clause.empty() || clause.size() >= literals.size()) continue;
    merit.glue = std::min(merit.glue, std::max(narrow(clause.size()) - 1, 1));
    replacements.emplace_back(clause, merit);
    clauses.discard(ref);
  }
  engine.backtrack(0);
  for (const auto& [clause, merit] : replacements) clauses.add(clause, merit);
}

}  // namespace mini
