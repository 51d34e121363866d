#include "extras/techniques/orders/scored_order.h"

#include <cxxabi.h>

namespace mini {

constexpr int kStepsPerHeapUpdate = 8;

static string nameOfType(const std::type_info& type) {
  const unique_ptr<char, decltype(&std::free)> name(
      abi::__cxa_demangle(type.name(), nullptr, nullptr, nullptr), std::free);
  return name ? name.get() : type.name();
}

ScoredOrder::ScoredOrder(Context& context, Reads reads)
    : problem_(context.problem), engine_(context.engine), history_(context.learning.history),
      reasons_(context.learning.reasons), reads_(reads), heap_(context.problem.variables()),
      isTouched_(context.problem.variables()) {
  onResume();
}

void ScoredOrder::raiseTouchedKeys() {
  if (reads_ == Reads::Domains) touchChangesSince(seen_);
  for (const Var x : history_.takeChangedAtRoot()) touch(x);
  seen_ = engine_.now();
  for (const Var x : touched_) {
    isTouched_[x] = 0;
    if (!engine_.domain(x).fixed()) heap_.set(x, keyFor(x, estimate(x)));
  }
  touched_.clear();
}

Var ScoredOrder::select() {
  raiseTouchedKeys();
  for (Var x = heap_.top(); heap_.key(x) != Heap::kAbsent; x = heap_.top()) {
    engine_.work().add(kStepsPerHeapUpdate);
    const double exact = engine_.domain(x).fixed() ? Heap::kAbsent : keyFor(x, score(x));
    if (exact >= heap_.key(x)) return x;
    heap_.set(x, exact);
    if (exact != Heap::kAbsent) lowered_.push_back(x);
  }
  return kNoVar;
}

double ScoredOrder::keyFor(Var x, double score) const {
  constexpr double kLowest = std::numeric_limits<double>::lowest();
  if (std::isnan(score)) throw Error("the heuristic " + nameOfType(typeid(*this)) + " scores NaN");
  return postpones_ && problem_.isPostponed(x) ? kLowest : std::max(score, kLowest);
}

void ScoredOrder::beforeBacktrack(int level) {
  const Time firstUndone = engine_.start(level + 1);
  touchChangesSince(firstUndone);
  seen_ = std::min(seen_, firstUndone);
  for (const Var x : lowered_) touch(x);
  lowered_.clear();
}

void ScoredOrder::onResume() {
  engine_.work().add(kStepsPerHeapUpdate * variables());
  for (Var x = 0; x < variables(); ++x) touch(x);
}

void ScoredOrder::touchChangesSince(Time time) {
  for (const Change& change : span(engine_.trail()).subspan(time)) touch(change.atom.var);
}

vector<double> degrees(const Context& context) {
  vector<double> counts(context.problem.variables());
  for (Var x = 0; x < ssize(counts); ++x) counts[x] = real(context.engine.subscriptions(x).size());
  const vector<int>& inClauses = context.learning.clauses.occurrences();
  for (size_t x = 0; x < std::min(counts.size(), inClauses.size()); ++x) counts[x] += inClauses[x];
  return counts;
}

}  // namespace mini
