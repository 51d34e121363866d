#include "propagators/str2.h"

namespace mini {

Str2::Str2(Engine& engine, vector<Var> scope, shared_ptr<Tuples> tuples)
    : TablePropagator(engine, "str2", std::move(scope), std::move(tuples)),
      rows_(numbersBelow(this->tuples().count())), live_(ssize(rows_)), lastSizes_(arity()),
      supported_(arity()), missing_(arity()) {}

bool Str2::propagate() {
  prepare();
  Index live = live_;
  for (Index i = live - 1; i >= 0; --i) {
    const int* tuple = tuples()[rows_[i]];
    if (isValid(tuple)) {
      collect(tuple);
    } else {
      --live;
      std::swap(rows_[i], rows_[live]);
    }
  }
  engine().set(live_, live);
  if (live == 0) return wipeOut();
  for (const int slot : unsupported_)
    filter(slot, [&](int a) { return testBit(supported_[slot].data(), a); });
  for (const int slot : slots()) engine().set(lastSizes_[slot], domain(slot).size);
  return true;
}

void Str2::prepare() {
  changed_.clear();
  unsupported_.clear();
  for (const int slot : slots()) {
    const Domain& d = domain(slot);
    if (d.size != lastSizes_[slot]) changed_.push_back({slot, d.bits});
    if (!d.fixed()) unsupported_.push_back(slot);
    supported_[slot].assign(d.words(), 0);
    missing_[slot] = d.size;
  }
}

inline bool Str2::isValid(const int* tuple) const {
  for (const auto [slot, bits] : changed_)
    if (tuple[slot] != Tuples::kAny && !testBit(bits, tuple[slot])) return false;
  return true;
}

// A variable leaves the list once all its values are supported.
inline void Str2::collect(const int* tuple) {
  for (auto i = ssize(unsupported_) - 1; i >= 0; --i) {
    const int slot = unsupported_[i];
    const int a = tuple[slot];
    if (a != Tuples::kAny) {
      if (testBit(supported_[slot].data(), a)) continue;
      setBit(supported_[slot].data(), a);
      --missing_[slot];
    }
    if (a == Tuples::kAny || missing_[slot] == 0) unsupported_.erase(unsupported_.begin() + i);
  }
}

}  // namespace mini
