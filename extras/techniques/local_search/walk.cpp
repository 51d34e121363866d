#include "extras/techniques/local_search/walk.h"

#include "extras/techniques/local_search/tour_moves.h"

namespace mini {

constexpr double kPriceStep = 1e-3;  // for each move
constexpr Value kPriceRange = 1'000'000'000'000;
constexpr int kStepsPerMove = 25;
constexpr Index kLongestRun = 100;

namespace {

// By variable, if a table gives its price in the objective: its values, the cheapest first.
vector<vector<Value>> valuesByPrice(const FullProblem& problem, const Definitions& definitions) {
  vector<vector<Value>> lists(problem.variables());
  for (const auto [coeff, price] : problem.objective) {
    if (definitions.definerOf(price) < 0) continue;
    const auto* p = problem.primitives[definitions.definerOf(price)].as<flat::Extension>();
    if (p == nullptr || p->columns.size() != 2) continue;
    const int slot = p->columns[0] == price ? 1 : 0;
    vector<int> rows = numbersBelow(p->table->size());
    ranges::stable_sort(rows, {},
                        [&, c = coeff](int row) { return c * p->table->at(row, 1 - slot); });
    lists[p->columns[slot]] = mapped(rows, [&](int row) { return p->table->at(row, slot); });
  }
  return lists;
}

}  // namespace

Walk::Walk(Context& context, const Definitions& definitions, Budget& budget, bool limitsCost)
    : context_(context), definitions_(definitions),
      state_(context.problem, definitions, budget, limitsCost),
      byPrice_(valuesByPrice(context.problem, definitions)),
      circuits_(context.problem.variables(), -1),
      limitsCost_(limitsCost && context.problem.hasCost()) {
  for (int i = 0; i < ssize(context.problem.primitives); ++i)
    if (const auto* circuit = context.problem.primitives[i].as<flat::Circuit>())
      for (const Var x : circuit->successors) circuits_[x] = i;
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

void Walk::moveTo(const vector<Index>& indices) {
  for (const Var x : definitions_.inputs()) {
    if (indices[x] < 0) continue;
    tryOut(moveOf(x, context_.engine.domain(x).value(indices[x]), x));
    state_.keep();
  }
}

void Walk::aimBelowIncumbent() {
  if (context_.incumbent.exists()) setRecord(context_.incumbent.cost);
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
  if (state_.violation() > 0 || (!limitsCost_ && state_.cost() >= record_)) return false;
  if (context_.problem.hasCost()) setRecord(context_.problem.costOf(values()));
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

// From 1 to `most`. Half are short, on any scale.
Index Walk::drawDistance(Index most) {
  const Index halvings = draw(2) == 0 ? 0 : draw(std::bit_width(Word(most + 1)));
  return 1 + draw(std::max<Index>((most + 1) >> halvings, 2) - 1);
}

// Most draws favour cheap values, where those are known.
Value Walk::drawValue(Var x) {
  const Domain& d = context_.engine.domain(x);
  const Index now = d.ceiling(state_.values()[x]);
  if (d.twoValued()) return d.value(1 - now);
  if (const vector<Value>& cheap = byPrice_[x]; !cheap.empty() && draw(4) != 0)
    return cheap[draw(1 + ((ssize(cheap) - 1) >> draw(std::bit_width(cheap.size()))))];
  const Index distance = drawDistance(d.capacity - 1);
  const Index step = draw(2) == 0 ? distance : d.capacity - distance;
  return d.value((now + step) % d.capacity);
}

Var Walk::drawNear(Var x) {
  const vector<Var>& inputs = definitions_.inputs();
  const Index distance = 1 + drawDistance(std::min<Index>(ssize(inputs), kLongestRun));
  const auto near = narrow(draw(2) == 0 ? x + distance : x - distance);
  return std::clamp(near, inputs.front(), inputs.back());
}

Walk::Move Walk::drawMove(Var x) {
  const auto kind = static_cast<Kind>(circuits_[x] < 0 ? kinds_.draw(context_.random) : kChange);
  if (kind == kChange) return moveOf(x, drawValue(x), x);
  const Var partner = kind == kSwap ? drawInput() : drawNear(x);
  return {.x = x, .value = values()[partner], .partner = partner, .kind = kind};
}

// Within an allDifferent, the partner is whoever has the new value.
Walk::Move Walk::moveOf(Var x, Value value, Var partner) {
  for (const int number : state_.allDifferentsOf(x)) {
    const vector<int>& rivals = definitions_.scopeOf(number);
    const auto holder = ranges::find(rivals, value, [&](Var y) { return state_.values()[y]; });
    partner = holder == rivals.end() ? x : *holder;
    context_.engine.work().add(rivals.size() / 4);
  }
  if (circuits_[x] < 0) return {x, value, partner};
  const Index nodes = ssize(definitions_.scopeOf(circuits_[x]));
  return {x, value, partner, draw(draw(2) == 0 ? 2 : nodes)};
}

void Walk::tryOut(const Move& move) {
  Work& work = context_.engine.work();
  const uint64_t before = work.total();
  work.add(kStepsPerMove);
  if (move.rearranges()) rearrange(move);
  else exchange(move);
  kinds_.charge(move.kind, real(work.total() - before));
}

void Walk::rearrange(const Move& move) {
  const auto [first, last] = std::minmax(move.x, move.partner);
  run_.assign(values().begin() + first, values().begin() + last + 1);
  if (move.kind == kReverse) ranges::reverse(run_);
  else ranges::rotate(run_, move.x == first ? run_.begin() + 1 : run_.end() - 1);
  context_.engine.work().add(run_.size());
  const auto fits = [&](Var y) {
    const Value v = run_[y - first];
    return v == values()[y] || (definitions_.isInput(y) && context_.problem.domains[y].contains(v));
  };
  if (!all_of(std::views::iota(first, last + 1), fits)) return;
  for (Var y = first; y <= last; ++y)
    if (run_[y - first] != values()[y]) state_.assign(y, run_[y - first]);
  state_.settle();
}

void Walk::exchange(const Move& move) {
  const auto [x, value, y, length, kind] = move;
  const vector<IntSet>& domains = context_.problem.domains;
  const Value old = state_.values()[x];
  if (value == old || !domains[x].contains(value)) return;
  if (circuits_[x] >= 0 && state_.holds(circuits_[x])) return moveOnTour(move);
  if (state_.values()[y] == value && definitions_.isInput(y) && domains[y].contains(old))
    state_.assign(y, old);
  state_.assign(x, value);
  state_.settle();
}

void Walk::moveOnTour(const Move& move) {
  const vector<Var>& vars = definitions_.scopeOf(circuits_[move.x]);
  vector<int> next = mapped(vars, [&](Var y) { return narrow(values()[y]); });
  const auto from = ranges::find(vars, move.x) - vars.begin();
  redirect(next, narrow(from), narrow(move.value), move.length);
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
