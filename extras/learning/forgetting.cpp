#include "extras/learning/forgetting.h"

#include <tuple>

namespace mini {

constexpr int kIntervalGrowth = 100;
constexpr int kLongestInterval = 20'000;
constexpr size_t kOneKeptIn = 3;
constexpr double kLeastGrowth = 1.25;

void Forgetting::reduce() {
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

}  // namespace mini
