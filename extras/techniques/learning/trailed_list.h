#pragma once

#include "engine/store.h"

namespace mini {

// A list of slots that only grows along a branch, and that backtracking cuts back.
class TrailedList {
 public:
  explicit TrailedList(int capacity) : slots_(capacity) {}

  void add(Store& store, int slot) {
    slots_[size_] = slot;
    store.set(size_, size_ + 1);
  }
  span<const int> slots() const { return span(slots_).first(size_); }

 private:
  vector<int> slots_;
  Index size_ = 0;
};

}  // namespace mini
