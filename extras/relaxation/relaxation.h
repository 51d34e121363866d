// The linear relaxation as a reader of the trail. At each node it improves the multipliers,
// starting from the parent's, raises the least cost to their bound, and removes each value whose
// price alone would take the cost past its limit (reduced-cost fixing: Focacci, Lodi and Milano, CP
// 1999). Without an objective it can still prove that there is no solution.
#pragma once

#include <cmath>

#include "extras/learning/inferrer.h"
#include "extras/presolve/integers.h"
#include "extras/relaxation/bound.h"
#include "extras/relaxation/primal_dual.h"

namespace mini {

// It is costly, so it runs only while it is awake, once for each node, when all else is done.
class Relaxation : public Inferrer {
 public:
  Relaxation(Engine& engine, const Problem& problem, Program program, Budget& budget)
      : Inferrer(engine, "relaxation"), cost_(problem.objective.empty() ? kNoVar : problem.cost),
        program_(std::move(program)), budget_(budget), solver_(program_, engine, budget) {}

  // At the root.
  void wake() {
    engine().readers().push_back(this);
    doneLevel_.reset();
  }

  void sleep() { std::erase(engine().readers(), this); }

  bool atFixpoint() override {
    if (doneLevel_ == engine().level()) return true;
    doneLevel_ = engine().level();
    return tally([&] { propagate(); });
  }

  void rewind(Time /*length*/) override {
    if (engine().level() > 0) doneLevel_.reset();
  }

  // With the opposite of the inference, the bound passes the cost's limit. What it passes it by is
  // spent on a shorter reason.
  void explain(const Inference& inference, Reason& reason) override {
    const Snapshot& snapshot = snapshots_[inference.cause.hint];
    const Bound bound(program_, engine(), snapshot.point.multipliers, snapshot.time);
    engine().work().add(10 * program_.columns.size() + program_.entries);
    const Atom opposite = !inference.atom;
    Int128 total = bound.total();
    if (cost_ != kNoVar) {
      const Atom limit = opposite.var == cost_
                             ? opposite
                             : inference.history->past(cost_, snapshot.time).upper();
      if (opposite.var != cost_) reason.push_back(limit);
      total -= Int128{engine().domain(cost_).value(limit.index)} * Bound::kScale;
    }
    const auto own = ranges::find(program_.blocks, opposite.var, &Program::Block::var);
    const bool isPruning = !inference.isFailure() && own != program_.blocks.end();
    if (isPruning) total += bound.surchargeOf(*own, opposite);
    bound.explain(total - 1, isPruning ? narrow(own - program_.blocks.begin()) : -1, reason);
  }

  const Program& program() const { return program_; }
  const vector<double>& values() const { return solver_.point().values; }  // by column
  double estimate() const { return estimate_; }                            // the last bound

  // The highest cost wanted.
  double ceiling() const { return cost_ == kNoVar ? 0 : real(engine().domain(cost_).max); }

 private:
  static constexpr int kStepsAtRoot = 100;
  static constexpr int kStepsInTree = 15;  // in one round
  static constexpr int kMostRounds = 8;
  static constexpr double kHope = 6;           // rounds that may yet gain as much as the last
  static constexpr double kNegligible = 0.02;  // of a column's value
  static constexpr double kRoomPerSnapshot =
      8;  // times its size: they may take only a part of the room

  // The state after a run on the current branch. Inferences refer to theirs by its number.
  struct Snapshot {
    PrimalDual::Point point;
    Time time;
  };

  bool propagate() {
    const double stored = real(depth_ * sizeof(double) *
                               (program_.columns.size() + program_.rows.size()));
    if (!budget_.hasRoomFor(kRoomPerSnapshot * stored)) return true;
    const bool backtracked = depth_ > 0 && depth_ < ssize(snapshots_);
    if (backtracked) solver_.point() = snapshots_[depth_ - 1].point;
    if (engine().level() == 0) engine().set(depth_, 0);
    snapshots_.resize(depth_);
    const double lost = solver_.load();
    if (engine().level() == 0) improveAtRoot();
    else if (lost > kNegligible || backtracked) improve();
    else return true;
    snapshots_.push_back({solver_.point(), engine().now()});
    engine().set(depth_, depth_ + 1);
    return prune(narrow(depth_) - 1);
  }

  void improveAtRoot() {
    estimate_ = solver_.run(kStepsAtRoot, true);
    if (!budget_.hasRoomFor(program_.bytes())) return;
    const double before = program_.bytes();
    for (const auto separate : {separateCliques, separateSubtours, separateCovers})
      separate(program_, values(), budget_);
    budget_.allocate(std::min(program_.bytes() - before, before));
  }

  // It goes on while the bound rises fast enough to reach the ceiling.
  void improve() {
    estimate_ = solver_.run(kStepsInTree, false);
    for (int round = 1; round < kMostRounds && estimate_ <= ceiling(); ++round) {
      const double before = estimate_;
      estimate_ = solver_.run(kStepsInTree, false);
      if (estimate_ + kHope * std::abs(estimate_ - before) < ceiling()) break;
    }
  }

  bool prune(int hint) {
    const Bound bound(program_, engine(), solver_.point().multipliers, engine().now());
    engine().work().add(4 * program_.columns.size() + program_.entries / 2);
    const Value most = cost_ == kNoVar ? 0 : engine().domain(cost_).max;
    const Int128 gap = Int128{most} * Bound::kScale - bound.total();
    if (gap < 0) return engine().fail(causeWith(hint));
    if (cost_ != kNoVar) {
      const Int128 least = most - gap / Bound::kScale;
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

  Var cost_;  // kNoVar unless the objective is a sum
  Program program_;
  Budget& budget_;
  PrimalDual solver_;
  vector<Snapshot> snapshots_;
  Index depth_ = 0;          // how many of them belong to this branch
  optional<int> doneLevel_;  // of the node at which it last ran
  double estimate_ = 0;
};

}  // namespace mini
