#include "search/restarts.h"

#include <cmath>

namespace mini {
namespace {

constexpr double kFirstCutoff = 10;
constexpr double kGrowth = 1.05;
constexpr Value kLubyUnit = 50;
constexpr int kLongestNogood = 100;  // a longer one would hardly ever propagate
constexpr int kNogoodGlue = 3;       // they rank among the good derived clauses

// 1, 1, 2, 1, 1, 2, 4, ... for i = 1, 2, ... (Luby, Sinclair and Zuckerman, 1993).
Value luby(uint64_t i) {
  while (!std::has_single_bit(i + 1)) i -= std::bit_floor(i) - 1;
  return static_cast<Value>(i + 1) / 2;
}

}  // namespace

void Restarts::step() {
  const Context& context = mac_.context();
  const uint64_t limit = context.conflicts + cutoffOf(policy_, runs_, context);
  const Mac::Outcome outcome = mac_.search([&] { return context.conflicts >= limit; });
  if (outcome == Mac::Outcome::Stopped) ++runs_;
  if (!context.finished()) restart(mac_, nogoodsOf(context));
}

Value cutoffOf(RestartPolicy policy, uint64_t run, const Context& context) {
  if (policy == RestartPolicy::Off) return kMaxMagnitude;
  if (policy == RestartPolicy::Luby) return kLubyUnit * luby(run + 1);
  // To restart an enumeration that keeps finding solutions would be a waste.
  const double listed = context.enumerating ? real(context.incumbent.count()) : 0;
  const double cutoff = kFirstCutoff * (std::pow(kGrowth, run) + listed);
  return static_cast<Value>(std::min(cutoff, real(kMaxMagnitude)));
}

// When enumerating, every nogood is needed, or a solution could be listed again.
vector<vector<Atom>> nogoodsOf(const Context& context) {
  vector<vector<Atom>> nogoods;
  vector<Atom> undoDecisions;
  for (const auto& [atom, cause, level] : context.engine.trail()) {
    if (level > kLongestNogood && !context.enumerating) break;
    if (cause.source == Cause::kDecision) undoDecisions.push_back(!atom);
    if (cause.source == Cause::kRefutation) nogoods.push_back(appended(undoDecisions, atom));
  }
  return nogoods;
}

void restart(Mac& mac, const vector<vector<Atom>>& nogoods) {
  Context& context = mac.context();
  mac.backtrack(0);
  mac.variableOrder().onRestart();
  ++context.restarts;
  context.observer.onRestart(nogoods.size());
  for (const vector<Atom>& nogood : nogoods)
    context.engine.clauses().add(nogood, {context.enumerating ? Clauses::kPermanent : kNogoodGlue});
  if (context.problem.hasCost() && context.incumbent.exists())
    context.engine.post(context.betterCost());
}

}  // namespace mini
