// A machine: tasks that are too high for any two to run together. Three rules on a Θ-Λ-tree (Vilím,
// 2004), each in O(n log n), and together weaker than bounds consistency, which is NP-hard.
//   Overload: some tasks do not fit between their earliest start and their latest end.
//   Detectable precedences: a task starts after all those that must start before it can end.
//   Edge finding: a task that would overload a window with some others starts after them all.
// A reason names the fewest tasks that its rule needs (Vilím, CPAIOR 2005).
#pragma once

#include "extras/globals/propagators/notes.h"
#include "extras/globals/propagators/resource.h"
#include "extras/globals/propagators/theta_tree.h"

namespace mini {

class Disjunctive : public ResourcePropagator {
 public:
  Disjunctive(Engine& engine, History& history, vector<Var> scope, bool adaptive)
      : ResourcePropagator(engine, history, "disjunctive", std::move(scope), adaptive) {}

  void explain(const Inference& inference, Reason& reason) override {
    const auto& [rule, time, task, deadline] = notes_.of(inference);
    vector<TaskBounds> tasks = rivalsBefore(time, task.isMirrored);
    reason.push_back(engine().atMost(limit(), capacityBefore(time)));
    if (rule == Rule::Precedence) return explainPrecedence(inference, tasks, reason);
    const auto isOwn = [own = task.number](const TaskBounds& other) { return other.number == own; };
    const auto isLate = [end = deadline](const TaskBounds& other) { return other.lct() > end; };
    std::erase_if(tasks, [&](const TaskBounds& other) { return isLate(other) && !isOwn(other); });
    vector<TaskBounds> due = citeChain(tasks, deadline + 1, reason);
    if (rule == Rule::Edge) {
      std::erase_if(tasks, isOwn);
      ranges::copy(citeChain(tasks, timeOf(task, inference.atom), reason), std::back_inserter(due));
      citeSize(task, reason);
    }
    for (const TaskBounds& other : due)
      if (!isOwn(other)) reason.push_back(startsBy(other, deadline - other.length));
  }

 private:
  enum class Rule : std::uint8_t { Overload, Precedence, Edge };
  struct Note {
    Rule rule;
    Time time;  // when the tasks were read
    TaskBounds task;
    Value deadline = 0;
  };
  static constexpr int kStepsPerLevel = 16;  // of the tree, for each task

  // Those that take more than half of the capacity, by earliest start.
  vector<TaskBounds> rivalsBefore(Time time, bool mirrored) const {
    vector<TaskBounds> tasks = tasksBefore(time, mirrored);
    const Value half = capacityBefore(time) / 2;
    std::erase_if(tasks,
                  [&](const TaskBounds& task) { return task.length == 0 || task.height <= half; });
    ranges::sort(tasks, {}, &TaskBounds::est);
    return tasks;
  }

  bool prune() override {
    return all_of(std::array{false, true}, [&](bool mirrored) {
      time_ = engine().now();
      const vector<TaskBounds> tasks = rivalsBefore(time_, mirrored);
      engine().work().add(kStepsPerLevel * tasks.size() * std::bit_width(tasks.size()));
      return findEdges(tasks) && detectPrecedences(tasks);
    });
  }

  bool delay(const TaskBounds& task, Value start, Rule rule, Value deadline = 0) {
    if (start <= task.est) return true;
    const Atom bound = startsFrom(task, std::min(start, task.lst + 1));
    return engine().isTrue(bound) ||
           post(bound, notes_.add(engine(), {rule, time_, task, deadline}));
  }

  // The white tasks are those due by the deadline. The grey ones are due later.
  bool findEdges(const vector<TaskBounds>& tasks) {
    ThetaTree<Value> tree(tasks.size());
    for (size_t i = 0; i < tasks.size(); ++i) tree.makeWhite(i, tasks[i].est, tasks[i].length);
    for (const int last : orderOf(tasks, [](const TaskBounds& task) { return -task.lct(); })) {
      const Value deadline = tasks[last].lct();
      if (tree.end() > deadline) {
        const TaskBounds none = {.number = -1, .isMirrored = tasks[last].isMirrored};
        return fail(notes_.add(engine(), {Rule::Overload, time_, none, deadline}));
      }
      while (tree.greyEnd() > deadline) {
        const size_t late = tree.responsible();
        if (!delay(tasks[late], tree.end(), Rule::Edge, deadline)) return false;
        tree.remove(late);
      }
      tree.makeGrey(last, tasks[last].est, tasks[last].length);
    }
    return true;
  }

  bool detectPrecedences(const vector<TaskBounds>& tasks) {
    ThetaTree<Value> tree(tasks.size());
    const vector<int> byLst = orderOf(tasks, &TaskBounds::lst);
    auto next = byLst.begin();
    for (const int i : orderOf(tasks, &TaskBounds::ect)) {
      const TaskBounds& task = tasks[i];
      for (; next != byLst.end() && tasks[*next].lst < task.ect(); ++next)
        tree.makeWhite(*next, tasks[*next].est, tasks[*next].length);
      if (tree.end() <= task.est) continue;
      const bool isWhite = task.lst < task.ect();
      if (isWhite) tree.remove(i);
      if (!delay(task, tree.end(), Rule::Precedence)) return false;
      if (isWhite) tree.makeWhite(i, task.est, task.length);
    }
    return true;
  }

  void explainPrecedence(const Inference& inference, vector<TaskBounds>& tasks,
                         Reason& reason) const {
    const TaskBounds& task = notes_.of(inference).task;
    std::erase_if(tasks, [&](const TaskBounds& other) {
      return other.number == task.number || other.lst >= task.ect();
    });
    const vector<TaskBounds> before = citeChain(tasks, timeOf(task, inference.atom), reason);
    const Value latest = ranges::max(before, {}, &TaskBounds::lst).lst;
    for (const TaskBounds& other : before) reason.push_back(startsBy(other, latest));
    reason.push_back(startsFrom(task, latest + 1 - task.length));
    citeSize(task, reason);
  }

  // Finds the last few tasks that cannot all be complete before `end`, and cites why.
  vector<TaskBounds> citeChain(const vector<TaskBounds>& tasks, Value end, Reason& reason) const {
    vector<TaskBounds> chain;
    Value total = 0;
    for (const TaskBounds& task : std::views::reverse(tasks)) {
      chain.push_back(task);
      total += task.length;
      if (task.est + total >= end) break;
    }
    for (const TaskBounds& task : chain) {
      reason.push_back(startsFrom(task, end - total));
      citeSize(task, reason);
    }
    return chain;
  }

  Notes<Note> notes_;
  Time time_ = 0;  // within a call
};

}  // namespace mini
