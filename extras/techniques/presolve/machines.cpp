// A machine that a model has spelt out pair by pair never has its load added up. Two variables have
// a *gap* if x + a <= y or y + b <= x, whether a clause, a flag, a difference or a table says so.
// A clique of gaps is a machine, on which a task is as long as its least gap. Cliques are grown
// greedily, within a budget of steps.
#include "extras/techniques/presolve/graph.h"
#include "extras/techniques/presolve/integers.h"
#include "extras/techniques/presolve/pairs.h"
#include "extras/techniques/presolve/passes.h"

namespace mini {
namespace {

constexpr size_t kFewestTasks = 3;

// first + lag <= second
struct Precedence {
  int first;
  int second;
  Value lag;
};

class Gaps {
 public:
  Gaps(const FullProblem& problem, Budget& budget) : problem_(problem), budget_(budget) {
    for (const FullPrimitive& p : problem.primitives) {
      problem.poll();
      if (const auto* sum = p.as<flat::Linear>()) readSum(*sum);
      if (const auto* extension = p.as<flat::Extension>()) readTable(*extension);
      const auto* f = p.as<flat::Arithmetic>();
      if (f != nullptr && f->op == Op::Dist)
        add(f->x, f->y, leastOf(f->result), leastOf(f->result));
    }
    for (const auto& [test, precedence] : guarded_) readEither(test, !test);
    for (const FullPrimitive& p : problem.primitives) {
      const auto* clause = p.as<flat::Clause>();
      if (clause == nullptr || clause->tests.size() != 2 || guarded_.empty()) continue;
      readEither(clause->tests[0], clause->tests[1]);
    }
  }

  Value lagOf(int first, int second) const { return lags_.at({first, second}); }
  bool hasFlag(int x, int y) const { return flagged_.contains(std::minmax(x, y)); }

  Graph graph() const {
    Graph graph(problem_.variables());
    for (const auto& [xy, lag] : lags_) graph[xy.first].push_back(xy.second);
    return graph;
  }

 private:
  Value leastOf(int x) const { return problem_.domains[x].min(); }

  // Reasoning on bounds is of little use on a sparse domain.
  bool isTime(int x) const {
    const IntSet& domain = problem_.domains[x];
    return domain.size() > 2 && 2 * domain.size() > domain.hull().size() &&
           domain.magnitude() <= kMaxValue;
  }

  // Gaps of 1 both ways are the business of the cliques of differences.
  bool add(int x, int y, Value a, Value b) {
    if (x == y || !isTime(x) || !isTime(y) || a <= 0 || b <= 0 || a + b == 2) return false;
    lags_[{x, y}] = std::max(lags_[{x, y}], std::min(a, kMaxValue));
    lags_[{y, x}] = std::max(lags_[{y, x}], std::min(b, kMaxValue));
    return true;
  }

  // x - y + k * z op constant
  void readSum(const flat::Linear& p) {
    if (p.terms.size() != 3) return;
    vector<Term> terms = p.terms;
    const auto hasGap = [&](Term t) { return problem_.domains[t.var].ranges().size() > 1; };
    const auto isFlag = [&](Term t) { return problem_.domains[t.var].size() == 2; };
    ranges::sort(terms, {}, [&](Term t) { return pair(isFlag(t) || hasGap(t), -t.coeff); });
    const auto [k, z] = terms[2];
    if (terms[0].coeff != 1 || terms[1].coeff != -1 || p.op == Op::Ne) return;
    const int x = terms[0].var;
    const int y = terms[1].var;
    if (p.op == Op::Le && isFlag(terms[2])) {
      const Value v = k > 0 ? problem_.domains[z].max() : leastOf(z);
      guarded_.insert({{z, Op::Eq, v}, {x, y, k * v - p.constant}});
    }
    if (p.op == Op::Eq && k == 1) readDifference(x, y, z, p.constant);
    if (p.op == Op::Eq && k == -1) readDifference(y, x, z, -p.constant);
  }

  // second - first = z - level, where z has a gap around that level.
  void readDifference(int first, int second, int z, Value level) {
    const IntSet below = problem_.domains[z] & IntSet(-kMaxMagnitude, level);
    const IntSet above = problem_.domains[z] & IntSet(level, kMaxMagnitude);
    if (below.size() > 0 && above.size() > 0)
      add(first, second, above.min() - level, level - below.max());
  }

  // What holds if the test does.
  vector<Precedence> under(Test test) const {
    const IntSet passing = problem_.domains[test.var] & valuesPassing(test);
    vector<Precedence> found;
    if (passing.size() != 1) return found;
    const auto [first, last] = guarded_.equal_range({test.var, Op::Eq, passing.min()});
    for (auto entry = first; entry != last; ++entry) found.push_back(entry->second);
    return found;
  }

  void readEither(Test one, Test other) {
    if (budget_.isSpent()) return;
    for (const Precedence& p : under(one)) {
      for (const Precedence& q : under(other)) {
        budget_.spend(1);
        if (p.first == q.second && p.second == q.first && add(p.first, p.second, p.lag, q.lag))
          flagged_.insert(std::minmax(p.first, p.second));
      }
    }
  }

  void readTable(const flat::Extension& p) {
    if (p.columns.size() != 2 || !isTime(p.columns[0]) || !isTime(p.columns[1])) return;
    const auto hullOf = [&](int x) { return problem_.domains[x].hull(); };
    const auto [known, isNew] = tables_.try_emplace({p.table.get(), mapped(p.columns, hullOf)});
    auto& [forwards, backwards] = known->second;
    if (isNew) forwards = leastLagIn(p, 1);
    if (isNew && forwards > 0) backwards = leastLagIn(p, -1);
    add(p.columns[0], p.columns[1], forwards, backwards);
  }

