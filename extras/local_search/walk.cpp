#include "extras/local_search/walk.h"

#include "extras/local_search/tour_moves.h"

namespace mini {

constexpr double kPriceStep = 1e-3;  // for each move
constexpr Value kPriceRange = 1'000'000'000'000;
constexpr int kStepsPerMove = 20;

namespace {

// By variable, if a table gives its price in the objective: its values, the cheapest first.
vector<vector<Value>> valuesByPrice(const Problem& problem, const Definitions& definitions) {
  vector<vector<Value>> lists(problem.variables());
  for (const auto [coeff, price] : problem.objective) {
    if (definitions.definerOf(price) < 0) continue;
    const Primitive& p = problem.primitives[definitions.definerOf(price)];
    if (!p.table || p.vars.size() != 2) continue;
    const int slot = p.vars[0] == price ? 1 : 0;
    vector<int> rows = numbersBelow(p.table->size());
    ranges::stable_sort(rows, {},
                        [&, c = coeff](int row) { return c * p.table->at(row, 1 - slot); });
    lists[p.vars[slot]] = mapped(rows, [&](int row) { return p.table->at(row, slot); });
  }
  return lists;
}

}  // namespace

Walk::Walk(Context& context, const Definitions& definitions, bool limitsCost)
    : context_(context), definitions_(definitions),
      state_(context.problem, definitions, context.engine.work(), limitsCost),
      byPrice_(valuesByPrice(context.problem, definitions)),
      circuits_(context.problem.variables(), -1),
      limitsCost_(limitsCost && context.problem.hasCost()) {
  for (int i = 0; i < ssize(context.problem.primitives); ++i)
    if (context.problem.primitives[i].kind == Primitive::Kind::Circuit)
      for (const Var x : context.problem.primitives[i].vars) circuits_[x] = i;
  for (const Var x : definitions.inputs()) {
    const Domain& d = context.engine.domain(x);
    const Index a = context.incumbent.exists() ? context.incumbent[x] : draw(d.capacity);
    if (context.problem.domains[x].contains(d.value(a))) state_.assign(x, d.value(a));
  }
  if (limitsCost_)
    state_.assign(context.problem.cost, context.problem.domains[context.problem.cost].max());
  state_.settle();
  state_.keep();
}

void Walk::aimBelowIncumbent() {
  if (context_.incumbent.exists()) setRecord(context_.incumbent.cost());
}

void Walk::setRecord(Value cost) {
  record_ = cost;
  if (!limitsCost_) return;
  state_.assign(context_.problem.cost, cost - context_.problem.costStep);
  state_.settle();
  state_.keep();
}

bool Walk::stepToRecord() {
  step();
  leastViolation_ = std::min(leastViolation_, state_.violation());
  if (state_.violation() > 0 || (!limitsCost_ && state_.cost() >= record_)) return false;
  if (context_.problem.hasCost())
    setRecord(context_.problem.costOf([&](Var x) { return values()[x]; }));
  return true;
}

void Walk::adjustPrice(double moves) {
  const double factor = 1 + std::min(kPriceStep * moves, 1.0);
  price_ = state_.violation() > 0 ? price_ * factor : price_ / factor;
  price_ = std::clamp(price_, kPriceStep, real(kPriceRange));
}

void Walk::scramble() {
  for (size_t i = 0; i < definitions_.inputs().size(); ++i) {
    const Var x = drawInput();
    tryOut(moveOf(x, drawValue(x), drawInput()));
    state_.keep();
  }
}

// Most draws favour cheap values, where those are known. Of the rest, half are short steps, on any
// scale.
Value Walk::drawValue(Var x) {
  const Domain& d = context_.engine.domain(x);
  const Index now = d.ceiling(state_.values()[x]);
  if (d.twoValued()) return d.value(1 - now);
  if (const vector<Value>& cheap = byPrice_[x]; !cheap.empty() && draw(4) != 0)
    return cheap[draw(1 + ((ssize(cheap) - 1) >> draw(std::bit_width(cheap.size()))))];
  const Index halvings = draw(2) == 0 ? 0 : draw(std::bit_width(Word(d.capacity)));
  const Index distance = 1 + draw(std::max<Index>(d.capacity >> halvings, 2) - 1);
  const Index step = draw(2) == 0 ? distance : d.capacity - distance;
  return d.value((now + step) % d.capacity);
}

// Within an allDifferent, the partner is whoever has the new value.
Walk::Move Walk::moveOf(Var x, Value value, Var partner) {
  for (const int number : state_.allDifferentsOf(x)) {
    const vector<int>& rivals = context_.problem.primitives[number].vars;
    const auto holder = ranges::find(rivals, value, [&](Var y) { return state_.values()[y]; });
    partner = holder == rivals.end() ? x : *holder;
    context_.engine.work().add(rivals.size() / 4);
  }
  if (circuits_[x] < 0) return {x, value, partner};
  const int nodes = context_.problem.primitives[circuits_[x]].groups();
  return {x, value, partner, draw(draw(2) == 0 ? 2 : nodes)};
}

void Walk::tryOut(const Move& move) {
  const auto [x, value, y, length] = move;
  const vector<IntSet>& domains = context_.problem.domains;
  const Value old = state_.values()[x];
  context_.engine.work().add(kStepsPerMove);
  if (!domains[x].contains(value)) return;
  if (circuits_[x] >= 0 && state_.holds(circuits_[x])) return moveOnTour(move);
  if (state_.values()[y] == value && definitions_.isInput(y) && domains[y].contains(old))
    state_.assign(y, old);
  state_.assign(x, value);
  state_.settle();
}

void Walk::moveOnTour(const Move& move) {
  const vector<Var>& vars = context_.problem.primitives[circuits_[move.x]].vars;
  vector<int> next = mapped(vars, [&](Var y) { return static_cast<int>(values()[y]); });
  const auto from = ranges::find(vars, move.x) - vars.begin();
  redirect(next, static_cast<int>(from), static_cast<int>(move.value), move.length);
  context_.engine.work().add(kStepsPerMove + 2 * vars.size());
  for (size_t i = 0; i < vars.size(); ++i) {
    const Var y = vars[i];
    if (next[i] == values()[y]) continue;
    if (!definitions_.isInput(y) || !context_.problem.domains[y].contains(next[i])) return;
  }
  for (size_t i = 0; i < vars.size(); ++i)
    if (next[i] != values()[vars[i]]) state_.assign(vars[i], next[i]);
  state_.settle();
}

}  // namespace mini
