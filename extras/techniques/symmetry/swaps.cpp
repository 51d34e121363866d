#include "extras/techniques/symmetry/swaps.h"

namespace mini {
namespace {

using Hash = std::uint64_t;

constexpr double kMostVisits = 6e6;  // of edges
constexpr int kStepsPerVisit = 3;
constexpr int kMostRounds = 6;   // of refinement
constexpr int kMostGuesses = 4;  // within one swap
constexpr size_t kMostRivals = 3;
constexpr int kStepsPerSorted = 8;

// The finaliser of SplitMix64 (Steele, Lea and Flood, 2014).
Hash mix(Hash a, Hash b) {
  Hash h = a * 0x9E3779B97F4A7C15 + b + 1;
  h = (h ^ h >> 30) * 0xBF58476D1CE4E5B9;
  h = (h ^ h >> 27) * 0x94D049BB133111EB;
  return h ^ h >> 31;
}

// Each vertex takes on the colours of its neighbours, for some rounds.
vector<Hash> refined(const ColouredGraph& graph) {
  vector<Hash> colours(graph.colours.begin(), graph.colours.end());
  for (int round = 0; round < kMostRounds; ++round) {
    const vector<Hash> before = colours;
    for (int vertex = 0; vertex < graph.size(); ++vertex) {
      Hash news = 0;
      for (const auto [to, label] : graph.edges[vertex]) news += mix(before[to], label);
      colours[vertex] = mix(before[vertex], news);
    }
  }
  return colours;
}

}  // namespace

class SwapFinder {
 public:
  SwapFinder(const ColouredGraph& graph, const vector<Hash>& colours, Budget budget)
      : graph_(graph), colours_(colours), budget_(budget), marks_(graph.size()),
        images_(numbersBelow(graph.size())) {}

  bool isSpent() const { return budget_.isSpent(); }

  // One that exchanges u and v, and moves at most so many vertices.
  optional<Swap> find(int u, int v, size_t most) {
    optional<Swap> swap;
    most_ = most;
    for (int guesses = 0; u != v && !swap && guesses < kMostGuesses; ++guesses) {
      tellApart(u, v);
      if (!spread()) break;
      anchor();
      if (!spread() || !spread()) break;
      std::tie(u, v) = match();
      if (isAutomorphism()) swap = takeImages();
    }
    for (const int vertex : moved_) {
      marks_[vertex] = {};
      images_[vertex] = vertex;
    }
    moved_.clear();
    return swap;
  }

 private:
  // If the swap takes a to b, then a's left colour is b's right one.
  struct Mark {
    Hash left = 0;
    Hash right = 0;
    Hash leftNews = 0;
    Hash rightNews = 0;
    bool moves = false;
  };

  void noteMoved(int vertex) {
    if (marks_[vertex].moves) return;
    marks_[vertex].moves = true;
    marks_[vertex].left = colours_[vertex];
    marks_[vertex].right = colours_[vertex];
    moved_.push_back(vertex);
  }

  void tellApart(int u, int v) {
    noteMoved(u);
    noteMoved(v);
    marks_[u].left = mix(u, v);
    marks_[v].right = mix(u, v);
    marks_[u].right = mix(v, u);
    marks_[v].left = mix(v, u);
  }

  // A vertex that hears different news on the two sides must move too. False if the sides cease to
  // be alike.
  bool spread() {
    for (size_t before = 0; before < moved_.size();) {
      before = moved_.size();
      for (const int vertex : sendNews()) takeNews(vertex);
      Hash imbalance = 0;
      for (const int vertex : moved_)
        imbalance += mix(marks_[vertex].left, 0) - mix(marks_[vertex].right, 0);
      if (imbalance != 0 || moved_.size() > most_ || isSpent()) return false;
    }
    return true;
  }

  // Returns those that have got some.
  vector<int> sendNews() {
    vector<int> hearers;
    for (const int vertex : moved_) {
      for (const auto [to, label] : graph_.edges[vertex]) {
        if (marks_[to].leftNews == 0) hearers.push_back(to);
        marks_[to].leftNews += mix(marks_[vertex].left, label);
        marks_[to].rightNews += mix(marks_[vertex].right, label);
      }
      budget_.spend(1 + ssize(graph_.edges[vertex]));
    }
    return hearers;
  }

  void takeNews(int vertex) {
    Mark& mark = marks_[vertex];
    if (mark.leftNews != mark.rightNews) noteMoved(vertex);
    mark.left = mix(mark.left, mark.leftNews);
    mark.right = mix(mark.right, mark.rightNews);
    mark.leftNews = 0;
    mark.rightNews = 0;
  }

