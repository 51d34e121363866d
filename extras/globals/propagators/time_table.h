// cumulative by time-tabling (Lahrichi, 1982). The compulsory parts add up to a *profile*, which
// the limit must reach, and a task is pushed past each plateau on which it has no room. Its reason
// is the tasks of that plateau alone (Schutt, Feydy, Stuckey and Wallace, Constraints 2011). It is
// weaker than bounds consistency, but decides the constraint once all is fixed. A call sorts the
// tasks, and then takes a step for each plateau that a task meets: never one for each time.
#pragma once

#include "extras/globals/propagators/notes.h"
#include "extras/globals/propagators/resource.h"

namespace mini {

class TimeTable : public ResourcePropagator {
 public:
  TimeTable(Engine& engine, History& history, vector<Var> scope)
      : ResourcePropagator(engine, history, "time-table", std::move(scope), false) {}

  void explain(const Inference& inference, Reason& reason) override {
    const auto& [rule, time, task, plateau] = notes_.of(inference);
    const auto [from, to, load] = plateau;
    if (rule == Rule::Start) return explainStart(inference, reason);
    if (rule == Rule::Limit) {
      citeLoad(inference, {from, from + 1, load}, reason);
      return;
    }
    reason.push_back(engine().atMost(limit(), capacityBefore(time)));
    citeLoad(inference, {from, from + 1, load}, reason);
    if (rule == Rule::Length) {
      reason.push_back(startsFrom(task, task.est));
      reason.push_back(startsBy(task, from));
      reason.push_back(engine().atLeast(varOf(task, kHeight), task.height));
    } else if (load > 0) {
      citeOverlap(task, from, from + 1, 1, reason);
    } else {
      reason.push_back(engine().atLeast(varOf(task, kLength), 1));
    }
  }

 private:
  enum class Rule : std::uint8_t { Limit, Start, Length, Height };  // what it bounds
  struct Note {
    Rule rule;
    Time time;  // when the tasks were read
    TaskBounds task;
    Plateau plateau;  // of the other tasks
  };
  static constexpr TaskBounds kNoTask = {.number = -1};
  static constexpr int kStepsPerPlateau = 30;

  bool prune() override {
    time_ = engine().now();
    capacity_ = capacityBefore(time_);
    const vector<TaskBounds> tasks = tasksBefore(time_);
    const vector<Plateau> profile = profileOf(mapped(tasks, &TaskBounds::compulsoryPart));
    engine().work().add(kStepsPerPlateau * profile.size());
    const Plateau peak = profile.empty() ? Plateau() : ranges::max(profile, {}, &Plateau::load);
    if (!infer(engine().atLeast(limit(), peak.load), Rule::Limit, kNoTask, peak)) return false;
    const vector<Plateau> backwards = mapped(std::views::reverse(profile), [](const Plateau& p) {
      return Plateau{-p.to, -p.from, p.load};
    });
    return all_of(tasks, [&](const TaskBounds& task) {
      if (peak.load + engine().domain(varOf(task, kHeight)).max <= capacity_) return true;
      return limitHeight(task, profile) && limitLength(task, profile) && push(task, profile) &&
             push(task.mirrored(), backwards);
    });
  }

  bool infer(Atom atom, Rule rule, const TaskBounds& task, Plateau plateau) {
    return engine().isTrue(atom) || post(atom, notes_.add(engine(), {rule, time_, task, plateau}));
  }

  static span<const Plateau> after(Value time, const vector<Plateau>& profile) {
    return {ranges::upper_bound(profile, time, {}, &Plateau::to), profile.end()};
  }

  bool blocks(const Plateau& plateau, const TaskBounds& task) const {
    engine().work().add(1);
    return plateau.load + task.height > capacity_ && !task.covers(plateau.from, plateau.to);
  }

  bool push(const TaskBounds& task, const vector<Plateau>& profile) {
    if (!task.isPresent() || task.est == task.lst) return true;
    Value start = task.est;
    for (const Plateau& plateau : after(start, profile)) {
      if (plateau.from >= start + task.length) break;
      if (!blocks(plateau, task)) continue;
      start = std::min(plateau.to, task.lst + 1);
      if (!infer(startsFrom(task, start), Rule::Start, task, plateau)) return false;
    }
    return true;
  }

  // It must end before the first plateau that blocks it after its latest start.
  bool limitLength(const TaskBounds& task, const vector<Plateau>& profile) {
    const Domain& length = engine().domain(varOf(task, kLength));
    if (length.max <= task.length) return true;
    for (Plateau plateau : after(task.lst, profile)) {
      plateau.from = std::max(plateau.from, task.lst);
      if (plateau.from >= task.est + length.max) break;
      if (!blocks(plateau, task)) continue;
      const Atom bound = engine().atMost(varOf(task, kLength), plateau.from - task.est);
      return infer(bound, Rule::Length, task, plateau);
    }
    return true;
  }

  // It must fit on top of the others, all along its compulsory part.
  bool limitHeight(const TaskBounds& task, const vector<Plateau>& profile) {
    const Var height = varOf(task, kHeight);
    if (task.length == 0) return true;
    if (!infer(engine().atMost(height, capacity_), Rule::Height, task, {})) return false;
    if (engine().domain(height).max == task.height) return true;
    for (Plateau plateau : after(task.lst, profile)) {
      if (!task.covers(plateau.from, plateau.to)) break;
      plateau.load -= task.height;
      if (!infer(engine().atMost(height, capacity_ - plateau.load), Rule::Height, task, plateau))
        return false;
    }
    return true;
  }

  // Only the part of the plateau counts that the task reached into, and was asked to leave.
  void explainStart(const Inference& inference, Reason& reason) const {
    const auto& [rule, time, task, plateau] = notes_.of(inference);
    const Past then = inference.history->past(inference.atom.var, inference.time);
    const Value ect = task.isMirrored ? -then.value(then.hi) : then.value(then.lo) + task.length;
    const Value to = std::clamp(timeOf(task, inference.atom), plateau.from + 1, plateau.to);
    const Value from = std::clamp(ect - 1, plateau.from, to - 1);
    const Value enough = capacityBefore(time) - task.height + 1;
    const Value load = citeLoad(inference, {from, to, enough}, reason);
    reason.push_back(engine().atMost(limit(), load + task.height - 1));
    reason.push_back(startsFrom(task, from + 1 - task.length));
    citeSize(task, reason);
  }

  // Cites other tasks that cover the plateau, the highest first, until they reach its load. Returns
  // what they add up to.
  Value citeLoad(const Inference& inference, Plateau plateau, Reason& reason) const {
    const Note& note = notes_.of(inference);
    vector<TaskBounds> others = tasksBefore(note.time, note.task.isMirrored);
    std::erase_if(others, [&](const TaskBounds& other) {
      return other.number == note.task.number || !other.covers(plateau.from, plateau.to);
    });
    ranges::stable_sort(others, std::greater(), &TaskBounds::height);
    Value load = 0;
    for (const TaskBounds& other : others) {
      if (load >= plateau.load) break;
      citeOverlap(other, plateau.from, plateau.to, plateau.to - plateau.from, reason);
      load += other.height;
    }
    return load;
  }

  Notes<Note> notes_;

  // Within a call.
  Time time_ = 0;
  Value capacity_ = 0;
};

}  // namespace mini
