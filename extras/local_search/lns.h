// Large-neighbourhood search (Shaw, CP 1998): keep most inputs as in the best solution, and search
// the rest briefly. What is kept is decided, not posted, so nothing is lost to the complete search.
// Each kind of neighbourhood grows when it is searched out and shrinks when it is not, and the
// kinds that find solutions are drawn more often.
#pragma once

#include "extras/local_search/kept_order.h"
#include "extras/local_search/list_schedule.h"
#include "extras/local_search/roulette.h"
#include "extras/portfolio/arm.h"
#include "extras/primitives/definitions.h"
#include "extras/tree_search/searcher.h"

namespace mini {

class Lns : public Arm {
 public:
  Lns(Workspace& workspace, const Definitions& definitions)
      : workspace_(workspace), context_(workspace.context()), engine_(context_.engine),
        definitions_(definitions), starts_(startsOf(context_.problem)),
        searcher_(workspace, kCheapest),
        scheduler_(workspace, kCheapest, [this] { return earliestFirst(); }),
        kinds_(starts_.empty() ? kRandomTasks : kKinds), sizes_(kKinds, kSmallestSize) {
    if (!starts_.empty()) order_ = &engine_.add<KeptOrder>(starts_);
  }

  bool hasWork() const override { return context_.incumbent.exists(); }

  void step() override {
    const uint64_t before = engine_.work().total();
    const int kind = kinds_.draw(context_.random);
    const bool ofTasks = kind >= kRandomTasks;
    double& size = sizes_[kind];
    const auto count = static_cast<size_t>(size);
    const Mac::Outcome outcome = ofTasks ? freeTasks(kind, count) : freeInputs(kind, count);
    if (outcome == Mac::Outcome::Exhausted) size *= kGrowth;
    if (outcome == Mac::Outcome::Stopped) size /= kGrowth * kGrowth;
    if (outcome == Mac::Outcome::Solution) kinds_.reward(kind);
    size = std::min(size, real(ofTasks ? starts_.size() : definitions_.inputs().size()));
    size = std::max(size, kSmallestSize);
    kinds_.charge(kind, real(engine_.work().total() - before));
  }

 private:
  static constexpr Value kConflictsPerStep = 50;
  static constexpr double kSmallestSize = 2;
  static constexpr double kGrowth = 1.05;
  static constexpr size_t kDrawsPerVariable = 20;
  static constexpr int kStepsPerDraw = 25;
  static constexpr int kStepsPerChainedTask = 80;

  // How the freed variables are chosen. The last two free tasks, if there are any.
  enum Kind : std::uint8_t { kRandom, kWindow, kConnected, kRandomTasks, kTimeWindow, kKinds };

  // The connected kind walks from variable to variable through shared constraints.
  std::set<Var> neighbourhood(int kind, const vector<Var>& items, size_t size) {
    const size_t first = context_.random() % items.size();
    vector<Var> reached = {items[first]};
    std::set<Var> freed;
    for (size_t draw = 0; freed.size() < size && draw < kDrawsPerVariable * size; ++draw) {
      Var x = items[(first + draw) % items.size()];
      if (kind == kRandom || kind == kRandomTasks) x = anyOf(items);
      if (kind == kConnected) x = anyOf(reached);
      if (kind == kConnected && (!definitions_.isInput(x) || freed.contains(x))) x = neighbourOf(x);
      if (!freed.contains(x)) reached.push_back(x);
      if (kind != kConnected || definitions_.isInput(x)) freed.insert(x);
      engine_.work().add(kStepsPerDraw);
    }
    return freed;
  }

  Var neighbourOf(Var x) {
    const vector<int>& uses = definitions_.usesOf(x);
    if (uses.empty()) return x;
    return anyOf(definitions_.scopeOf(anyOf(uses)));
  }

  Mac::Outcome freeInputs(int kind, size_t size) {
    const std::set<Var> freed = neighbourhood(kind, definitions_.inputs(), size);
    vector<Atom> kept;
    for (const Var x : definitions_.inputs())
      if (!freed.contains(x)) kept.push_back(asInBest(x));
    return searcher_.runWithin(kept, kConflictsPerStep);
  }

  // The tasks before the first that is freed stay where they are.
  Mac::Outcome freeTasks(int kind, size_t size) {
    const vector<Value> best = workspace_.bestValues();
    ranges::stable_sort(starts_, {}, [&](Var x) { return best[x]; });
    const std::set<Var> freed = neighbourhood(kind, starts_, size);
    vector<Atom> kept;
    for (auto x = starts_.begin(); !freed.contains(*x); ++x) kept.push_back(asInBest(*x));
    for (const Primitive& p : context_.problem.primitives) {
      const auto* resource = asGlobal<flat::Cumulative>(p);
      if (resource == nullptr) continue;
      vector<flat::Task> tasks = resource->tasks;
      engine_.work().add(kStepsPerChainedTask * tasks.size());
      std::erase_if(tasks, [&](flat::Task task) { return freed.contains(task.start); });
      for (const flat::Task task : tasks)
        kept.insert(kept.end(), {asInBest(task.length), asInBest(task.height)});
      order_->keep(tasks, best);
    }
    putOff_.assign(best.size(), -1);
    return scheduler_.runWithin(kept, kConflictsPerStep, [&] { order_->release(); });
  }

  // The earliest task goes first, and one that has failed there is put off until something moves it
  // (Le Pape, Couronné, Vergamini and Gosselin, 1994).
  optional<Atom> earliestFirst() {
    engine_.work().add(starts_.size());
    const auto urgencyOf = [&](Var x) {
      const Domain& d = engine_.domain(x);
      return std::tuple(d.fixed(), d.lo == putOff_[x], d.min, d.max);
    };
    const Var x = ranges::min(starts_, {}, urgencyOf);
    const Domain& d = engine_.domain(x);
    if (d.fixed()) return nullopt;
    putOff_[x] = d.lo + 1;
    return Atom{x, Rel::Le, d.lo};
  }

  Atom asInBest(Var x) const { return {x, Rel::Eq, context_.incumbent[x]}; }
  template <class T> const T& anyOf(const vector<T>& items) {
    return items[context_.random() % items.size()];
  }

  Workspace& workspace_;
  Context& context_;
  Engine& engine_;
  const Definitions& definitions_;
  vector<Var> starts_;
  KeptOrder* order_ = nullptr;
  vector<Index> putOff_;  // by start: its least index, if its last decision has been refuted
  Searcher searcher_;
  Searcher scheduler_;
  Roulette kinds_;
  vector<double> sizes_;  // by kind
};

}  // namespace mini
