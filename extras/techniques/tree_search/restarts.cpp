#include "extras/techniques/tree_search/restarts.h"

namespace mini {
namespace {

constexpr double kFirstCutoff = 10;
constexpr double kGrowth = 1.05;
constexpr Value kLubyUnit = 50;
constexpr int kLongestNogood = 100;  // a longer one would hardly ever propagate

// 1, 1, 2, 1, 1, 2, 4, ... for i = 1, 2, ... (Luby, Sinclair and Zuckerman, 1993).
Value luby(uint64_t i) {
  while (!std::has_single_bit(i + 1)) i -= std::bit_floor(i) - 1;
  return static_cast<Value>(i + 1) / 2;
}

}  // namespace

// When enumerating, every nogood is needed, or a solution could be listed again.
vector<vector<Atom>> nogoodsOf(const Context& context) {
  vector<vector<Atom>> nogoods;
  vector<Atom> undoDecisions;
  for (const Change& change : context.engine.trail()) {
    const int source = change.cause.source;
    if (change.level > kLongestNogood && !context.enumerating) break;
    if (source == Cause::kDecision) undoDecisions.push_back(!change.atom);
    if (source == Cause::kRefutation) nogoods.push_back(appended(undoDecisions, change.atom));
  }
  return nogoods;
}

Value cutoffOf(RestartPolicy policy, uint64_t run, const Context& context) {
  if (policy == RestartPolicy::Off) return kMaxMagnitude;
  if (policy == RestartPolicy::Luby) return kLubyUnit * luby(run + 1);
  // To restart an enumeration that keeps finding solutions would be a waste.
  const double listed = context.enumerating ? real(context.incumbent.count) : 0;
  const double cutoff = kFirstCutoff * (std::pow(kGrowth, run) + listed);
  return static_cast<Value>(std::min(cutoff, real(kMaxMagnitude)));
}

void restart(Context& context, Mac& mac, size_t nogoods) {
  mac.backtrack(0);
  mac.variableOrder().onRestart();
  ++context.restarts;
  context.narrator->onRestart(nogoods);
  if (context.problem.hasCost() && context.incumbent.exists())
    context.engine.post(context.betterCost());
}

}  // namespace mini
