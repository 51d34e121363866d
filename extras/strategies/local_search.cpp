#include "extras/strategies/local_search.h"

namespace mini {

constexpr Value kConflictsPerProposal = 100;
constexpr int kStepsPerMove = 40;

LocalSearch::LocalSearch(Toolbox& toolbox, const Recipe& recipe)
    : toolbox_(toolbox), context_(toolbox.context()), definitions_(toolbox.definitions()),
      searcher_(toolbox, recipe),
      state_(context_.problem, definitions_, context_.engine.work(), firstValues()) {}

vector<Value> LocalSearch::firstValues() {
  vector<Value> values;
  for (Var x = 0; x < context_.problem.variables(); ++x) {
    const Domain& d = context_.engine.domain(x);
    values.push_back(d.value(context_.incumbent.exists() ? context_.incumbent[x]
                                                         : d.lo + draw(d.hi - d.lo + 1)));
  }
  return values;
}

// Hands over the best solution met, if it is a new one.
void LocalSearch::takeTurn() {
  const Incumbent& incumbent = context_.incumbent;
  record_ = incumbent.exists() ? incumbent.cost() - context_.problem.offset : INT64_MAX;
  vector<Value> best;
  while (!toolbox_.turnIsOver() && (best.empty() || context_.problem.hasCost())) {
    step();
    context_.engine.work().breathe();
    if (state_.violation() > 0 || state_.cost() >= record_) continue;
    record_ = state_.cost();
    best = state_.values();
  }
  if (best.empty()) return;
  const auto asInBest = [&](Var x) { return context_.engine.equals(x, best[x]); };
  searcher_.resume();
  searcher_.runWithin(mapped(definitions_.inputs(), asInBest), kConflictsPerProposal);
}

// Half of the steps are short, on any scale.
Value LocalSearch::drawValue(Var x) {
  const Domain& d = context_.engine.domain(x);
  const Index now = d.ceiling(state_.values()[x]);
  if (d.twoValued()) return d.value(1 - now);
  const Index halvings = draw(2) == 0 ? 0 : draw(std::bit_width(Word(d.capacity)));
  const Index distance = 1 + draw(std::max<Index>(d.capacity >> halvings, 2) - 1);
  const Index step = draw(2) == 0 ? distance : d.capacity - distance;
  return d.value((now + step) % d.capacity);
}

// Within an allDifferent, the partner is whoever has the new value.
LocalSearch::Move LocalSearch::moveOf(Var x, Value value) {
  Var partner = draw(2) == 0 ? x : definitions_.inputs()[draw(ssize(definitions_.inputs()))];
  for (const int number : state_.allDifferentsOf(x)) {
    const vector<int>& rivals = context_.problem.primitives[number].vars;
    const auto holder = ranges::find(rivals, value, [&](Var y) { return state_.values()[y]; });
    partner = holder == rivals.end() ? x : *holder;
    context_.engine.work().add(rivals.size() / 4);
  }
  return {x, value, partner};
}

void LocalSearch::tryOut(const Move& move) {
  const auto [x, value, y] = move;
  const vector<IntSet>& domains = context_.problem.domains;
  const Value old = state_.values()[x];
  context_.engine.work().add(kStepsPerMove);
  if (!domains[x].contains(value)) return;
  if (state_.values()[y] == value && definitions_.isInput(y) && domains[y].contains(old))
    state_.assign(y, old);
  state_.assign(x, value);
  state_.settle();
}

}  // namespace mini
