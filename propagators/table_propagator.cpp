#include "propagators/table_propagator.h"

namespace mini {
namespace {

constexpr int kManyTuples = 1000;
constexpr int kTuplesPerStep = 16;  // most are dead, or need no look
constexpr int kStepsPerCell = 3;

// What it costs to cite the removal of each value in a reason: nothing if it is cited or free
// already, and otherwise the more, the more recent it is. They are found on demand.
class Prices {
 public:
  static constexpr Time kCited = -1;

  Prices(const Engine& engine, const vector<Var>& scope, Time before)
      : engine_(engine), scope_(scope), before_(before), prices_(scope.size()) {}

  Time of(int slot, int a) {
    if (prices_[slot].empty())
      prices_[slot].resize(engine_.domain(scope_[slot]).capacity, kUnknown);
    if (prices_[slot][a] == kUnknown) prices_[slot][a] = lookUp({scope_[slot], Rel::Ne, a});
    return prices_[slot][a];
  }
  void cite(int slot, int a) { prices_[slot][a] = kCited; }

 private:
  static constexpr Time kUnknown = -2;

  Time lookUp(Atom removal) const {
    const Time time = engine_.isTrue(removal) ? engine_.since(removal) : kNever;
    if (time >= before_) return kNever;
    if (time == kAtRoot) return kCited;
    return engine_.isFree(time) ? 0 : time;
  }

  const Engine& engine_;
  const vector<Var>& scope_;
  Time before_;
  vector<vector<Time>> prices_;  // by slot and index
};

}  // namespace

TablePropagator::TablePropagator(Engine& engine, const char* name, vector<Var> scope,
                                 shared_ptr<Tuples> tuples)
    : Propagator(engine, name, std::move(scope), tuples->count() > kManyTuples ? kCostly : kCheap),
      tuples_(std::move(tuples)) {}

// Each tuple that would have supported the value had lost another of its values: the cheapest of
// those is cited.
void TablePropagator::explain(const Inference& inference, Reason& reason) {
  const int target = inference.cause.hint;
  Prices prices(engine(), scope(), inference.time);
  for (const Index cell : {inference.atom.index, Index{Tuples::kAny}}) {
    const vector<int>& rows = tuples_->rowsWith(target, cell);
    engine().work().add(kStepsPerCell * rows.size() * (arity() + 1) / 2);
    for (const int row : rows) {
      const int* tuple = (*tuples_)[row];
      pair<Time, int> best = {kNever, 0};
      for (int slot = 0; slot < arity() && best.first != Prices::kCited; ++slot)
        if (slot != target && tuple[slot] != Tuples::kAny)
          best = std::min(best, {prices.of(slot, tuple[slot]), slot});
      const auto [price, slot] = best;
      if (price == Prices::kCited) continue;
      prices.cite(slot, tuple[slot]);
      reason.push_back({var(slot), Rel::Ne, tuple[slot]});
    }
  }
}

Index TablePropagator::effort() const {
  Index values = 0;
  for (const int slot : slots()) values += domain(slot).size;
  return values * arity() + tuples_->count() / kTuplesPerStep;
}

// Any variable can be wiped out; the smallest makes the shortest story.
bool TablePropagator::wipeOut() {
  const int slot = ranges::min(slots(), {}, [&](int i) { return domain(i).size; });
  return filter(slot, [](int /*a*/) { return false; });
}

}  // namespace mini
