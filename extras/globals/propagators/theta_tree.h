// The Θ-Λ-tree (Vilím, "O(n log n) filtering algorithms for unary resource constraint", 2004). Its
// leaves are tasks in order of earliest start. It knows how early the *white* ones, the set Θ, can
// all be complete, and the same if any one *grey* task, of the set Λ, joins them. Changing a leaf
// takes logarithmic time.
#pragma once

#include <bit>
#include <limits>

#include "model/util.h"

namespace mini {

template <class Number> class ThetaTree {
 public:
  explicit ThetaTree(size_t leaves) : firstLeaf_(std::bit_ceil(leaves)), nodes_(2 * firstLeaf_) {}

  void makeWhite(size_t leaf, Number start, Number length) {
    set(leaf, {length, start + length, length, start + length});
  }
  void makeGrey(size_t leaf, Number start, Number length) {
    set(leaf, {.greyLength = length, .greyEnd = start + length});
  }
  void remove(size_t leaf) { set(leaf, {}); }

  Number end() const { return nodes_[1].end; }
  Number greyEnd() const { return nodes_[1].greyEnd; }

  // The grey leaf that makes greyEnd() later than end(), which it must be.
  size_t responsible() const {
    size_t at = 1;
    bool forEnd = true;  // and else it is sought for its length
    while (at < firstLeaf_) {
      const Node& left = nodes_[2 * at];
      const Node& right = nodes_[2 * at + 1];
      bool goesRight = nodes_[at].greyLength == left.length + right.greyLength;
      if (forEnd) goesRight = nodes_[at].greyEnd != left.greyEnd + right.length;
      if (goesRight && nodes_[at].greyEnd != right.greyEnd) forEnd = false;
      at = 2 * at + (goesRight ? 1 : 0);
    }
    return at - firstLeaf_;
  }

 private:
  static constexpr Number kEmpty = std::numeric_limits<Number>::min();

  struct Node {
    Number length = 0;
    Number end = kEmpty;
    Number greyLength = 0;
    Number greyEnd = kEmpty;
  };

  void set(size_t leaf, const Node& node) {
    nodes_[firstLeaf_ + leaf] = node;
    for (size_t at = (firstLeaf_ + leaf) / 2; at > 0; at /= 2) {
      const Node& left = nodes_[2 * at];
      const Node& right = nodes_[2 * at + 1];
      nodes_[at] = {
          .length = left.length + right.length,
          .end = std::max(left.end + right.length, right.end),
          .greyLength = std::max(left.greyLength + right.length, left.length + right.greyLength),
          .greyEnd = std::max(
              {left.greyEnd + right.length, left.end + right.greyLength, right.greyEnd})};
    }
  }

  size_t firstLeaf_;
  vector<Node> nodes_;  // the root is 1, and the children of n are 2n and 2n + 1
};

// The places of the items, in order of a key.
vector<int> orderOf(const auto& items, auto key) {
  vector<int> order = numbersBelow(items.size());
  ranges::sort(order, {}, [&](int i) { return std::invoke(key, items[i]); });
  return order;
}

}  // namespace mini
