#include "extras/portfolio/relaxed_search.h"

#include <cmath>

#include "search/restarts.h"

namespace mini {

constexpr double kHalf = 0.5;
constexpr double kUndecided = 0.02;    // a value further than this from an integer
constexpr int kPatience = 5;           // runs at the root that fail to raise the bound
constexpr double kNoticeable = 0.002;  // of the gap
constexpr Value kLongerRuns = 5;       // than plain MAC's

constexpr Value kConflictsPerNeighbourhood = 50;
constexpr uint64_t kTreePerNeighbourhood = 4;  // in work
constexpr double kFreedomStep = 1.2;

RelaxedSearch::RelaxedSearch(Toolbox& toolbox, const Recipe& recipe)
    : Arm(toolbox, recipe, [this] { return decide(); }),
      relaxation_(engine().add<Relaxation>(
          context().problem,
          relax(context().problem, toolbox.definitions(), engine(), engine().work()))),
      gains_(relaxation_.program().columns.size()) {}

void RelaxedSearch::step() {
  const bool settled = settleRoot();
  const uint64_t before = engine().work().total();
  branch_.clear();
  if (settled && context().incumbent.exists() &&
      kTreePerNeighbourhood * neighbourhoodWork_ < treeWork_) {
    searchNeighbourhood();
    neighbourhoodWork_ += engine().work().total() - before;
  } else if (settled) {
    searcher().explore(RestartPolicy::Geometric, kLongerRuns);
    treeWork_ += engine().work().total() - before;
  }
  relaxation_.sleep();
}

// Wakes the relaxation for one more run at the root. True if its bound has stopped rising.
bool RelaxedSearch::settleRoot() {
  relaxation_.wake();
  if (!engine().propagate()) return false;
  const double bound = relaxation_.estimate();
  const double gap = std::abs(relaxation_.ceiling() - bound);  // rounding can carry it just past
  const bool rose = bound > rootBound_ + kNoticeable * gap;
  stalls_ = rose && stalls_ < kPatience ? 0 : stalls_ + 1;
  rootBound_ = std::max(rootBound_, bound);
  return stalls_ >= kPatience;
}

void RelaxedSearch::searchNeighbourhood() {
  const Program& program = relaxation_.program();
  vector<Atom> kept;
  for (int column = 0; column < ssize(program.columns); ++column) {
    const vector<Atom>& atoms = program.columns[column].atoms;
    if (atoms.size() != 1 || context().incumbent[atoms[0].var] != atoms[0].index) continue;
    const bool agrees = relaxation_.values()[column] >
                        std::uniform_real_distribution()(context().random) * freedom_ * 2;
    if (agrees && !std::bernoulli_distribution(freedom_)(context().random))
      kept.push_back(atoms[0]);
  }
  const Mac::Outcome outcome = searcher().runWithin(kept, kConflictsPerNeighbourhood);
  if (outcome == Mac::Outcome::Exhausted) freedom_ *= kFreedomStep;
  if (outcome == Mac::Outcome::Stopped) freedom_ /= kFreedomStep;
  freedom_ = std::clamp(freedom_, 1 / real(program.columns.size() + 1), 1.0);
}

// A decision that is no longer on the branch has been refuted; a side never seen failed at once.
void RelaxedSearch::learnFromBranches() {
  while (!branch_.empty()) {
    Branching& last = branch_.back();
    const bool isOnBranch = engine().level() >= last.level &&
                            engine().decision(last.level) == last.decision;
    const bool firstIsUp = last.decision == last.atom;
    const bool isSecondSide = engine().level() == last.level - 1 && engine().isFalse(last.decision);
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
  engine().work().add(2 * gains_.size());
  optional<Branching> best;
  optional<Atom> agreed;
  for (const Program::Block& block : relaxation_.program().blocks) {
    if (block.var == kNoVar || engine().domain(block.var).fixed()) continue;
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
  const Atom nearest = block.isInterval ? engine().equals(block.var, std::llround(value))
                                        : relaxation_.program().columns[column].atoms[0];
  return engine().isOpen(nearest) ? optional(nearest) : nullopt;
}

optional<RelaxedSearch::Branching> RelaxedSearch::branchingOn(const Program::Block& block,
                                                              int column) const {
  const double value = relaxation_.values()[column];
  const double fraction = value - std::floor(value);
  if (fraction <= kUndecided || fraction >= 1 - kUndecided) return nullopt;
  const Atom atom = block.isInterval
                        ? engine().atLeast(block.var, static_cast<Value>(std::ceil(value)))
                        : relaxation_.program().columns[column].atoms[0];
  if (!engine().isOpen(atom)) return nullopt;
  const bool up = fraction >= kHalf || block.end - block.first > 2;
  return Branching{.column = column,
                   .atom = atom,
                   .decision = up ? atom : !atom,
                   .value = fraction,
                   .score = scoreOf(column, fraction),
                   .bound = relaxation_.estimate(),
                   .level = engine().level() + 1};
}

}  // namespace mini