  // Guesses that the rest stays in place, so each of its vertices is a colour by itself.
  void anchor() {
    for (const int vertex : moved_) {
      Hash still = 0;
      for (const auto [to, label] : graph_.edges[vertex])
        if (!marks_[to].moves) still += mix(to, label);
      marks_[vertex].left = mix(marks_[vertex].left, still);
      marks_[vertex].right = mix(marks_[vertex].right, still);
    }
  }

  // Pairs the vertices by colour, and else by number. Returns a pair that was such a guess, or else
  // two equal numbers.
  pair<int, int> match() {
    vector<int> lefts = moved_;
    vector<int> rights = moved_;
    ranges::sort(lefts, {}, [&](int vertex) { return pair(marks_[vertex].left, vertex); });
    ranges::sort(rights, {}, [&](int vertex) { return pair(marks_[vertex].right, vertex); });
    budget_.spend(kStepsPerSorted * ssize(moved_));
    pair<int, int> guess;
    for (size_t i = 0; i < lefts.size(); ++i) {
      images_[lefts[i]] = rights[i];
      const bool isTied = i > 0 && marks_[lefts[i]].left == marks_[lefts[i - 1]].left;
      if (isTied && lefts[i] != rights[i]) guess = pair(lefts[i], rights[i]);
    }
    return guess;
  }

  bool isAutomorphism() {
    vector<ColouredGraph::Edge> edges;
    for (const int vertex : moved_) {
      const int image = images_[vertex];
      if (images_[image] != vertex || graph_.colours[image] != graph_.colours[vertex]) return false;
      edges = graph_.edges[vertex];
      for (ColouredGraph::Edge& edge : edges) edge.to = images_[edge.to];
      ranges::sort(edges);
      budget_.spend(2 * ssize(edges));
      if (edges != graph_.edges[image]) return false;
    }
    return true;
  }

  Swap takeImages() const {
    Swap swap;
    for (const int vertex : moved_)
      if (images_[vertex] != vertex) swap[vertex] = images_[vertex];
    return swap;
  }

  const ColouredGraph& graph_;
  const vector<Hash>& colours_;
  Budget budget_;
  vector<Mark> marks_;
  vector<int> images_;
  vector<int> moved_;
  size_t most_ = 0;
};

// In an array, the first cell of a row swaps with that of the row before, which is among the last
// few that began a swap, or else is the first of all.
static optional<Swap> smallestSwap(SwapFinder& finder, int vertex, const vector<int>& starters) {
  vector<int> rivals(starters.rbegin(), starters.rbegin() + std::min(starters.size(), kMostRivals));
  if (starters.size() > kMostRivals) rivals.push_back(starters.front());
  optional<Swap> best;
  for (const int rival : rivals)
    if (optional<Swap> swap = finder.find(rival, vertex, best ? best->size() - 1 : SIZE_MAX))
      best = std::move(swap);
  return best;
}

SwapSearch::SwapSearch(const ColouredGraph& graph, Budget& budget)
    : graph_(graph), budget_(budget), colours_(refined(graph)),
      finder_(std::make_unique<SwapFinder>(graph, colours_, Budget(visits_, kMostVisits))),
      orbits_(graph.size()) {}

SwapSearch::~SwapSearch() = default;

// A variable may swap with an earlier one of its colour, and an atom with one of its own variable.
// Atoms go first, since swaps of values are the cheaper.
bool SwapSearch::tryNextVertex() {
  const int candidates = graph_.variables + narrow(graph_.atoms.size());
  if (tried_ == candidates || finder_->isSpent()) return false;
  const int vertex = (graph_.variables + tried_) % candidates;
  ++tried_;
  if (orbits_.find(vertex) != vertex) return true;
  const uint64_t before = visits_.total();
  const int owner = graph_.isAtom(vertex) ? graph_.atomAt(vertex).var : -1;
  vector<int>& earlier = starters_[{owner, colours_[vertex]}];
  if (const optional<Swap> swap = smallestSwap(*finder_, vertex, earlier)) {
    for (const auto& [from, to] : *swap) orbits_.unite(from, to);
    swaps_.push_back(*swap);
  }
  earlier.push_back(vertex);
  budget_.spend(kStepsPerVisit * (1 + visits_.total() - before));
  return true;
}

}  // namespace mini
