#include "extras/strategies/relaxed_search.h"

#include <cmath>

#include "search/restarts.h"
double P(const char* n, double d);

namespace mini {

constexpr double kUndecided = 0.02;    // a value further than this from an integer
const int kPatience = P("PAT", 5);     // runs at the root that fail to raise the bound
constexpr double kNoticeable = 0.002;  // of the gap
const Value kConflictsPerNeighbourhood = P("CN", 50);
const uint64_t kTreePerNeighbourhood = P("TN", 4);
const int kMode = P("MODE", 0);
const int kDebug = P("DBG", 0);
const double kCut = P("CUT", 5);

RelaxedSearch::RelaxedSearch(Toolbox& toolbox, const Recipe& recipe)
    : toolbox_(toolbox), context_(toolbox.context()), engine_(context_.engine),
      searcher_(toolbox, recipe, [this] { return decide(); }),
      relaxation_(engine_.add<Relaxation>(
          context_.problem,
          relax(context_.problem, toolbox.definitions(), engine_, engine_.work()))),
      gains_(relaxation_.program().columns.size()) {
  const Problem& problem = context_.problem;
  firstBound_ = real(problem.offset);
  for (const auto [coeff, x] : problem.objective)
    firstBound_ += real(coeff) *
                   real(coeff > 0 ? problem.domains[x].min() : problem.domains[x].max());
  rootBound_ = -HUGE_VAL;
}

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
      const Value cutoff = kCut * cutoffOf(RestartPolicy::Geometric, runs_, context_);
      if (searcher_.run(cutoff) == Mac::Outcome::Stopped) ++runs_;
      treeWork_ += engine_.work().total() - before;
    }
    relaxation_.sleep();
  } while (!toolbox_.turnIsOver());
  if (kDebug)
    fprintf(stderr,
            "cols %zu rows %zu nnz %ld root %.2f ceil %.0f runs %lu nodes %lu work %lu/%lu promise "
            "%.2f\n",
            gains_.size(), relaxation_.program().rows.size(), relaxation_.program().entries,
            rootBound_, relaxation_.ceiling(), runs_, context_.nodes,
            (treeWork_ + neighbourhoodWork_) / 1000000, engine_.work().total() / 1000000,
            promise());
}

// Wakes the relaxation for one more run at the root. True if its bound has stopped rising.
bool RelaxedSearch::settleRoot() {
  relaxation_.wake();
  if (!engine_.propagate()) return false;
  const double bound = relaxation_.estimate();
  const bool rose = bound > rootBound_ + kNoticeable * (relaxation_.ceiling() - bound);
  stalls_ = rose && stalls_ < kPatience ? 0 : stalls_ + 1;
  rootBound_ = std::max(rootBound_, bound);
  return stalls_ >= kPatience;
}

// It is worth the more, the more of the gap its bound closes.
double RelaxedSearch::promise() const {
  if (context_.problem.objective.empty()) return stalls_ < kPatience ? 1 : 0.1;
  if (stalls_ < kPatience || !context_.incumbent.exists()) return 1;
  const double best = std::max(rootBound_, real(engine_.domain(context_.problem.cost).min));
  const double closed = (rootBound_ - firstBound_) / (relaxation_.ceiling() + 1 - firstBound_);
  const double lead = (relaxation_.ceiling() + 1 - best) / (relaxation_.ceiling() + 1 - rootBound_);
  return 0.1 + 30 * std::pow(std::clamp(closed, 0.0, 1.0), 6) * std::clamp(lead, 0.0, 1.0);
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
  if (outcome == Mac::Outcome::Exhausted) freedom_ = std::min(freedom_ * 1.2, 0.9);
  if (outcome == Mac::Outcome::Stopped) freedom_ = std::max(freedom_ / 1.2, 0.001);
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
  const double gain = std::max(bound - branching.bound, 0.0) / std::max(distance, 0.1);
  for (Gain* mean : {&gains_[branching.column][up ? 1 : 0], &usualGains_[up ? 1 : 0]}) {
    mean->total += gain;
    ++mean->count;
  }
}

double RelaxedSearch::scoreOf(int column, double fraction) const {
  if (kMode == 1) return fraction * (1 - fraction);
  double score = fraction * (1 - fraction);
  for (const int side : {0, 1}) {
    const Gain& own = gains_[column][side];
    score *= (own.total + usualGains_[side].total / usualGains_[side].count) / (own.count + 1);
  }
  return score;
}

optional<Atom> RelaxedSearch::decide() {
  learnFromBranches();
  optional<Branching> best;
  optional<Atom> agreed;
  double bestScore = -1;
  for (const Program::Block& block : relaxation_.program().blocks) {
    if (block.var == kNoVar || engine_.domain(block.var).fixed()) continue;
    for (const int column : block.columns()) {
      const double value = relaxation_.values()[column];
      const double fraction = value - std::floor(value);
      const Atom atom = block.isInterval
                            ? engine_.atLeast(block.var, static_cast<Value>(std::ceil(value)))
                            : relaxation_.program().columns[column].atoms[0];
      const bool undecided = fraction > kUndecided && fraction < 1 - kUndecided;
      const Atom nearest = block.isInterval ? engine_.equals(block.var, llround(value)) : atom;
      if (!agreed && (block.isInterval || value > 0.5) && engine_.isOpen(nearest)) agreed = nearest;
      if (!undecided || !engine_.isOpen(atom) || scoreOf(column, fraction) <= bestScore) continue;
      bestScore = scoreOf(column, fraction);
      const bool up = fraction >= 0.5 || block.end - block.first > 2;
      best = {
          column, atom, up ? atom : !atom, fraction, relaxation_.estimate(), engine_.level() + 1};
    }
  }
  engine_.work().add(2 * gains_.size());
  if (!best) return agreed;
  branch_.push_back(*best);
  return best->decision;
}

}  // namespace mini
