// A tournament heap over the items 0..n-1: each node holds the best item below it. Changing a key takes logarithmic
// time, and ties go to the smaller item.
#pragma once

#include "model/util.h"

namespace mini {

struct Heap {
  static constexpr double kAbsent = -1;

  explicit Heap(unsigned items) : keys_(std::bit_ceil(items + 1), kAbsent), winners_(2 * keys_.size()) {
    for (size_t node = winners_.size() - 1; node > 0; --node)
      winners_[node] = node >= keys_.size() ? static_cast<int>(node - keys_.size()) : winners_[2 * node];
  }

  int top() const { return winners_[1]; }
  double key(int item) const { return keys_[item]; }

  void set(int item, double key) {
    if (exchange(keys_[item], key) == key) return;
    for (size_t node = (keys_.size() + item) / 2; node > 0; node /= 2) {
      const int best = ranges::max(winners_[2 * node], winners_[2 * node + 1], {}, [&](int i) { return keys_[i]; });
      if (exchange(winners_[node], best) == best && best != item) return;
    }
  }

 private:
  vector<double> keys_;
  vector<int> winners_;
};

}  // namespace mini
