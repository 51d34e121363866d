#include "extras/relaxation/relaxed_search.h"

#include <cmath>

#include "search/restarts.h"

namespace mini {

constexpr double kHalf = 0.5;
constexpr double kUndecided = 0.02;    // a value further than this from an integer
constexpr int kPatience = 5;           // runs at the root that fail to raise the bound
constexpr double kNoticeable = 0.002;  // of the gap
constexpr double kReadingsToRelax = 4;
constexpr Value kLongerRuns = 5;  // than plain MAC's
constexpr int kFasterGrowth = 4;  // of those

vector<ArmPlan> relaxedSearches(const Workspace& workspace) {
  const Problem& problem = workspace.problem();
  if (!workspace.isOn("lagrange") || workspace.context().enumerating) return {};
  const auto make = [](Workspace& own) { return std::make_unique<RelaxedSearch>(own); };
  const auto role = problem.objective.empty() ? ArmPlan::Role::Specialist : ArmPlan::Role::Search;
  return {{"relaxation", role, make, kReadingsToRelax * workspace.size() + workToRelax(problem)}};
}

RelaxedSearch::RelaxedSearch(Workspace& workspace)
    : context_(workspace.context()), engine_(context_.engine),
      searcher_(workspace, kCheapest, [this] { return decide(); }),
      relaxation_(engine_, context_.problem,
                  relax(context_.problem, workspace.definitions(), engine_, workspace.budget()),
                  workspace.budget()),
      gains_(relaxation_.program().columns.size()) {}

// Without an objective, a relaxation that removes nothing at the root is not worth a search.
void RelaxedSearch::step() {
  const bool settled = settleRoot();
  branch_.clear();
  hasRetired_ = settled && !hasPruned_ && context_.problem.objective.empty();
  if (settled && !hasRetired_) {
    searcher_.run(kLongerRuns * cutoffOf(RestartPolicy::Geometric, runs_, context_));
    if (!searcher_.isPaused()) runs_ += kFasterGrowth;
  }
  relaxation_.sleep();
}

// Wakes the relaxation for one more run at the root. True if its bound has stopped rising.
bool RelaxedSearch::settleRoot() {
  const uint64_t before = engine_.removals();
  relaxation_.wake();
  if (!engine_.propagate()) return false;
  if (engine_.removals() > before) hasPruned_ = true;
  const double bound = relaxation_.estimate();
  const double gap = std::abs(relaxation_.ceiling() - bound);  // rounding can carry it just past
  const bool rose = bound > rootBound_ + kNoticeable * gap;
  stalls_ = rose && stalls_ < kPatience ? 0 : stalls_ + 1;
  rootBound_ = std::max(rootBound_, bound);
  return stalls_ >= kPatience;
}

// A decision that is no longer on the branch has been refuted; a side never seen failed at once.
void RelaxedSearch::learnFromBranches() {
  while (!branch_.empty()) {
    Branching& last = branch_.back();
    const bool isOnBranch = engine_.level() >= last.level &&
                            engine_.decision(last.level) == last.decision;
    const bool firstIsUp = last.decision == last.atom;
    const bool isSecondSide = engine_.level() == last.level - 1 && engine_.isFalse(last.decision);
    if (!last.seen)
      note(last, firstIsUp, isOnBranch ? relaxation_.estimate() : relaxation_.ceiling() + 1);
    last.seen = true;
    if (isOnBranch) return;
    note(last, !firstIsUp, isSecondSide ? relaxation_.estimate() : relaxation_.ceiling() + 1);
    branch_.pop_back();
  }
}

void RelaxedSearch::note(const Branching& branching, bool up, double bound) {
  const double distance = up ? 1 - branching.value : branching.value;
  const double gain = std::max(bound - branching.bound, 0.0) / distance;
  const int side = up ? 1 : 0;
  gains_[branching.column][side].add(gain);
  usualGains_[side].add(gain);
}

double RelaxedSearch::scoreOf(int column, double fraction) const {
  double score = fraction * (1 - fraction);
  for (const int side : {0, 1}) {
    const Gain& own = gains_[column][side];
    score *= (own.total + usualGains_[side].total / usualGains_[side].count) / (own.count + 1);
  }
  return score;
}

// The best branching on a column that is undecided; failing that, what the relaxation has decided.
optional<Atom> RelaxedSearch::decide() {
  learnFromBranches();
  engine_.work().add(2 * gains_.size());
  optional<Branching> best;
  optional<Atom> agreed;
  for (const Program::Block& block : relaxation_.program().blocks) {
    if (block.var == kNoVar || engine_.domain(block.var).fixed()) continue;
    for (const int column : block.columns()) {
      if (!agreed) agreed = choiceOf(block, column);
      const optional<Branching> branching = branchingOn(block, column);
      if (branching && (!best || branching->score > best->score)) best = branching;
    }
  }
  if (!best) return agreed;
  branch_.push_back(*best);
  return best->decision;
}

optional<Atom> RelaxedSearch::choiceOf(const Program::Block& block, int column) const {
  const double value = relaxation_.values()[column];
  if (!block.isInterval && value <= kHalf) return nullopt;
  const Atom nearest = block.isInterval ? engine_.equals(block.var, std::llround(value))
                                        : relaxation_.program().columns[column].atoms[0];
  return engine_.isOpen(nearest) ? optional(nearest) : nullopt;
}

optional<RelaxedSearch::Branching> RelaxedSearch::branchingOn(const Program::Block& block,
                                                              int column) const {
  const double value = relaxation_.values()[column];
  const double fraction = value - std::floor(value);
  if (fraction <= kUndecided || fraction >= 1 - kUndecided) return nullopt;
  const Atom atom = block.isInterval
                        ? engine_.atLeast(block.var, static_cast<Value>(std::ceil(value)))
                        : relaxation_.program().columns[column].atoms[0];
  if (!engine_.isOpen(atom)) return nullopt;
  const bool up = fraction >= kHalf || block.end - block.first > 2;
  return Branching{.column = column,
                   .atom = atom,
                   .decision = up ? atom : !atom,
                   .value = fraction,
                   .score = scoreOf(column, fraction),
                   .bound = relaxation_.estimate(),
                   .level = engine_.level() + 1};
}

}  // namespace mini
