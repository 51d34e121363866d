// Learnt clauses slow propagation down, so most are forgotten again. They are ranked by their glue,
// the number of decision levels in them (Audemard and Simon, IJCAI 2009), in three tiers (Oh, SAT
// 2015): the core stays, the middle stays while it is used now and then, and the rest compete.
#pragma once

#include <tuple>

#include "extras/techniques/learning/clauses.h"

namespace mini {

class Forgetting {
 public:
  static constexpr int kCoreGlue = 2;
  static constexpr int kMiddleGlue = 6;

  explicit Forgetting(Clauses& clauses) : clauses_(clauses) {}

  // The clause took part in a conflict. It loses a life at each reduction, and regains them here.
  static void noteUse(Clauses& clauses, Clauses::Ref ref, auto presentGlue) {
    Clauses::Merit merit = clauses.merit(ref);
    if (merit.glue <= kCoreGlue) return;
    merit.glue = std::clamp(presentGlue(), 1, merit.glue);
    merit.lives = merit.glue <= kMiddleGlue ? 3 : 2;
    clauses.setMerit(ref, merit);
  }

  // Bytes that the clauses may take, beyond those that they have.
  void allow(double bytes) {
    mostCells_ = std::min(kMostCells, cells() / 2 + bytes / kBytesPerCell);
  }

  bool isDue() const { return clauses_.derivedCount() > capacity_ || isOverflowing(); }

  // At a fixpoint of the root.
  void reduce() {
    const bool overflowing = isOverflowing();  // then no tier is safe
    vector<Clauses::Ref> candidates;
    for (const Clauses::Ref ref : clauses_.derived()) {
      Clauses::Merit merit = clauses_.merit(ref);
      --merit.lives;
      clauses_.setMerit(ref, merit);
      if (overflowing || (merit.glue > kCoreGlue && merit.lives <= 0)) candidates.push_back(ref);
    }
    std::ranges::sort(candidates, {}, [&](Clauses::Ref ref) {
      return std::tuple(clauses_.merit(ref).glue, clauses_.size(ref), -ref);
    });
    for (const Clauses::Ref ref : span(candidates).subspan(candidates.size() / kOneKeptIn))
      clauses_.discard(ref);
    clauses_.compact();
    interval_ = std::min(interval_ + kIntervalGrowth, kLongestInterval);
    capacity_ = clauses_.derivedCount() + interval_;
    fewestCells_ = kLeastGrowth * cells();
  }

 private:
  static constexpr int kIntervalGrowth = 100;
  static constexpr int kLongestInterval = 20'000;
  static constexpr size_t kOneKeptIn = 3;
  static constexpr double kLeastGrowth = 1.25;

  static constexpr int kFirstInterval = 2000;  // in clauses learnt between reductions
  static constexpr double kMostCells = 1 << 25;
  static constexpr double kBytesPerCell = 32;  // with watches, and the copies that growth makes

  double cells() const { return static_cast<double>(clauses_.footprint()); }
  bool isOverflowing() const { return cells() > std::max(mostCells_, fewestCells_); }

  Clauses& clauses_;
  int interval_ = kFirstInterval;
  int capacity_ = kFirstInterval * 3 / 2;
  double mostCells_ = kMostCells;
  double fewestCells_ = 0;  // there must be room to learn something
};

}  // namespace mini
