#include "search/restarts.h"

#include <cmath>

namespace mini {
namespace {

constexpr double kFirstCutoff = 10;
constexpr double kGrowth = 1.05;
constexpr Value kLubyUnit = 50;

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
  if (context.finished()) return;
  const vector<vector<Atom>> nogoods = nogoodsOf(context);
  restart(mac_, nogoods.size());
  for (const vector<Atom>& nogood : nogoods) nogoods_.add(nogood);
}

Value cutoffOf(RestartPolicy policy, uint64_t run, const Context& context) {
  if (policy == RestartPolicy::Off) return kMaxMagnitude;
  if (policy == RestartPolicy::Luby) return kLubyUnit * luby(run + 1);
  // To restart an enumeration that keeps finding solutions would be a waste.
  const double listed = context.enumerating ? real(context.incumbent.count()) : 0;
  const double cutoff = kFirstCutoff * (std::pow(kGrowth, run) + listed);
  return static_cast<Value>(std::min(cutoff, real(kMaxMagnitude)));
}

void restart(Mac& mac, size_t nogoods) {
  Context& context = mac.context();
  mac.backtrack(0);
  mac.variableOrder().onRestart();
  ++context.restarts;
  context.observer.onRestart(nogoods);
  if (context.problem.hasCost() && context.incumbent.exists())
    context.engine.post(context.betterCost());
}

}  // namespace mini
