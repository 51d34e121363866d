#include "extras/strategies/relaxed_search.h"

#include <cmath>

#include "search/restarts.h"

namespace mini {

constexpr double kHalf = 0.5;
constexpr double kUndecided = 0.02;    // a value further than this from an integer
constexpr int kPatience = 5;           // runs at the root that fail to raise the bound
constexpr double kNoticeable = 0.002;  // of the gap
constexpr Value kLongerRuns = 5;       // than plain MAC's
constexpr double kLeastMove = 0.1;     // that a gain is divided by

constexpr Value kConflictsPerNeighbourhood = 50;
constexpr uint64_t kTreePerNeighbourhood = 4;  // in work
constexpr double kFreedomStep = 1.2;
constexpr double kLeastFreedom = 0.001;
constexpr double kMostFreedom = 0.9;

// Only a bound that closes nearly all of the gap repays its cost.
constexpr double kPromiseWithoutCost = 0.3;
constexpr double kLeastPromise = 0.1;
constexpr double kMostPromise = 30;
constexpr double kSteepness = 6;
constexpr double kOutOfReach = 1000;  // a tree of so many times the work so far
constexpr double kPromiseOutOfReach = 3;

namespace {

// What the declared domains alone say.
double trivialBound(const Problem& problem) {
  double bound = real(problem.offset);
  for (const auto [coeff, x] : problem.objective)
    bound += real(coeff) * real(coeff > 0 ? problem.domains[x].min() : problem.domains[x].max());
  return bound;
}

}  // namespace

RelaxedSearch::RelaxedSearch(Toolbox& toolbox, const Recipe& recipe)
    : toolbox_(toolbox), context_(toolbox.context()), engine_(context_.engine),
      searcher_(toolbox, recipe, [this] { return decide(); }),
      relaxation_(engine_.add<Relaxation>(
          context_.problem,
          relax(context_.problem, toolbox.definitions(), engine_, engine_.work()))),
      gains_(relaxation_.program().columns.size()), firstBound_(trivialBound(context_.problem)) {}

void RelaxedSearch::takeTurn() {
  if (!engine_.propagate()) return;
  searcher_.resume();
  do {
    const bool settled = settleRoot();
    const uint64_t before = engine_.work().total();
    branch_.clear();
    if (settled && context_.incumbent.exists() &&
        kTreePerNeighbourhood * neighbourhoodWork_ < treeWork_) {
      searchNeighbourhood();
      neighbourhoodWork_ += engine_.work().total() - before;
    } else if (settled) {
      const Value cutoff = kLongerRuns * cutoffOf(RestartPolicy::Geometric, runs_, context_);
      if (searcher_.run(cutoff) == Mac::Outcome::Stopped) ++runs_;
      treeWork_ += engine_.work().total() - before;
    }
    relaxation_.sleep();
  } while (!toolbox_.turnIsOver());
}

// Wakes the relaxation for one more run at the root. True if its bound has stopped rising.
bool RelaxedSearch::settleRoot() {
  relaxation_.wake();
  if (!engine_.propagate()) return false;
  const double bound = relaxation_.estimate();
  const double gap = std::abs(relaxation_.ceiling() - bound);  // rounding can carry it just past
  const bool rose = bound > rootBound_ + kNoticeable * gap;
  stalls_ = rose && stalls_ < kPatience ? 0 : stalls_ + 1;
  rootBound_ = std::max(rootBound_, bound);
  return stalls_ >= kPatience;
}

// It is worth the more, the more of the gap its bound closes, unless its own tree looks endless.
double RelaxedSearch::promise() const {
  if (context_.problem.objective.empty()) return stalls_ < kPatience ? 1 : kPromiseWithoutCost;
  if (stalls_ < kPatience || !context_.incumbent.exists()) return 1;
  const double best = std::max(rootBound_, real(engine_.domain(context_.problem.cost).min));
  const double closed = (rootBound_ - firstBound_) / (relaxation_.ceiling() + 1 - firstBound_);
  const double lead = (relaxation_.ceiling() + 1 - best) / (relaxation_.ceiling() + 1 - rootBound_);
  const double strength = std::pow(std::clamp(closed, 0.0, 1.0), kSteepness);
  const double promise = kLeastPromise + kMostPromise * strength * std::clamp(lead, 0.0, 1.0);
  const bool outOfReach = std::isfinite(estimate()) &&
                          estimate() > kOutOfReach * real(engine_.work().total());
  return outOfReach ? std::min(promise, kPromiseOutOfReach) : promise;
}

void RelaxedSearch::searchNeighbourhood() {
  const Program& program = relaxation_.program();
  vector<Atom> kept;
  for (int column = 0; column < ssize(program.columns); ++column) {
    const vector<Atom>& atoms = program.columns[column].atoms;
    if (atoms.size() != 1 || context_.incumbent[atoms[0].var] != atoms[0].index) continue;
    const bool agrees = relaxation_.values()[column] >
                        std::uniform_real_distribution()(context_.random) * freedom_ * 2;
    if (agrees && !std::bernoulli_distribution(freedom_)(context_.random)) kept.push_back(atoms[0]);
  }
  const Mac::Outcome outcome = searcher_.runWithin(kept, kConflictsPerNeighbourhood);
  if (outcome == Mac::Outcome::Exhausted)
    freedom_ = std::min(freedom_ * kFreedomStep, kMostFreedom);
  if (outcome == Mac::Outcome::Stopped) freedom_ = std::max(freedom_ / kFreedomStep, kLeastFreedom);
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
  const double gain = std::max(bound - branching.bound, 0.0) / std::max(distance, kLeastMove);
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
