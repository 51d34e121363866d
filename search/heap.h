// A tournament heap over the items 0..n-1: each node holds the best item below it. Changing a key takes logarithmic
// time, and ties go to the smaller item.
#pragma once

#include <bit>
#include <vector>

namespace mini {

class Heap {
 public:
  static constexpr double kAbsent = -1;

  explicit Heap(std::size_t items) : keys_(std::bit_ceil(items + 1), kAbsent), winners_(2 * keys_.size()) {
    for (std::size_t node = winners_.size() - 1; node > 0; --node) {
      winners_[node] = node >= keys_.size() ? static_cast<int>(node - keys_.size()) : winners_[2 * node];
    }
  }

  int top() const { return winners_[1]; }
  double key(int item) const { return keys_[item]; }

  void set(int item, double key) {
    if (keys_[item] == key) return;
    keys_[item] = key;
    for (std::size_t node = (keys_.size() + item) / 2; node > 0; node /= 2) {
      const int left = winners_[2 * node], right = winners_[2 * node + 1];
      const int winner = keys_[right] > keys_[left] ? right : left;
      if (winner == winners_[node] && winner != item) return;
      winners_[node] = winner;
    }
  }

 private:
  std::vector<double> keys_;
  std::vector<int> winners_;
};

}  // namespace mini
