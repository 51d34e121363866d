#include "extras/portfolio/lns.h"

namespace mini {

constexpr double kGrowth = 1.05;
constexpr double kLeastMerit = 0.01;
constexpr double kMeritMemory = 20;  // in steps
constexpr size_t kDrawsPerVariable = 20;
constexpr int kStepsPerDraw = 25;

Lns::Lns(Toolbox& toolbox, const Recipe& recipe, vector<Var> items, Guide guide)
    : Arm(toolbox, recipe, std::move(guide)), items_(std::move(items)),
      isItem_(context().problem.variables()) {
  for (const Var x : items_) isItem_[x] = true;
}

Mac::Outcome Lns::searchAround(const std::set<Var>& freed) {
  vector<Atom> kept;
  for (const Var x : items_)
    if (!freed.contains(x)) kept.push_back({x, Rel::Eq, context().incumbent[x]});
  return searcher().runWithin(kept, kConflictsPerStep);
}

void Lns::step() {
  const int kind = std::discrete_distribution(merits_.begin(), merits_.end())(context().random);
  double& size = sizes_[kind];
  const Mac::Outcome outcome = searchAround(neighbourhood(kind, static_cast<size_t>(size)));
  if (outcome == Mac::Outcome::Exhausted) size *= kGrowth;
  if (outcome == Mac::Outcome::Stopped) size /= kGrowth * kGrowth;
  size = std::clamp(size, 2.0, real(items_.size()));
  const double reward = outcome == Mac::Outcome::Solution ? 1 : kLeastMerit;
  merits_[kind] += (reward - merits_[kind]) / kMeritMemory;
}

// The connected kind walks from variable to variable through shared constraints.
std::set<Var> Lns::neighbourhood(int kind, size_t size) {
  const size_t first = context().random() % items_.size();
  vector<Var> reached = {items_[first]};
  std::set<Var> freed;
  for (size_t draw = 0; freed.size() < size && draw < kDrawsPerVariable * size; ++draw) {
    Var x = items_[(first + draw) % items_.size()];
    if (kind == kRandom) x = toolbox().anyOf(items_);
    if (kind == kConnected) x = toolbox().anyOf(reached);
    if (kind == kConnected && (!isItem_[x] || freed.contains(x))) x = neighbourOf(x);
    if (!freed.contains(x)) reached.push_back(x);
    if (isItem_[x]) freed.insert(x);
    context().engine.work().add(kStepsPerDraw);
  }
  return freed;
}

Var Lns::neighbourOf(Var x) {
  const vector<int>& uses = toolbox().definitions().usesOf(x);
  if (uses.empty()) return x;
  const Primitive& p = context().problem.primitives[toolbox().anyOf(uses)];
  return p.vars.empty() ? toolbox().anyOf(p.tests).var : toolbox().anyOf(p.vars);
}

}  // namespace mini
