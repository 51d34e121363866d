#include "extras/strategies/annealing.h"

namespace mini {

constexpr Value kConflictsPerProposal = 100;
constexpr int kStepsPerMove = 40;
constexpr double kTemperatureStep = 0.02;
constexpr double kPriceStep = 1e-3;
constexpr double kLowestPrice = 1e-2;
constexpr double kHighestPrice = 1e12;
constexpr double kHotRate = 0.3;
constexpr double kColdRate = 5e-3;
constexpr double kPatienceGrowth = 1.5;  // at each reheating

Annealing::Annealing(Toolbox& toolbox, const Recipe& recipe)
    : toolbox_(toolbox), context_(toolbox.context()), definitions_(toolbox.definitions()),
      searcher_(toolbox, recipe),
      state_(context_.problem, definitions_, context_.engine.work(), firstValues()) {}

vector<Value> Annealing::firstValues() {
  vector<Value> values;
  for (Var x = 0; x < context_.problem.variables(); ++x) {
    const Domain& d = context_.engine.domain(x);
    values.push_back(
        d.value(context_.incumbent.exists() ? context_.incumbent[x] : draw(d.capacity)));
  }
  return values;
}

// Hands over the best solution met, if it is a new one.
void Annealing::takeTurn(uint64_t until) {
  const Incumbent& incumbent = context_.incumbent;
  Value record = incumbent.exists() ? incumbent.cost() - context_.problem.offset : INT64_MAX;
  vector<Value> best;
  while (context_.engine.work().total() < until) {
    step();
    if (state_.violation() > 0 || state_.cost() >= record) continue;
    record = state_.cost();
    best = state_.values();
  }
  if (best.empty()) return;
  const auto asInBest = [&](Var x) { return context_.engine.equals(x, best[x]); };
  searcher_.resume();
  searcher_.runWithin(mapped(definitions_.inputs(), asInBest), kConflictsPerProposal);
}

void Annealing::step() {
  const double before = energy();
  move();
  state_.settle();
  const double setback = energy() - before;
  const bool accepted = setback <= 0 ||
                        setback < temperature_ * std::exponential_distribution()(context_.random);
  if (accepted) state_.keep();
  else state_.undo();
  steer(setback, accepted);
  context_.engine.work().add(kStepsPerMove);
  context_.engine.work().breathe();
}

void Annealing::steer(double setback, bool accepted) {
  if (setback > 0) temperature_ *= 1 + kTemperatureStep * (accepted ? -1 : rate_);
  if (context_.problem.hasCost())
    price_ *= state_.violation() > 0 ? 1 + kPriceStep : 1 - kPriceStep;
  price_ = std::clamp(price_, kLowestPrice, kHighestPrice);
  rate_ *= 1 - 1 / patience_;
  if (rate_ >= kColdRate) return;
  rate_ = kHotRate;
  patience_ *= kPatienceGrowth;
}

void Annealing::move() {
  const Var x = toolbox_.anyOf(definitions_.inputs());
  const Value old = state_.values()[x];
  const Value v = drawValue(x);
  const vector<IntSet>& domains = context_.problem.domains;
  if (!domains[x].contains(v)) return;
  const Var y = drawPartner(x, v);
  if (state_.values()[y] == v && definitions_.isInput(y) && domains[y].contains(old))
    state_.assign(y, old);
  state_.assign(x, v);
}

// Half of the steps are short, on any scale.
Value Annealing::drawValue(Var x) {
  const Domain& d = context_.engine.domain(x);
  const Index halvings = draw(2) == 0 ? 0 : draw(std::bit_width(Word(d.capacity)));
  const Index distance = 1 + draw(std::max<Index>(d.capacity >> halvings, 2) - 1);
  const Index step = draw(2) == 0 ? distance : d.capacity - distance;
  return d.value((d.ceiling(state_.values()[x]) + step) % d.capacity);
}

// Whom x might swap with. Within an allDifferent, it is whoever has the new value.
Var Annealing::drawPartner(Var x, Value v) {
  Var partner = draw(2) == 0 ? x : toolbox_.anyOf(definitions_.inputs());
  for (const Definitions::Use use : definitions_.usesOf(x)) {
    const Primitive& p = context_.problem.primitives[use.primitive];
    if (p.kind != Primitive::Kind::AllDifferent) continue;
    const auto holder = ranges::find(p.vars, v, [&](Var y) { return state_.values()[y]; });
    partner = holder == p.vars.end() ? x : *holder;
    context_.engine.work().add(p.vars.size() / 4);
  }
  return partner;
}

}  // namespace mini
