#include "extras/portfolio/cores.h"

#include "propagators/sum.h"

namespace mini {
namespace {

constexpr Value kConflictsPerCore = 300;
constexpr size_t kManyCores = 100;  // beyond one for each term of the objective
constexpr int kTrimmingRounds = 4;
constexpr int kStepsPerTerm = 20;

Value weightOf(Term term) { return std::abs(term.coeff); }

}  // namespace

void Cores::endTurn() {
  if (!isRewritten_) return;
  isRewritten_ = false;
  if (posted_ != nullptr) engine().retire(*posted_);
  hasGivenUp_ = isOutrun();
  if (hasGivenUp_) {
    for (const Propagator* total : totals_) engine().retire(*total);
    return;
  }
  const Problem& problem = context().problem;
  posted_ = &engine().add<Sum>(appended(terms_, {-1, problem.cost}), -problem.offset);
}

// The sums of many cores slow every arm down, which only the best bound is worth.
bool Cores::isOutrun() const {
  const Problem& problem = context().problem;
  if (totals_.size() < problem.objective.size() + kManyCores) return false;
  Value bound = problem.offset;
  for (const auto [coeff, x] : terms_)
    bound += coeff * (coeff > 0 ? engine().domain(x).min : engine().domain(x).max);
  return bound < engine().domain(problem.cost).min;
}

void Cores::step() {
  ranges::stable_sort(terms_, std::greater(), weightOf);
  engine().work().add(kStepsPerTerm * terms_.size());
  threshold_ = std::min(threshold_, weightOf(terms_[0]));
  vector<Atom> assumptions;
  for (const auto [coeff, x] : terms_) {
    if (std::abs(coeff) < threshold_) break;
    const Domain& d = engine().domain(x);
    assumptions.push_back(coeff > 0 ? Atom{x, Rel::Le, d.lo} : Atom{x, Rel::Ge, d.hi});
  }
  if (searcher().runUnder(assumptions, kConflictsPerCore) == Mac::Outcome::Exhausted)
    relax(trimmed(searcher().core()));
  else threshold_ = std::max<Value>(threshold_ / 2, 1);
}

// In another order, part of a core is often enough.
vector<Atom> Cores::trimmed(vector<Atom> core) {
  for (int round = 0; round < kTrimmingRounds && core.size() > 2 && !context().finished();
       ++round) {
    ranges::shuffle(core, context().random);
    if (searcher().runUnder(core, 0) == Mac::Outcome::Exhausted) core = searcher().core();
  }
  return core;
}

void Cores::relax(const vector<Atom>& core) {
  if (context().finished() || !all_of(core, [&](Atom atom) { return engine().isOpen(atom); }))
    return;
  const IntSet members(mapped(core, [](Atom atom) { return Value{atom.var}; }));
  const auto inCore = ranges::stable_partition(terms_,
                                               [&](Term t) { return !members.contains(t.var); });
  const Value weight = weightOf(ranges::min(inCore, {}, weightOf));
  vector<Term> sum;
  Range reach = {0, 0};
  for (Term& term : inCore) {
    const Domain& d = engine().domain(term.var);
    const Value sign = term.coeff > 0 ? 1 : -1;
    sum.push_back({sign, term.var});
    reach.lo += sign > 0 ? d.min : -d.max;
    reach.hi += sign > 0 ? d.max : -d.min;
    term.coeff -= sign * weight;
  }
  std::erase_if(terms_, [](Term term) { return term.coeff == 0; });
  const Var total = engine().addVariable(reach.lo + 1, reach.hi);
  terms_.push_back({weight, total});
  isRewritten_ = true;
  totals_.push_back(&engine().add<Sum>(appended(sum, {-1, total}), 0));
  engine().propagate();
}

}  // namespace mini
