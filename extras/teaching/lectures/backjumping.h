// Conflict-directed backjumping (Prosser, Computational Intelligence 1993). It tests as
// backtracking does. Each variable gathers a *conflict set*: the earlier variables that ruled one
// of its values out. When it has no value left, the search jumps back to the latest of those, since
// no other could help, and that one inherits the rest of the set. It never visits more nodes than
// backtracking.
#pragma once

#include "extras/teaching/lectures/enumeration.h"

namespace mini {

// A variable goes by the level at which it is assigned.
class Backjumping : public Enumeration {
 public:
  Backjumping(Context& context, const vector<Check*>& checks, const Settings& settings,
              bool isStatic)
      : Enumeration(context, checks, settings, isStatic), context_(context),
        engine_(context.engine), levels_(context.problem.variables()),
        conflictSets_(levels_.size() + 1) {}

 private:
  static constexpr int kNoJump = INT32_MAX;

  // The constraints with the earliest variables are tested first, which makes for longer jumps.
  bool accepts(Var x) override {
    if (x != kNoVar) levels_[x] = engine_.level();
    vector<Check*> due = checksOn(x);
    std::erase_if(due, [&](Check* check) { return !unassignedIn(*check).empty(); });
    ranges::stable_sort(due, {}, [&](Check* check) { return *earlierIn(*check).rbegin(); });
    const auto failed = ranges::find_if_not(due, [&](Check* check) { return test(*check); });
    if (failed == due.end()) return true;
    conflictSets_[engine_.level()].merge(earlierIn(**failed));
    return false;
  }

  // The levels of its variables before the present one, and the root.
  std::set<int> earlierIn(const Check& check) const {
    std::set<int> earlier = {0};
    for (const Var x : check.scope())
      if (levels_[x] < engine_.level()) earlier.insert(levels_[x]);
    return earlier;
  }

  void blameAllBefore(int level) override {
    for (int earlier = 0; earlier < level; ++earlier) conflictSets_[level].insert(earlier);
  }

  bool isJumpedOver(int level) override {
    if (target_ >= level) target_ = kNoJump;
    else conflictSets_[level].clear();
    return target_ != kNoJump;
  }

  void onDeadEnd(Var x, int level) override {
    std::set<int> culprits = std::exchange(conflictSets_[level], {});
    target_ = culprits.empty() ? 0 : *culprits.rbegin();
    culprits.erase(target_);
    conflictSets_[target_].merge(culprits);
    if (target_ < level - 1) context_.narrator->onJump(x, target_);
  }

  Context& context_;
  Engine& engine_;
  vector<int> levels_;                  // by variable that is assigned
  vector<std::set<int>> conflictSets_;  // by level
  int target_ = kNoJump;                // of the jump that is under way
};

}  // namespace mini
