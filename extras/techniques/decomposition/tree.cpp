#include "extras/techniques/decomposition/tree.h"

#include "extras/techniques/presolve/graph.h"
#include "extras/techniques/presolve/partition.h"

namespace mini {
namespace {

constexpr size_t kLargestSeparator = 64;
constexpr int kStepsPerPair = 3;
constexpr int kPairsPerUpdate = 20;  // what it costs to move a variable in the queue

// Each takes first the variables whose neighbours are joined already. After those:
enum class Rule : std::uint8_t {
  MinFill,   // the one that adds the fewest edges (Rose, 1972)
  Sweep,     // the same among the neighbours of what is gone, which suits a long strip
  Declared,  // the first, which suits an array
};

class Eliminator {
 public:
  Eliminator(const Network& network, Rule rule, Budget& budget)
      : network_(network), rule_(rule), budget_(budget), graph_(network.variables()),
        states_(network.variables()) {}

  // Without items or parents.
  vector<Cluster> run() {
    joinScopes();
    for (const Var x : network_.members()) outdate(x);
    while (!budget_.isSpent()) {
      if (queue_.empty() || queue_.begin()->adds) rescore();
      if (queue_.empty()) break;
      eliminate(queue_.begin()->var);
    }
    addRemainder();
    return std::move(clusters_);
  }

 private:
  struct Key {
    bool adds;  // edges
    bool isFar;
    int fill;
    size_t degree;
    Var var = kNoVar;

    auto operator<=>(const Key&) const = default;
  };
  struct State {
    Key key;
    size_t degree = 0;
    bool isStuck = false;  // in a scope too long to spell out as edges
    bool isGone = false;
    bool isNear = false;
    bool isOutdated = false;
  };

  void joinScopes() {
    for (const Network::Item& item : network_.items()) {
      const bool isLong = item.scope.size() > kLargestSeparator || budget_.isSpent();
      if (!isLong) budget_.spend(kStepsPerPair * (ssize(item.scope) * ssize(item.scope) / 2));
      for (const Var x : item.scope) {
        if (isLong) states_[x].isStuck = true;
        else ranges::remove_copy(item.scope, std::back_inserter(graph_[x]), x);
      }
    }
    for (const Var x : network_.members()) {
      graph_[x] = distinct(graph_[x]);
      states_[x].degree = graph_[x].size();
    }
  }

  // Those that are gone leave the lists only here, so that a hub's is not rewritten for each.
  const vector<Var>& neighboursOf(Var x) {
    std::erase_if(graph_[x], [&](Var y) { return states_[y].isGone; });
    return graph_[x];
  }

  vector<pair<Var, Var>> missingEdges(Var x) {
    const vector<Var>& neighbours = neighboursOf(x);
    budget_.spend(kStepsPerPair * (kPairsPerUpdate + ssize(neighbours) * ssize(neighbours) / 2));
    vector<pair<Var, Var>> missing;
    for (size_t i = 0; i < neighbours.size(); ++i)
      for (const Var other : span(neighbours).first(i))
        if (!ranges::binary_search(graph_[neighbours[i]], other))
          missing.emplace_back(neighbours[i], other);
    return missing;
  }

  void outdate(Var x) {
    if (!states_[x].isOutdated) outdated_.push_back(x);
    states_[x].isOutdated = true;
  }

  void rescore() {
    for (const Var x : std::exchange(outdated_, {})) {
      State& state = states_[x];
      state.isOutdated = false;
      queue_.erase(state.key);
      if (state.isGone || state.isStuck || state.degree > kLargestSeparator || budget_.isSpent())
        continue;
      const int fill = narrow(missingEdges(x).size());
      state.key = {fill > 0, rule_ == Rule::Sweep && !state.isNear, fill, state.degree, x};
      if (rule_ == Rule::Declared && fill > 0) state.key = {.adds = true, .var = x};
      queue_.insert(state.key);
    }
  }

  void eliminate(Var x) {
    State& state = states_[x];
    queue_.erase(state.key);
    for (const auto& [a, b] : state.key.adds ? missingEdges(x) : vector<pair<Var, Var>>()) {
      link(a, b);
      link(b, a);
    }
    clusters_.push_back({.own = {x}, .separator = neighboursOf(x)});
    state.isGone = true;
    for (const Var y : clusters_.back().separator) {
      --states_[y].degree;
      if (state.key.adds || state.isNear) states_[y].isNear = true;
      outdate(y);
    }
  }

  void link(Var from, Var to) {
    graph_[from].insert(ranges::lower_bound(graph_[from], to), to);
    ++states_[from].degree;
  }

  // What is left makes a cluster for each of its connected parts. Eliminated variables connect too.
  void addRemainder() {
    Partition parts(network_.variables());
    for (const Network::Item& item : network_.items())
      for (const Var x : item.scope) parts.unite(x, item.scope[0]);
    std::map<Var, vector<Var>> left;
    for (const Var x : network_.members())
      if (!states_[x].isGone) left[parts.find(x)].push_back(x);
    for (const auto& [first, own] : left) clusters_.push_back({.own = own});
  }

  const Network& network_;
  Rule rule_;
  Budget& budget_;
  Graph graph_;
  vector<State> states_;
  std::set<Key> queue_;
  vector<Var> outdated_;
  vector<Cluster> clusters_;
};

// The logarithm of the tuples of all clusters together, which may pass any number.
double weightOf(const Network& network, const vector<Cluster>& clusters) {
  double total = 0;
  for (const Cluster& cluster : clusters) {
    double own = 0;
    for (const vector<Var>& vars : {cluster.own, cluster.separator})
      for (const Var x : vars) own += std::log(real(network.domain(x).size()));
    total = std::max(total, own) + std::log1p(std::exp(-std::abs(total - own)));
  }
  return total;
}

// Each item, and each cluster, goes to the first cluster that owns one of its variables.
void connect(const Network& network, vector<Cluster>& clusters) {
  const int root = narrow(clusters.size());
  clusters.emplace_back();
  vector<int> homes(network.variables());
  for (int i = 0; i < root; ++i)
    for (const Var x : clusters[i].own) homes[x] = i;
  const auto homeOf = [&](const vector<Var>& scope) {
    return scope.empty() ? root : homes[ranges::min(scope, {}, [&](Var x) { return homes[x]; })];
  };
  for (int i = 0; i < root; ++i) clusters[i].parent = homeOf(clusters[i].separator);
  for (int i = 0; i < ssize(network.items()); ++i)
    clusters[homeOf(network.items()[i].scope)].items.push_back(i);
}

}  // namespace

Tree decompose(const Network& network, const Budget& budget) {
  constexpr std::array kRules = {Rule::MinFill, Rule::Sweep, Rule::Declared};
  const double steps = budget.stepsLeft() / kRules.size();
  Tree tree;
  for (const Rule rule : kRules) {
    Budget part = budget.part(steps);
    vector<Cluster> clusters = Eliminator(network, rule, part).run();
    if (part.isSpent()) tree.ranOut = true;
    const double weight = weightOf(network, clusters);
    if (weight >= tree.weight) continue;
    tree.weight = weight;
    tree.clusters = std::move(clusters);
  }
  connect(network, tree.clusters);
  for (const Cluster& cluster : tree.clusters)
    tree.width = std::max(tree.width, narrow(cluster.own.size() + cluster.separator.size()) - 1);
  return tree;
}

}  // namespace mini
