// Branching where the relaxation is undecided, on the atom whose two branches have raised the bound
// the most before (pseudo-costs: Bénichou et al., 1971). A *dive* instead rounds up what is nearest
// to being decided. A decision takes a step for each column.
#pragma once

#include "extras/techniques/relaxation/relaxation.h"

namespace mini {

class Brancher {
 public:
  Brancher(Engine& engine, const Relaxation& relaxation)
      : engine_(engine), relaxation_(relaxation), gains_(relaxation.program().columns.size()) {}

  void begin(bool dives) {
    branch_.clear();
    dives_ = dives;
  }

  // Where nothing is undecided, it follows the relaxation.
  optional<Atom> decide() {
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

 private:
  static constexpr double kHalf = 0.5;
  static constexpr double kLeastDistance = 0.02;

  // The rises of the bound, for each unit by which a column's value was forced to move.
  struct Gain {
    double total = 0;
    double count = 0;
  };
  struct Branching {
    int column;
    Atom decision;
    bool isUp;  // it raises the column
    double fraction;
    double score;
    double bound;
    int level;
    bool isSeen = false;  // the bound after the decision has been noted
  };

  // A decision that has left the branch before its bound was seen has failed at once.
  void learnFromBranches() {
    for (; !branch_.empty(); branch_.pop_back()) {
      Branching& last = branch_.back();
      const int level = engine_.level();
      const bool isOnBranch = level >= last.level && engine_.decision(last.level) == last.decision;
      const double bound = relaxation_.estimate();
      if (!last.isSeen) note(last, last.isUp, isOnBranch ? bound : relaxation_.ceiling() + 1);
      last.isSeen = true;
      if (isOnBranch) return;
      if (level == last.level - 1 && engine_.isFalse(last.decision)) note(last, !last.isUp, bound);
    }
  }

  void note(const Branching& branching, bool up, double bound) {
    const double distance = up ? 1 - branching.fraction : branching.fraction;
    const int side = up ? 1 : 0;
    for (Gain* gain : {&gains_[branching.column][side], &usualGains_[side]}) {
      gain->total += std::max(bound - branching.bound, 0.0) / std::max(distance, kLeastDistance);
      ++gain->count;
    }
  }

  double scoreOf(int column, double fraction) const {
    double score = fraction * (1 - fraction);
    for (const int side : {0, 1}) {
      const Gain& own = gains_[column][side];
      score *= (own.total + usualGains_[side].total / usualGains_[side].count) / (own.count + 1);
    }
    return score;
  }

  optional<Atom> choiceOf(const Program::Block& block, int column) const {
    const double value = relaxation_.values()[column];
    if (!block.isInterval && value <= kHalf) return nullopt;
    const Atom nearest = block.isInterval ? engine_.equals(block.var, std::llround(value))
                                          : relaxation_.program().columns[column].atoms[0];
    return engine_.isOpen(nearest) ? optional(nearest) : nullopt;
  }

  optional<Branching> branchingOn(const Program::Block& block, int column) const {
    const double value = relaxation_.values()[column];
    const double fraction = value - std::floor(value);
    if (!(std::min(fraction, 1 - fraction) > precision_)) return nullopt;
    const Atom raising = block.isInterval ? engine_.atLeast(block.var, std::llround(value + kHalf))
                                          : relaxation_.program().columns[column].atoms[0];
    if (!engine_.isOpen(raising)) return nullopt;
    const bool isUp = fraction >= kHalf || block.columns().size() > 2 || dives_;
    return Branching{.column = column,
                     .decision = isUp ? raising : !raising,
                     .isUp = isUp,
                     .fraction = fraction,
                     .score = dives_ ? fraction : scoreOf(column, fraction),
                     .bound = relaxation_.estimate(),
                     .level = engine_.level() + 1};
  }

  Engine& engine_;
  const Relaxation& relaxation_;
  double precision_ = relaxation_.precision();
  vector<std::array<Gain, 2>> gains_;  // by column: down and up
  std::array<Gain, 2> usualGains_ = {{{1, 1}, {1, 1}}};
  vector<Branching> branch_;
  bool dives_ = false;
};

}  // namespace mini
