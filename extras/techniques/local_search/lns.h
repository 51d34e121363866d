// Large-neighbourhood search (Shaw, CP 1998): keep most inputs as in the best solution, and search
// the rest briefly. What is kept is decided, not posted, so nothing is lost to the complete search.
// Each kind of neighbourhood grows when it is searched out and shrinks when it is not, and the
// kinds that find solutions are drawn more often.
#pragma once

#include "extras/techniques/local_search/roulette.h"
#include "extras/techniques/portfolio/arm.h"
#include "extras/techniques/tree_search/searcher.h"

namespace mini {

class Lns : public Arm {
 public:
  Lns(Workspace& workspace, const Definitions& definitions)
      : context_(workspace.context()), work_(context_.engine.work()), definitions_(definitions),
        searcher_(workspace, kCheapest) {}

  bool hasWork() const override { return context_.incumbent.exists(); }

  void step() override {
    const uint64_t before = work_.total();
    const int kind = kinds_.draw(context_.random);
    double& size = sizes_[kind];
    const Mac::Outcome outcome = searchOver(neighbourhood(kind, static_cast<size_t>(size)));
    if (outcome == Mac::Outcome::Exhausted) size *= kGrowth;
    if (outcome == Mac::Outcome::Stopped) size /= kGrowth * kGrowth;
    if (outcome == Mac::Outcome::Solution) kinds_.reward(kind);
    size = std::clamp(size, kSmallestSize, real(definitions_.inputs().size()));
    kinds_.charge(kind, real(work_.total() - before));
  }

 private:
  static constexpr Value kConflictsPerStep = 50;
  static constexpr double kSmallestSize = 2;
  static constexpr double kGrowth = 1.05;
  static constexpr size_t kDrawsPerVariable = 20;
  static constexpr int kStepsPerDraw = 25;

  // How the freed variables are chosen: anywhere, in a row, or through shared constraints.
  enum Kind : std::uint8_t { kRandom, kWindow, kConnected, kKinds };

  std::set<Var> neighbourhood(int kind, size_t size) {
    const vector<Var>& inputs = definitions_.inputs();
    const size_t first = context_.random() % inputs.size();
    vector<Var> reached = {inputs[first]};
    std::set<Var> freed;
    for (size_t draw = 0; freed.size() < size && draw < kDrawsPerVariable * size; ++draw) {
      Var x = inputs[(first + draw) % inputs.size()];
      if (kind == kRandom) x = anyOf(inputs);
      if (kind == kConnected) x = anyOf(reached);
      if (kind == kConnected && (!definitions_.isInput(x) || freed.contains(x))) x = neighbourOf(x);
      if (!freed.contains(x)) reached.push_back(x);
      if (definitions_.isInput(x)) freed.insert(x);
      work_.add(kStepsPerDraw);
    }
    return freed;
  }

  Var neighbourOf(Var x) {
    const vector<int>& uses = definitions_.usesOf(x);
    if (uses.empty()) return x;
    return anyOf(definitions_.scopeOf(anyOf(uses)));
  }

  Mac::Outcome searchOver(const std::set<Var>& freed) {
    vector<Atom> kept;
    for (const Var x : definitions_.inputs())
      if (!freed.contains(x)) kept.push_back({x, Rel::Eq, context_.incumbent[x]});
    return searcher_.runWithin(kept, kConflictsPerStep);
  }

  int anyOf(const vector<int>& items) { return items[context_.random() % items.size()]; }

  Context& context_;
  Work& work_;
  const Definitions& definitions_;
  Searcher searcher_;
  Roulette kinds_ = Roulette(kKinds);
  vector<double> sizes_ = vector<double>(kKinds, kSmallestSize);  // by kind
};

}  // namespace mini
