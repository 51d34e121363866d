#include "extras/strategies/cores.h"

#include "propagators/sum.h"

namespace mini {
namespace {

constexpr Value kConflictsPerCore = 300;
constexpr int kTrimmingRounds = 4;
constexpr int kStepsPerTerm = 20;

Value weightOf(Term term) { return std::abs(term.coeff); }

}  // namespace

void Cores::takeTurn() {
  searcher_.resume();
  const int known = engine_.variables();
  while (!toolbox_.turnIsOver()) step();
  if (context_.finished() || engine_.variables() == known) return;
  if (posted_ != nullptr) engine_.retire(*posted_);
  const Problem& problem = context_.problem;
  posted_ = &engine_.add<Sum>(appended(terms_, {-1, problem.cost}), -problem.offset);
}

void Cores::step() {
  ranges::stable_sort(terms_, std::greater(), weightOf);
  engine_.work().add(kStepsPerTerm * terms_.size());
  threshold_ = std::min(threshold_, weightOf(terms_[0]));
  vector<Atom> assumptions;
  for (const auto [coeff, x] : terms_) {
    if (std::abs(coeff) < threshold_) break;
    const Domain& d = engine_.domain(x);
    assumptions.push_back(coeff > 0 ? Atom{x, Rel::Le, d.lo} : Atom{x, Rel::Ge, d.hi});
  }
  if (searcher_.run(kConflictsPerCore, assumptions) == Mac::Outcome::Exhausted)
    relax(trimmed(searcher_.core()));
  else threshold_ = std::max<Value>(threshold_ / 2, 1);
}

// In another order, part of a core is often enough.
vector<Atom> Cores::trimmed(vector<Atom> core) {
  for (int round = 0; round < kTrimmingRounds && core.size() > 2 && !context_.finished(); ++round) {
    ranges::shuffle(core, context_.random);
    if (searcher_.run(0, core) == Mac::Outcome::Exhausted) core = searcher_.core();
  }
  return core;
}

void Cores::relax(const vector<Atom>& core) {
  if (context_.finished() || !all_of(core, [&](Atom atom) { return engine_.isOpen(atom); })) return;
  const IntSet members(mapped(core, [](Atom atom) { return Value{atom.var}; }));
  const auto inCore = ranges::stable_partition(terms_,
                                               [&](Term t) { return !members.contains(t.var); });
  const Value weight = weightOf(ranges::min(inCore, {}, weightOf));
  vector<Term> sum;
  Range reach = {0, 0};
  for (Term& term : inCore) {
    const Domain& d = engine_.domain(term.var);
    const Value sign = term.coeff > 0 ? 1 : -1;
    sum.push_back({sign, term.var});
    reach.lo += sign > 0 ? d.min : -d.max;
    reach.hi += sign > 0 ? d.max : -d.min;
    term.coeff -= sign * weight;
  }
  std::erase_if(terms_, [](Term term) { return term.coeff == 0; });
  const Var total = engine_.addVariable(reach.lo + 1, reach.hi);
  terms_.push_back({weight, total});
  engine_.add<Sum>(appended(sum, {-1, total}), 0);
  engine_.propagate();
}

}  // namespace mini
