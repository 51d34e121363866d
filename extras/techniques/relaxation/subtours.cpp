// Subtour cuts (Dantzig, Fulkerson and Johnson, 1954): a tour leaves each set of nodes, unless it
// skips a given node inside the set or one outside. The candidates are the sets that Stoer and
// Wagner's algorithm (1997) meets on its way to the least cut, in time cubic in the nodes.
#include "extras/techniques/relaxation/program.h"

namespace mini {
namespace {

constexpr double kDeficit = 0.05;  // that is worth a row

class SubtourSeparator {
 public:
  SubtourSeparator(Program& program, const vector<Program::Arc>& arcs, const vector<double>& values)
      : program_(program), arcs_(arcs), size_(arcs.back().from + 1), loops_(size_),
        weights_(size_, vector<double>(size_)), live_(numbersBelow(size_)),
        members_(mapped(live_, [](int node) { return vector{node}; })) {
    for (const auto [from, to, column] : arcs) {
      if (from == to) loops_[from] += values[column];
      weights_[from][to] += values[column] / 2;
      weights_[to][from] += values[column] / 2;
    }
  }

  void run(Budget& budget) {
    while (live_.size() > 1) {
      budget.spend(live_.size() * live_.size());
      const double leaving = orderByAttachment();
      const int last = live_.back();
      live_.pop_back();
      if (leaving < 1 - kDeficit) tryCut(members_[last], leaving);
      merge(last, live_.back());
    }
  }

 private:
  // Each is the one most tightly tied to those before it. Returns that weight for the last.
  double orderByAttachment() {
    vector<double> ties(size_);
    for (auto next = live_.begin(); next != live_.end(); ++next) {
      std::iter_swap(next,
                     ranges::max_element(next, live_.end(), {}, [&](int v) { return ties[v]; }));
      for (auto later = next + 1; later != live_.end(); ++later)
        ties[*later] += weights_[*next][*later];
    }
    return ties[live_.back()];
  }

  void merge(int gone, int kept) {
    ranges::copy(members_[gone], std::back_inserter(members_[kept]));
    for (const int other : live_) {
      weights_[kept][other] += weights_[gone][other];
      weights_[other][kept] = weights_[kept][other];
    }
  }

  // Each node has one arc, so the row can speak of those within the smaller side instead.
  void tryCut(const vector<int>& side, double leaving) {
    const bool isSmaller = 2 * ssize(side) <= size_;
    vector<bool> isInside(size_, !isSmaller);
    for (const int node : side) isInside[node] = isSmaller;
    const auto leastSkipped = [&](bool inside) {
      return ranges::min(numbersBelow(size_), {},
                         [&](int node) { return pair(isInside[node] != inside, loops_[node]); });
    };
    const int inner = leastSkipped(true);
    const int outer = leastSkipped(false);
    if (leaving + loops_[inner] + loops_[outer] >= 1 - kDeficit) return;
    vector<Term> terms;
    for (const auto [from, to, column] : arcs_) {
      if (isInside[from] && isInside[to]) terms.push_back({1, column});
      if (from == to && (from == inner || from == outer)) terms.push_back({-1, column});
    }
    program_.addCut(merged(terms), std::count(isInside.begin(), isInside.end(), true) - 1);
  }

  Program& program_;
  const vector<Program::Arc>& arcs_;
  int size_;
  vector<double> loops_;            // by node: how far it is off the tour
  vector<vector<double>> weights_;  // between nodes: the mean of the two arcs
  vector<int> live_;                // the nodes that have not been merged into others
  vector<vector<int>> members_;     // by live node
};

}  // namespace

void separateSubtours(Program& program, const vector<double>& values, Budget& budget) {
  for (const vector<Program::Arc>& arcs : program.circuits)
    SubtourSeparator(program, arcs, values).run(budget);
}

}  // namespace mini
