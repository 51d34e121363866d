// Local search by simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983). A move changes an input or swaps two,
// and recomputes what they define, at a cost linear in the constraints touched. Violations are allowed at a price,
// which rises while any remains. The temperature is steered to a falling rate of accepted setbacks, so no scale has to
// be known. It proves nothing: what it finds is only a proposal, which the engine then propagates.
#pragma once

#include "search/search.h"

namespace mini {

struct Annealing {
  explicit Annealing(Search& search) : search_(search), rows_(problem_.primitives.size()) {
    for (const auto [coeff, x] : problem_.objective) costs_[x] = coeff;
    for (auto row = rows_.begin(); const Primitive& p : problem_.primitives) {
      if (p.kind == Primitive::kAllDifferent) row->takers = {ssize(p.vars)};
      row++->takers.resize(p.kind == Primitive::kAllDifferent ? std::bit_ceil(16 * p.vars.size()) : 0);
    }
    for (Var x = 0; x < ssize(values_); ++x)
      assign(x, engine_.domain(x).value(search.solved ? search.best[x] : draw(engine_.domain(x).capacity)));
    settle();
  }

  // Moves for that much work, and hands over the best solution met, if it is a new one.
  void work(uint64_t length) {
    const uint64_t until = engine_.work() + length;
    vector<Value> best;
    for (Value record = search_.solved ? search_.bestCost - problem_.offset : 1; engine_.work() < until;) {
      step();
      if (violation_ == 0 && cost_ < record) std::tie(record, best) = std::tie(cost_, values_);
    }
    if (best.empty()) return;
    search_.assume(map(definitions_.inputs, [&](Var x) { return engine_.equals(x, best[x]); }));
    search_.run({}, 100);
  }

 private:
  struct Row {
    Value sum = 0, violation = 0;
    bool stale = false;
    vector<Value> takers;  // of an allDifferent, by the low bits of a value
  };

  Index draw(Index choices) { return static_cast<Index>(search_.random() % choices); }
  void set(Value& field, Value v) { undo_.emplace_back(&field, exchange(field, v)); }
  double energy() const { return real(cost_) + price_ * real(violation_); }

  void step() {
    undo_.clear();
    const double before = energy();
    move();
    settle();
    const double setback = energy() - before;
    const bool accepted = setback <= 0 || setback < temperature_ * std::exponential_distribution()(search_.random);
    for (; !accepted && !undo_.empty(); undo_.pop_back()) *undo_.back().first = undo_.back().second;
    if (setback > 0) temperature_ *= accepted ? 0.98 : 1 + 0.02 * rate_;
    if (problem_.cost >= 0) price_ = std::clamp(price_ * (violation_ > 0 ? 1 + 1e-3 : 1 - 1e-3), 1e-2, 1e12);
    rate_ *= 1 - 1 / patience_;
    if (rate_ < 5e-3) std::tie(rate_, patience_) = pair(0.3, 1.5 * patience_);
    engine_.breathe();
  }

  // Half of the steps are short, on any scale. Within an allDifferent, whoever had the new value gets the old one.
  void move() {
    const Var x = search_.any(definitions_.inputs);
    const Domain& d = engine_.domain(x);
    const Index reach = std::max<Index>(d.capacity >> (draw(2) * draw(std::bit_width(Word(d.capacity)))), 2) - 1;
    const Index step = draw(2) == 0 ? 1 + draw(reach) : d.capacity - 1 - draw(reach);
    const Value old = values_[x], v = d.value((d.ceiling(old) + step) % d.capacity);
    Var y = draw(2) == 0 ? x : search_.any(definitions_.inputs);  // to swap with
    for (const auto& [i, coeff] : definitions_.uses[x]) {
      if (rows_[i].takers.empty()) continue;
      const vector<Var>& rivals = problem_.primitives[i].vars;
      const auto holder = ranges::find(rivals, v, [&](Var rival) { return values_[rival]; });
      y = holder == rivals.end() ? x : *holder;
      engine_.spend(rivals.size() / 4);
    }
    engine_.spend(40);
    if (!problem_.domains[x].contains(v)) return;
    if (values_[y] == v && definitions_.isInput[y] && problem_.domains[y].contains(old)) assign(y, old);
    assign(x, v);
  }

