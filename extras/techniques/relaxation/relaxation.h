// The linear relaxation as a reader of the trail. At each node it improves the multipliers,
// starting from the parent's, raises the least cost to their bound, and removes each value whose
// price alone would take the cost past its limit (reduced-cost fixing: Focacci, Lodi and Milano, CP
// 1999). Without an objective it can still prove that there is no solution.
#pragma once

#include "extras/techniques/learning/reasons.h"
#include "extras/techniques/relaxation/bound.h"
#include "extras/techniques/relaxation/priced_sum.h"
#include "extras/techniques/relaxation/rounding.h"

namespace mini {

// It is costly, so it runs only while it is awake, once for each node, when all else is done.
class Relaxation : public Inferrer {
 public:
  Relaxation(Reasons& reasons, const FullProblem& problem, Program program, Budget& budget)
      : Inferrer(reasons, "relaxation"), history_(reasons.history()),
        cost_(problem.objective.empty() ? kNoVar : problem.cost), program_(std::move(program)),
        budget_(budget), solver_(makeSolver()) {}

  // At the root.
  void wake() {
    engine().readers().push_back(this);
    doneLevel_.reset();
  }

  void sleep() { std::erase(engine().readers(), this); }

  bool atFixpoint() override {
    if (doneLevel_ == engine().level()) return true;
    doneLevel_ = engine().level();
    const bool consistent = tally([&] { propagate(); });
    if (!consistent) ++refuted_;
    return consistent;
  }

  void rewind(Time /*length*/) override {
    if (engine().level() > 0) doneLevel_.reset();
  }

  // With the opposite of the inference, the bound passes the cost's limit. What it passes it by is
  // spent on a shorter reason.
  void explain(const Inference& inference, Reason& reason) override {
    const Snapshot& snapshot = snapshots_[inference.cause.hint];
    const Bound& bound = snapshot.bound;
    engine().work().add(8 * program_.columns.size());
    const Atom opposite = !inference.atom;
    Int128 total = bound.total();
    if (cost_ != kNoVar && !snapshot.point.isRay) {
      const Atom limit = opposite.var == cost_
                             ? opposite
                             : inference.history->past(cost_, snapshot.time).upper();
      if (opposite.var != cost_) reason.push_back(limit);
      total -= Int128{engine().domain(cost_).value(limit.index)} * bound.scale();
    }
    const auto own = ranges::find(program_.blocks, opposite.var, &Program::Block::var);
    const bool isPruning = !inference.isFailure() && own != program_.blocks.end();
    if (isPruning) total += bound.surchargeOf(*own, opposite);
    bound.explain(total - 1, isPruning ? narrow(own - program_.blocks.begin()) : -1, reason);
  }

  // At a fixpoint of the root: adds one round of cuts, for the next propagation.
  void cut() {
    const double before = program_.bytes();
    if (!budget_.hasRoomFor(before)) return;
    Rounding rounding(program_, engine(), values(), budget_);
    for (const vector<double>& row : solver_->tableauRows()) rounding.tryTableauRow(row);
    for (const int row : numbersBelow(program_.firstCut)) rounding.tryPathFrom(row);
    dropIdleCuts();
    for (const flat::Linear& cut : rounding.deepestCuts()) program_.addCut(cut.terms, cut.constant);
    for (const auto separate : {separateCliques, separateSubtours, separateQueues})
      separate(program_, values(), budget_);
    budget_.allocate(std::min(program_.bytes() - before, before));
    snapshots_.clear();
    doneLevel_.reset();
  }

  // At a fixpoint of the root: hands its bound to the searches that run while it sleeps.
  void postAsSum() {
    const Bound bound(program_, engine(), history_, solver_->point(), engine().now());
    const Domain& cost = engine().domain(cost_);
    if (solver_->point().isRay || cost.width() > kLargestModest) return;
    Value unit = std::min(kFinestUnit, bound.scale());
    while (unit * cost.width() > kLargestModest) unit /= 2;
    const Value coarser = bound.scale() / unit;
    const Int128 gap = (Int128{cost.max} * bound.scale() - bound.total()) / coarser;
    if (gap < 0 || gap > kLargestModest) return;
    vector<PricedSum::Item> items = {
        {.var = cost_, .slope = -unit, .origin = cost.max, .most = kMaxMagnitude}};
    for (const Program::Block& block : program_.blocks)
      if (block.var != kNoVar) items.push_back(itemOf(block, bound, coarser, gap + 1));
    std::erase_if(items, [](const PricedSum::Item& item) { return item.most == 0; });
    ranges::stable_sort(items, std::greater(), &PricedSum::Item::most);
    if (sum_ != nullptr) sum_->retire();
    sum_ = &engine().add<PricedSum>(std::move(items), static_cast<Value>(gap));
  }

  bool isCostly() const override { return true; }

  const Program& program() const { return program_; }
  const vector<double>& values() const { return solver_->point().values; }  // by column
  double precision() const { return solver_->precision(); }
  bool isSettled() const { return solver_->point().isSettled; }
  double estimate() const { return estimate_; }  // the last bound
  uint64_t refuted() const { return refuted_; }  // nodes

  // The highest cost wanted.
  double ceiling() const { return cost_ == kNoVar ? 0 : real(engine().domain(cost_).max); }

 private:
  static constexpr Value kMostSimplexRows = 3000;
  static constexpr Value kMostRowsWithoutCost = 1000;  // then the pivots have little to go by
  static constexpr Value kFinestUnit = 1024;           // of the sum: so many make one of the cost
  static constexpr int kMostIdleRounds = 5;
  static constexpr double kBytesPerSnapshot = 200;  // for each column and row, with a wide margin

