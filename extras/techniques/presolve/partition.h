#pragma once

#include "model/util.h"

namespace mini {

// Disjoint sets of numbers, each named after its smallest member: union-find with path halving.
class Partition {
 public:
  explicit Partition(size_t size) : parents_(numbersBelow(size)) {}

  int find(int x) {
    while (parents_[x] != x) {
      parents_[x] = parents_[parents_[x]];
      x = parents_[x];
    }
    return x;
  }

  void unite(int x, int y) {
    const auto [first, second] = std::minmax({find(x), find(y)});
    parents_[second] = first;
  }

 private:
  vector<int> parents_;
};

}  // namespace mini
