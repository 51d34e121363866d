// cumulative by energy, which is length times height. A window of time must hold the tasks that lie
// wholly in it, and the compulsory parts of the others (Wolf and Schrader, 2005; with the
// time-table: Vilím, CPAIOR 2011). That bounds the limit from below, and prunes nothing else. All
// windows are checked in O(n log n), on a Θ-tree whose time is the energy that is still free.
#pragma once

#include "extras/globals/propagators/notes.h"
#include "extras/globals/propagators/resource.h"
#include "extras/globals/propagators/theta_tree.h"

namespace mini {

class EnergyCheck : public ResourcePropagator {
 public:
  EnergyCheck(Engine& engine, History& history, vector<Var> scope, bool adaptive)
      : ResourcePropagator(engine, history, "energy", std::move(scope), adaptive) {}

  // What the tasks spend in the window, but for those that the inference can do without.
  void explain(const Inference& inference, Reason& reason) override {
    const Window window = notes_.of(inference);
    const Value refuted = engine().domain(limit()).value(inference.atom.index - 1);
    const vector<TaskBounds> tasks = tasksBefore(inference.time);
    Int128 spare = -Int128{refuted} * (window.to - window.from) - 1;
    for (const TaskBounds& task : tasks) spare += Int128{task.height} * window.overlapOf(task);
    for (const TaskBounds& task : tasks) {
      const Value overlap = window.overlapOf(task);
      const Int128 energy = Int128{task.height} * overlap;
      if (energy <= spare) spare -= energy;
      else citeOverlap(task, window.from, window.to, overlap, reason);
    }
  }

 private:
  struct Window {
    Value from;
    Value to;

    Value overlapOf(const TaskBounds& task) const {  // at least
      return std::max<Value>(std::min({task.length, to - from, task.ect() - from, to - task.lst}),
                             0);
    }
  };
  static constexpr int kStepsPerLevel = 16;  // of the tree, for each task

  // That of its compulsory part is in the profile.
  static Int128 freeEnergyOf(const TaskBounds& task) {
    return Int128{task.height} * std::min(task.length, task.lst - task.est);
  }

  bool prune() override {
    vector<TaskBounds> tasks = tasksBefore(engine().now());
    profile_ = profileOf(mapped(tasks, &TaskBounds::compulsoryPart));
    spent_.assign(1, 0);
    for (const auto [from, to, load] : profile_)
      spent_.push_back(spent_.back() + Int128{load} * (to - from));
    std::erase_if(tasks, [](const TaskBounds& task) { return freeEnergyOf(task) == 0; });
    ranges::sort(tasks, {}, &TaskBounds::est);
    engine().work().add(kStepsPerLevel * (tasks.size() + profile_.size()) *
                        std::bit_width(tasks.size()));
    ThetaTree<Int128> tree(tasks.size());
    for (const int i : orderOf(tasks, &TaskBounds::lct)) {
      tree.makeWhite(i, roomUntil(tasks[i].est), freeEnergyOf(tasks[i]));
      if (tree.end() > roomUntil(tasks[i].lct())) return raiseLimit(tasks, tasks[i].lct());
    }
    return true;
  }

  // What the least limit leaves over the profile, from time 0.
  Int128 roomUntil(Value time) const {
    const auto next = ranges::upper_bound(profile_, time, {}, &Plateau::to);
    Int128 spent = spent_[next - profile_.begin()];
    if (next != profile_.end() && next->from < time)
      spent += Int128{next->load} * (time - next->from);
    return Int128{engine().domain(limit()).min} * time - spent;
  }

  // By the densest of the windows that end at the deadline.
  bool raiseLimit(const vector<TaskBounds>& tasks, Value deadline) {
    Int128 needed = -roomUntil(deadline);
    Int128 rise = 0;
    Window densest = {};
    for (const TaskBounds& task : std::views::reverse(tasks)) {
      if (task.lct() > deadline) continue;
      needed += freeEnergyOf(task);
      const Int128 excess = needed + roomUntil(task.est);
      const Value length = deadline - task.est;
      if (excess <= rise * length) continue;
      rise = (excess + length - 1) / length;
      densest = {task.est, deadline};
    }
    const Domain& d = engine().domain(limit());
    const auto least = static_cast<Value>(std::min<Int128>(d.min + rise, d.max + 1));
    return post(engine().atLeast(limit(), least), notes_.add(engine(), densest));
  }

  Notes<Window> notes_;

  // Within a call.
  vector<Plateau> profile_;
  vector<Int128> spent_;  // by plateau: the energy of those before it
};

}  // namespace mini
