#include "propagators/table_propagator.h"

namespace mini {

constexpr int kManyTuples = 1000;
constexpr int kTuplesPerStep = 16;  // most are dead, or need no look

TablePropagator::TablePropagator(Engine& engine, const char* name, vector<Var> scope,
                                 shared_ptr<Tuples> tuples)
    : Propagator(engine, name, std::move(scope), tuples->count() > kManyTuples ? kCostly : kCheap),
      tuples_(std::move(tuples)) {}

Index TablePropagator::effort() const {
  Index values = 0;
  for (const int slot : slots()) values += domain(slot).size;
  return values * arity() + tuples_->count() / kTuplesPerStep;
}

// Any variable can be wiped out; the smallest makes the shortest trace.
bool TablePropagator::wipeOut() {
  const int slot = ranges::min(slots(), {}, [&](int i) { return domain(i).size; });
  return filter(slot, [](int /*a*/) { return false; });
}

}  // namespace mini
