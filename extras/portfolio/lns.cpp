#include "extras/portfolio/lns.h"

namespace mini {

constexpr Value kConflictsPerStep = 50;
constexpr double kGrowth = 1.05;
constexpr double kShrinkage = 0.9;
constexpr double kLeastMerit = 0.01;
constexpr double kMeritMemory = 20;  // in steps
constexpr size_t kDrawsPerVariable = 20;
constexpr int kStepsPerDraw = 25;

void Lns::step() {
  const int kind = std::discrete_distribution(merits_.begin(), merits_.end())(context().random);
  double& size = sizes_[kind];
  const std::set<Var> freed = neighbourhood(kind, static_cast<size_t>(size));
  vector<Atom> kept;
  for (const Var x : definitions_.inputs())
    if (!freed.contains(x)) kept.push_back({x, Rel::Eq, context().incumbent[x]});
  const Mac::Outcome outcome = searcher().runWithin(kept, kConflictsPerStep);
  if (outcome == Mac::Outcome::Exhausted) size *= kGrowth;
  if (outcome == Mac::Outcome::Stopped) size *= kShrinkage;
  size = std::clamp(size, 2.0, real(definitions_.inputs().size()));
  const double reward = outcome == Mac::Outcome::Solution ? 1 : kLeastMerit;
  merits_[kind] += (reward - merits_[kind]) / kMeritMemory;
}

// The connected kind walks from variable to variable through shared constraints.
std::set<Var> Lns::neighbourhood(int kind, size_t size) {
  const vector<Var>& inputs = definitions_.inputs();
  const size_t first = context().random() % inputs.size();
  vector<Var> reached = {inputs[first]};
  std::set<Var> freed;
  for (size_t draw = 0; freed.size() < size && draw < kDrawsPerVariable * size; ++draw) {
    Var x = inputs[(first + draw) % inputs.size()];
    if (kind == kRandom) x = toolbox().anyOf(inputs);
    if (kind == kConnected) x = toolbox().anyOf(reached);
    if (kind == kConnected && (!definitions_.isInput(x) || freed.contains(x))) x = neighbourOf(x);
    if (!freed.contains(x)) reached.push_back(x);
    if (definitions_.isInput(x)) freed.insert(x);
    context().engine.work().add(kStepsPerDraw);
  }
  return freed;
}

Var Lns::neighbourOf(Var x) {
  const Primitive& p = context().problem.primitives[toolbox().anyOf(definitions_.usesOf(x))];
  return p.vars.empty() ? toolbox().anyOf(p.tests).var : toolbox().anyOf(p.vars);
}

}  // namespace mini