  void assign(Var x, Value v) {
    const Value old = values_[x];
    set(values_[x], v);
    set(cost_, cost_ + costs_[x] * (v - old));
    for (const auto& [i, coeff] : definitions_.uses[x]) {
      Row& row = rows_[i];
      if (coeff != 0) set(row.sum, row.sum + coeff * (v - old));
      if (!row.takers.empty()) {
        Value &left = row.takers[old & (row.takers.size() - 1)], &joined = row.takers[v & (row.takers.size() - 1)];
        set(left, left - 1);
        set(row.sum, row.sum + (joined > 0 ? 1 : 0) - (left > 0 ? 1 : 0));
        set(joined, joined + 1);
      }
      if (!exchange(row.stale, true)) stale_.push_back(i);
    }
    engine_.spend(5 + 8 * definitions_.uses[x].size());
  }

  void settle() {
    for (; !stale_.empty(); stale_.pop_front()) {
      Row& row = rows_[stale_.front()];
      const Value violation = std::min(repair(stale_.front()), kMaxValue);
      row.stale = false;
      if (violation == row.violation) continue;
      set(violation_, violation_ + violation - row.violation);
      set(row.violation, violation);
    }
  }

  // Gives the primitive's result, if it has one, its value. Returns how far it then is from holding.
  Value repair(int i) {
    const Primitive& p = problem_.primitives[i];
    const auto [slot, lookup] = definitions_.results[i];
    if (p.kind == Primitive::kAllDifferent) return rows_[i].sum + ssize(p.vars) - 1;
    if (p.kind == Primitive::kClause) return none_of(p.tests, [&](Test t) { return t.holds(values_[t.var]); });
    const Value gap = rows_[i].sum - p.constant;
    if (p.kind == Primitive::kLinear && slot >= 0) return aim(p, slot, values_[p.vars[slot]] - gap * p.coeffs[slot]);
    if (p.kind == Primitive::kLinear) return p.op == Op::Ne ? gap == 0 : std::max(gap, p.op == Op::Eq ? -gap : 0);
    tuple_.clear();
    for (const Var x : p.vars) tuple_.push_back(values_[x]);
    engine_.spend(p.table && lookup == nullptr ? p.table->effort() : 10 + p.vars.size());
    if (p.table && lookup == nullptr) return !p.table->admits(tuple_);
    if (p.table) {
      const int row = (*lookup)[placeOf(*lookup, *p.table, tuple_, slot)];
      return row < 0 ? 1 : aim(p, slot, p.table->at(row, slot));
    }
    const std::array operands = {Range::point(tuple_[0]), Range::point(tuple_[1])};
    const Range result = p.op == Op::At ? Range::point(tuple_[tuple_[0] + 1]) : interval::image(p.op, operands);
    return result.empty() ? 1 : slot < 0 ? result.lo != tuple_.back() : aim(p, slot, result.lo);
  }

  Value aim(const Primitive& p, int slot, Value v) {
    const Var x = p.vars[slot];
    const Value nearest = std::clamp(v, problem_.domains[x].min(), problem_.domains[x].max());
    if (nearest != values_[x]) assign(x, nearest);
    return std::abs(v - nearest);
  }

  Search& search_;
  Engine& engine_ = search_.engine;
  const Problem& problem_ = search_.problem;
  const Definitions& definitions_ = search_.definitions();
  vector<Value> values_ = vector<Value>(problem_.domains.size()), costs_ = values_, tuple_;
  vector<Row> rows_;  // by primitive
  std::deque<int> stale_;
  vector<pair<Value*, Value>> undo_;
  Value cost_ = 0, violation_ = 0;
  double temperature_ = 1, price_ = 1, rate_ = 0, patience_ = 1000;
};

}  // namespace mini
