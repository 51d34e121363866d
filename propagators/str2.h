// Simple tabular reduction, STR2 (Lecoutre, Constraints 2011). One pass over the live tuples drops those that have
// died and collects the values that the rest support. It checks only the variables that changed, and collects only
// for those that still have an unsupported value. It reaches arc consistency in at most arity * live tuples steps.
#pragma once

#include "propagators/table.h"

namespace mini {

struct Str2 : TablePropagator<> {
  Str2(Engine& engine, vector<Var> scope, const shared_ptr<Shared>& table)
      : TablePropagator(engine, "str2", std::move(scope), table), rows_(map(iota(table_->count()))),
        live_(table_->count()), lastSizes_(arity()), missing_(arity()), supported_(arity()) {}

  bool notify(int slot) override { return domain(slot).size == lastSizes_[slot] || schedule(); }

  bool propagate() override {
    changed_.clear();
    wanting_.clear();
    for (const int slot : slots()) {
      if (domain(slot).size != lastSizes_[slot]) changed_.emplace_back(slot, domain(slot).bits);
      if ((missing_[slot] = domain(slot).size) > 1) wanting_.push_back(slot);
      supported_[slot].assign(domain(slot).words(), 0);
    }
    engine_.spend(5 * (live_ + arity()));
    Index live = live_;
    for (Index i = live - 1; i >= 0; --i)
      if (!collect((*table_)[rows_[i]])) std::swap(rows_[i], rows_[--live]);  // backtracking need only restore live_
    engine_.set(live_, live);
    if (live == 0) return wipeOut();
    for (const int slot : wanting_) filter(slot, [&](int a) { return testBit(supported_[slot].data(), a); });
    for (const int slot : slots()) engine_.set(lastSizes_[slot], domain(slot).size);
    return true;
  }

 private:
  // False if the tuple has died.
  bool collect(const int* tuple) {
    for (const auto& [slot, bits] : changed_)
      if (tuple[slot] != Tuples::kAny && !testBit(bits, tuple[slot])) return false;
    std::erase_if(wanting_, [&](int slot) {
      const int a = tuple[slot];
      if (a == Tuples::kAny || testBit(supported_[slot].data(), a)) return a == Tuples::kAny;
      setBit(supported_[slot].data(), a);
      return --missing_[slot] == 0;
    });
    return true;
  }

  vector<int> rows_, wanting_;  // the live rows come first
  Index live_;
  vector<Index> lastSizes_, missing_;
  vector<vector<Word>> supported_;
  vector<pair<int, const Word*>> changed_;
};

}  // namespace mini
