// Simple tabular reduction, STR2 (Lecoutre, Constraints 2011). One pass over the live tuples drops those that have
// died and collects the values that the rest support. It checks only the variables that changed, and collects only
// for those that still have an unsupported value. It reaches arc consistency in at most arity * live tuples steps.
#pragma once

#include "propagators/tuples.h"

namespace mini {

class Str2 : public Propagator {
 public:
  using Shared = Tuples;

  Str2(Engine& engine, std::vector<Var> scope, std::shared_ptr<const Shared> table)
      : Propagator(engine, "str2", std::move(scope), kCostly), table_(std::move(table)), rows_(table_->count()),
        live_(table_->count()), lastSizes_(arity(), -1), unsupported_(arity()), missing_(arity()) {
    std::iota(rows_.begin(), rows_.end(), 0);
  }

  bool propagate() override {
    changed_.clear();
    wanting_.clear();
    for (int slot = 0; slot < arity(); ++slot) {
      if (domain(slot).size != lastSizes_[slot]) changed_.emplace_back(slot, domain(slot).bits);
    }
    if (changed_.empty()) return true;
    for (int slot = 0; slot < arity(); ++slot) {
      unsupported_[slot].assign(domain(slot).bits, domain(slot).bits + domain(slot).words());
      missing_[slot] = domain(slot).size;
      if (!domain(slot).fixed()) wanting_.push_back(slot);
    }
    engine_.spend(3 * live_ + arity());
    Index live = live_;
    for (Index i = live - 1; i >= 0; --i) {
      if (!collect((*table_)[rows_[i]])) std::swap(rows_[i], rows_[--live]);  // backtracking need only restore `live_`
    }
    engine_.set(live_, live);
    if (live == 0) return fail();
    for (const int slot : wanting_) {
      for (const int a : domain(slot)) {
        if (testBit(unsupported_[slot].data(), a) && !remove(slot, a)) return false;
      }
    }
    for (int slot = 0; slot < arity(); ++slot) engine_.set(lastSizes_[slot], domain(slot).size);
    return true;
  }

  void explain(const Inference& inference, std::vector<Atom>& reason) override {
    engine_.spend(table_->count());
    table_->explain(engine_, scope_, inference, reason);
  }

 private:
  // False if the tuple has died.
  bool collect(const int* tuple) {
    for (const auto& [slot, bits] : changed_) {
      if (tuple[slot] != Tuples::kAny && !testBit(bits, tuple[slot])) return false;
    }
    std::erase_if(wanting_, [&](int slot) {
      if (tuple[slot] == Tuples::kAny) return true;
      missing_[slot] -= testBit(unsupported_[slot].data(), tuple[slot]) ? 1 : 0;
      clearBit(unsupported_[slot].data(), tuple[slot]);
      return missing_[slot] == 0;
    });
    return true;
  }

  std::shared_ptr<const Shared> table_;
  std::vector<int> rows_;  // the live ones first
  Index live_;
  std::vector<Index> lastSizes_;
  std::vector<std::vector<Word>> unsupported_;
  std::vector<Index> missing_;
  std::vector<std::pair<int, const Word*>> changed_;
  std::vector<int> wanting_;
};

}  // namespace mini