  // The least sign * (y - x) of a tuple, of those that are not negative; or 0, unless every pair
  // with that lag is a tuple, as it is between two tasks.
  Value leastLagIn(const flat::Extension& p, Value sign) {
    const Range xs = problem_.domains[p.columns[0]].hull();
    const Range ys = problem_.domains[p.columns[1]].hull();
    for (Value lag = 0; lag < xs.size() && !budget_.isSpent(); ++lag) {
      const Value shift = sign * lag;
      const Range pairs = {std::max(xs.lo, ys.lo - shift), std::min(xs.hi, ys.hi - shift)};
      budget_.spend(1 + std::max<Value>(pairs.size(), 0) * stepsToLookUp(*p.table));
      if (pairs.empty() || budget_.isSpent()) return 0;
      const auto isTuple = [&](Value v) { return p.table->admits(std::array{v, v + shift}); };
      const auto firsts = std::views::iota(pairs.lo, pairs.hi + 1);
      if (any_of(firsts, isTuple)) return lag > 0 && all_of(firsts, isTuple) ? lag : 0;
    }
    return 0;
  }

  const FullProblem& problem_;
  std::multimap<Test, Precedence> guarded_;
  std::map<pair<int, int>, Value> lags_;  // of the second behind the first, if it comes later
  std::set<pair<int, int>> flagged_;      // whose order has a flag already
  std::map<pair<const Table*, vector<Range>>, pair<Value, Value>> tables_;  // their lags
  Budget& budget_;
};

class MachineFinder {
 public:
  MachineFinder(FullProblem& problem, Budget& budget)
      : problem_(problem), budget_(budget), gaps_(problem, budget), builder_(problem),
        pairs_(problem, budget) {}

  void run() {
    const Graph graph = gaps_.graph();
    for (const FullPrimitive& p : problem_.primitives) {
      const auto* resource = p.as<flat::Cumulative>();
      if (resource == nullptr || !hasRole(p, Role::Implied)) continue;  // else its pairs have flags
      for (const flat::Task task : resource->tasks)
        cover(task.start, kMaxValue, mapped(resource->tasks, &flat::Task::start));
    }
    for (const Value loss : {kMaxValue, kTolerableLoss})
      for (int x = 0; x < ssize(graph); ++x)
        for (const int y : graph[x])
          if (x < y && !isCovered(x, y, loss) && !budget_.isSpent()) grow(graph, x, y, loss);
  }

 private:
  // A short gap shortens its tasks for the whole machine. So a second sweep looks for machines on
  // which a task keeps more than one part in so many of its gaps.
  static constexpr Value kTolerableLoss = 2;

  void cover(int x, Value length, const vector<int>& starts) {
    for (const int y : starts) covered_[{x, y}] = std::max(covered_[{x, y}], length);
  }

  bool isCovered(int x, int y, Value loss) const {
    return covered_.contains({x, y}) && covered_.at({x, y}) * loss >= gaps_.lagOf(x, y);
  }

  void grow(const Graph& graph, int x, int y, Value loss) {
    vector<int> common;
    ranges::set_intersection(graph[x], graph[y], std::back_inserter(common));
    std::erase_if(common, [&](int z) { return gaps_.lagOf(x, z) * loss < gaps_.lagOf(x, y); });
    budget_.spend(ssize(graph[x]) + ssize(graph[y]));
    addMachine(growLargeClique(graph, {x, y}, common, budget_), loss);
  }

  // Machines that share most of their pairs would repeat each other's work.
  void addMachine(const vector<int>& starts, Value loss) {
    vector<Value> lengths(starts.size(), kMaxValue);
    size_t fresh = 0;
    for (size_t i = 0; i < starts.size(); ++i) {
      const int x = starts[i];
      for (const int y : starts)
        if (y != x) lengths[i] = std::min(lengths[i], gaps_.lagOf(x, y));
      fresh += ranges::count_if(starts, [&](int y) {
        return y != x && !isCovered(x, y, loss) && lengths[i] * loss >= gaps_.lagOf(x, y);
      });
    }
    budget_.spend(4 * starts.size() * starts.size());
    if (starts.size() < kFewestTasks || 2 * fresh < starts.size() * (starts.size() - 1)) return;
    vector<flat::Task> tasks;
    for (size_t i = 0; i < starts.size(); ++i) {
      tasks.push_back({starts[i], builder_.constant(lengths[i]), builder_.constant(1)});
      cover(starts[i], lengths[i], starts);
    }
    FullPrimitive machine = FullPrimitive{flat::Cumulative{tasks, builder_.constant(1)}};
    machine.role = Role::Implied;
    if (pairs_.canAfford(starts.size(), starts)) addFlags(starts);
    problem_.primitives.push_back(std::move(machine));
  }

  void addFlags(const vector<int>& starts) {
    const auto taskOf = [&](int x, int y) {
      return flat::Box{{x, builder_.constant(gaps_.lagOf(x, y))}};
    };
    for (const int x : starts)
      for (const int y : starts)
        if (x < y && !gaps_.hasFlag(x, y))
          pairs_.separate(taskOf(x, y), taskOf(y, x), {0, 0}, Role::Implied, -1);
  }

  FullProblem& problem_;
  Budget& budget_;
  Gaps gaps_;
  FullBuilder builder_;
  Pairs pairs_;
  std::map<pair<int, int>, Value> covered_;  // the first's greatest length on a machine with both
};

}  // namespace

void recoverMachines(FullProblem& problem, Budget& budget) { MachineFinder(problem, budget).run(); }

}  // namespace mini
