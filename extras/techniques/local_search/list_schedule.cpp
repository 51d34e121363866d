#include "extras/techniques/local_search/list_schedule.h"

namespace mini {
namespace {

constexpr int kStepsPerVisit = 4;
constexpr Value kVisitsPerRow = 10;  // from one task; with more, the rows form a cycle

// The load of a resource over time.
class Timeline {
 public:
  explicit Timeline(Value capacity) : capacity_(capacity) {}

  Value firstFit(Value start, Value length, Value height, Work& work) const {
    auto step = std::prev(loads_.upper_bound(start));
    for (; step != std::prev(loads_.end()) && step->first < start + length; ++step) {
      work.add(kStepsPerVisit);
      if (step->second + height > capacity_) start = std::next(step)->first;
    }
    return start;
  }

  void add(Value start, Value length, Value height) {
    const auto end = split(start + length);
    for (auto step = split(start); step != end; ++step) step->second += height;
  }

 private:
  std::map<Value, Value>::iterator split(Value time) {
    return loads_.try_emplace(time, std::prev(loads_.upper_bound(time))->second).first;
  }

  Value capacity_;
  std::map<Value, Value> loads_ = {{INT64_MIN, 0}};  // from each time to the next
};

class ListScheduler {
 public:
  ListScheduler(const FullProblem& problem, Engine& engine)
      : engine_(engine), values_(mapped(engine.domains(), &Domain::min)), uses_(values_.size()),
        rowsOf_(values_.size()) {
    for (const FullPrimitive& p : problem.primitives) {
      if (const auto* resource = p.as<flat::Cumulative>()) addResource(*resource);
      for (const auto& [terms, op, limit] : inequalitiesOf(p)) addRow(terms, limit);
    }
  }

  const vector<Value>& values() const { return values_; }

  bool place(Var x) {
    Value& start = values_[x];
    for (Value tried = start - 1; tried != start;) {
      tried = start;
      for (const auto [timeline, length, height] : uses_[x])
        start = timelines_[timeline].firstFit(start, length, height, engine_.work());
    }
    for (const auto [timeline, length, height] : uses_[x])
      timelines_[timeline].add(start, length, height);
    return start <= engine_.domain(x).max && raiseFollowers(x);
  }

 private:
  struct Use {
    size_t timeline;
    Value length;
    Value height;
  };
  struct Push {
    LinearSum least;  // that the follower must be
    Var follower;
  };

  void addResource(const flat::Cumulative& p) {
    for (const auto [start, length, height] : p.tasks)
      if (values_[length] > 0)
        uses_[start].push_back({timelines_.size(), values_[length], values_[height]});
    timelines_.emplace_back(engine_.domain(p.limit).max);
  }

  // Only if just one variable rises with the others.
  void addRow(vector<Term> terms, Value limit) {
    const auto falls = [&](Term t) { return t.coeff < 0 && !engine_.domain(t.var).fixed(); };
    const auto follower = ranges::find_if(terms, falls);
    if (ranges::count_if(terms, falls) != 1 || follower->coeff != -1) return;
    const Var x = follower->var;
    terms.erase(follower);
    for (const Term term : terms) rowsOf_[term.var].push_back(rows_.size());
    rows_.push_back({{terms, -limit}, x});
  }

  // It stops at each start, which has its own turn.
  bool raiseFollowers(Var placed) {
    vector<size_t> open = rowsOf_[placed];
    for (size_t next = 0; next < open.size(); ++next) {
      const auto& [sum, x] = rows_[open[next]];
      Value least = sum.constant;
      for (const auto [coeff, y] : sum.terms) least += coeff * values_[y];
      engine_.work().add(kStepsPerVisit * sum.terms.size());
      if (least <= values_[x]) continue;
      if (least > engine_.domain(x).max || next > kVisitsPerRow * rows_.size()) return false;
      values_[x] = least;
      if (uses_[x].empty()) ranges::copy(rowsOf_[x], std::back_inserter(open));
    }
    return true;
  }

  Engine& engine_;
  vector<Value> values_;  // by variable: the least that it can still be
  vector<Timeline> timelines_;
  vector<vector<Use>> uses_;  // by start
  vector<Push> rows_;
  vector<vector<size_t>> rowsOf_;  // by variable
};

}  // namespace

vector<Var> startsOf(const FullProblem& problem) {
  vector<Var> starts;
  for (const FullPrimitive& p : problem.primitives)
    if (const auto* resource = p.as<flat::Cumulative>())
      for (const flat::Task task : resource->tasks) starts.push_back(task.start);
  return distinct(starts);
}

optional<vector<Value>> listSchedule(const FullProblem& problem, Engine& engine,
                                     vector<Var> starts) {
  ranges::stable_sort(starts, {}, [&](Var x) {
    const Domain& d = engine.domain(x);
    return std::tuple(!d.fixed(), d.max, d.min);
  });
  ListScheduler scheduler(problem, engine);
  for (const Var x : starts) {
    engine.work().pollIfDue();
    if (!scheduler.place(x)) return nullopt;
  }
  return scheduler.values();
}

}  // namespace mini