  // The state after a run on the current branch. Inferences refer to theirs by its number.
  struct Snapshot {
    LpSolver::Point point;
    Time time;
    Bound bound;
  };

  unique_ptr<LpSolver> makeSolver() {
    const Value mostRows = cost_ == kNoVar ? kMostRowsWithoutCost : kMostSimplexRows;
    const bool fits = rowsOfSimplex(program_) <= mostRows;
    return (fits ? makeVertexSolver : makePrimalDual)(program_, engine(), budget_);
  }

  // After NaN or infinity, nothing that the solver holds can be trusted.
  void startAfresh() {
    solver_ = makeSolver();
    solver_->load();
    solver_->point().isSettled = false;
  }

  bool propagate() {
    const double stored = real(depth_ * (program_.columns.size() + program_.rows.size()));
    if (!budget_.hasRoomFor(kBytesPerSnapshot * stored)) return true;
    const bool backtracked = depth_ > 0 && depth_ < ssize(snapshots_);
    if (backtracked) solver_->point() = snapshots_[depth_ - 1].point;
    if (engine().level() == 0) engine().set(depth_, 0);
    while (ssize(snapshots_) > depth_) snapshots_.pop_back();
    const double lost = solver_->load();
    const bool isRoot = engine().level() == 0;
    if (!isRoot && lost <= precision() && !backtracked) return true;
    const double estimate = isRoot ? solver_->solveRoot(ceiling()) : solver_->solveNode(ceiling());
    if (!std::isfinite(estimate) || !solver_->point().isFinite()) {
      startAfresh();
      return true;
    }
    estimate_ = estimate;
    const Time now = engine().now();
    snapshots_.push_back(
        {solver_->point(), now, {program_, engine(), history_, solver_->point(), now}});
    engine().set(depth_, depth_ + 1);
    return prune(narrow(depth_) - 1);
  }

  // In the sum's unit, which is so many times coarser than the bound's. No surcharge passes `most`,
  // so that nothing overflows.
  PricedSum::Item itemOf(const Program::Block& block, const Bound& bound, Value coarser,
                         Int128 most) const {
    const Domain& d = engine().domain(block.var);
    PricedSum::Item item = {block.var};
    if (block.isInterval) {
      const Int128 steepest = Int128{kLargestModest} / std::max<Value>(d.width(), 1);
      item.slope = static_cast<Value>(
          std::clamp(bound.priceOf(block.first) / coarser, -steepest, steepest));
      item.origin = item.slope > 0 ? d.min : d.max;
      item.most = std::abs(item.slope) * d.width();
      return item;
    }
    for (const int column : block.columns()) {
      const auto surcharge = static_cast<Value>(
          std::min(bound.surchargeOf(column) / coarser, most));
      const Atom atom = program_.columns[column].atoms[0];
      if (!engine().isFalse(atom)) item.ladder.push_back({surcharge, atom.index});
    }
    ranges::stable_sort(item.ladder, {}, &PricedSum::Rung::surcharge);
    item.most = item.ladder.back().surcharge;
    return item;
  }

  void dropIdleCuts() {
    vector<int> kept = numbersBelow(program_.firstCut);
    for (int row = narrow(program_.firstCut); row < ssize(program_.rows); ++row) {
      int& idle = program_.rows[row].idle;
      idle = solver_->point().multipliers[row] == 0 ? idle + 1 : 0;
      if (idle < kMostIdleRounds) kept.push_back(row);
    }
    if (kept.size() == program_.rows.size()) return;
    solver_->keepRows(kept);
    program_.keepRows(kept);
    budget_.spend(Work::kPerCall * program_.entries);
  }

  bool prune(int hint) {
    const Bound& bound = snapshots_[hint].bound;
    engine().work().add(4 * program_.columns.size() + program_.entries / 2);
    if (snapshots_[hint].point.isRay) return bound.total() <= 0 || engine().fail(causeWith(hint));
    const Value most = cost_ == kNoVar ? 0 : engine().domain(cost_).max;
    const Int128 gap = Int128{most} * bound.scale() - bound.total();
    if (gap < 0) return engine().fail(causeWith(hint));
    if (cost_ != kNoVar) {
      const Int128 least = most - gap / bound.scale();
      if (least > engine().domain(cost_).min)
        engine().post(engine().atLeast(cost_, static_cast<Value>(least)), causeWith(hint));
    }
    return all_of(program_.blocks,
                  [&](const Program::Block& block) { return pruneBlock(block, bound, gap, hint); });
  }

  bool pruneBlock(const Program::Block& block, const Bound& bound, Int128 gap, int hint) {
    if (block.var == kNoVar || engine().domain(block.var).fixed()) return true;
    const Domain& d = engine().domain(block.var);
    if (!block.isInterval) {
      for (const int column : block.columns()) {
        const Atom atom = program_.columns[column].atoms[0];
        if (!engine().isFalse(atom) && bound.surchargeOf(column) > gap)
          engine().post(!atom, causeWith(hint));
      }
      return true;
    }
    const Int128 price = bound.priceOf(block.first);
    if (magnitude(price) * d.width() <= gap) return true;
    const auto room = static_cast<Value>(gap / price);
    return engine().post(price > 0 ? engine().atMost(block.var, d.min + room)
                                   : engine().atLeast(block.var, d.max + room),
                         causeWith(hint));
  }

  History& history_;
  Var cost_;  // kNoVar unless the objective is a sum
  Program program_;
  Budget& budget_;
  unique_ptr<LpSolver> solver_;
  vector<Snapshot> snapshots_;
  Index depth_ = 0;          // how many of them belong to this branch
  optional<int> doneLevel_;  // of the node at which it last ran
  double estimate_ = 0;
  uint64_t refuted_ = 0;
  PricedSum* sum_ = nullptr;
};

}  // namespace mini
