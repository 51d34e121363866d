#pragma once

#include "extras/techniques/orders/scored_values.h"
#include "extras/techniques/tree_search/target.h"

namespace mini {

enum class ValueRule : std::uint8_t {
  Min,
  Max,
  Random,
  Cost,   // the end of the domain that the objective prefers
  Split,  // the lower half of the domain
};

// The value that is tried before the rule's.
enum class Saving : std::uint8_t {
  Off,
  Phase,    // the variable's last one (Pipatsrisawat and Darwiche, SAT 2007)
  Longest,  // its value in the target of target.h, or else its last one
  Best,     // its value in the best solution (Demirović, Chu and Stuckey, CP 2018)
  Hopeful,  // the same, but not for the terms of the objective (Nadel, FMCAD 2019)
};

// The value orders beyond the classic one: further rules, and values that are remembered.
class SavingOrder : public ValueOrder {
 public:
  // Scores, if there are any, take the place of the rule.
  SavingOrder(Context& context, ValueRule rule, Saving saving,
              shared_ptr<ScoredValues> scores = nullptr)
      : ValueOrder(context), context_(context), rule_(rule), saving_(saving),
        scores_(std::move(scores)), phases_(context.problem.variables(), -1),
        prefersHigh_(context.problem.variables(), rule == ValueRule::Max),
        ignoresSaving_(context.problem.variables()) {
    if (saving == Saving::Longest) target_.emplace(context);
    for (const Term term : context.problem.objective)
      ignoresSaving_[term.var] = saving == Saving::Hopeful;
    if (rule != ValueRule::Cost) return;
    for (const LinearSum& sum : context.problem.costs)
      for (const auto [coeff, x] : sum.terms) prefersHigh_[x] = coeff < 0;
    for (const auto [coeff, x] : context.problem.objective) prefersHigh_[x] = coeff < 0;
  }

  void beforeBacktrack(int level) override {
    if (saving_ == Saving::Off) return;
    if (target_) target_->beforeBacktrack(level);
    const Engine& engine = context_.engine;
    for (const Change& change : span(engine.trail()).subspan(engine.start(level + 1))) {
      const Var x = change.atom.var;
      if (context_.problem.hasVariable(x) && engine.domain(x).fixed())
        phases_[x] = engine.domain(x).lo;
    }
  }

  // Or -1.
  Index savedFor(Var x) const {
    const bool wantsBest = saving_ == Saving::Best || saving_ == Saving::Hopeful;
    if (wantsBest && context_.incumbent.exists()) return context_.incumbent[x];
    return phases_[x] >= 0 ? phases_[x] : context_.hints[x];
  }

 private:
  bool splits(Var x) const override { return rule_ == ValueRule::Split || ValueOrder::splits(x); }

  Index choose(Var x) override {
    const Domain& d = context_.engine.domain(x);
    if (context_.incumbent.exists() && ignoresSaving_[x]) return byRule(x);
    const bool remembers = saving_ != Saving::Off || !d.listed();  // a wide one may have a hint
    if (target_ && context_.engine.contains(x, (*target_)[x])) return (*target_)[x];
    if (remembers && context_.engine.contains(x, savedFor(x))) return savedFor(x);
    return byRule(x);
  }

  Index byRule(Var x) {
    const Domain& d = context_.engine.domain(x);
    if (scores_) return scores_->bestOf(x);
    if (rule_ == ValueRule::Random && d.listed()) return drawFrom(d);
    return prefersHigh_[x] ? d.hi : d.lo;
  }

  Index drawFrom(const Domain& d) {
    uint64_t toSkip = context_.random() % d.size;
    for (const int a : d.indices()) {
      if (toSkip == 0) return a;
      --toSkip;
    }
    return d.hi;
  }

  Context& context_;
  ValueRule rule_;
  Saving saving_;
  shared_ptr<ScoredValues> scores_;
  vector<Index> phases_;  // by variable: the index that it last had in this search, or -1
  optional<Target> target_;
  vector<bool> prefersHigh_;
  vector<bool> ignoresSaving_;
};

}  // namespace mini
