#pragma once

#include <bit>
#include <cmath>

#include "engine/atom.h"

namespace mini {

// A tournament over the items 0 to n - 1: each node holds the item with the highest key below it,
// and ties go to the smaller item. Changing a key takes logarithmic time.
class Heap {
 public:
  static constexpr double kAbsent = -HUGE_VAL;  // every item's first key; real ones are higher

  explicit Heap(unsigned items)
      : keys_(std::bit_ceil(items + 1), kAbsent), winners_(2 * keys_.size()) {
    for (size_t item = 0; item < keys_.size(); ++item) winners_[leafOf(item)] = narrow(item);
    for (size_t node = keys_.size() - 1; node > 0; --node) winners_[node] = winners_[2 * node];
  }

  int top() const { return winners_[1]; }
  double key(int item) const { return keys_[item]; }

  void set(int item, double key) {
    if (keys_[item] == key) return;
    keys_[item] = key;
    for (size_t node = leafOf(item) / 2; node > 0; node /= 2) {
      const int left = winners_[2 * node];
      const int right = winners_[2 * node + 1];
      const int best = keys_[right] > keys_[left] ? right : left;
      if (best == winners_[node] && best != item) return;  // nothing changes above
      winners_[node] = best;
    }
  }

 private:
  size_t leafOf(size_t item) const { return keys_.size() + item; }

  vector<double> keys_;
  vector<int> winners_;
};

}  // namespace mini
