// Variables, clauses, and the way to each kind of primitive.
#include "propagators/poster.h"

#include "propagators/watched_clause.h"

namespace mini {

Atom atomOf(const Store& store, Test test) {
  if (test.op == Op::Eq) return store.equals(test.var, test.value);
  if (test.op == Op::Ge) return store.atLeast(test.var, test.value);
  return !atomOf(store, !test);
}

vector<Index> Poster::postAll() {
  for (const IntSet& domain : problem_.domains) {
    engine_.work().poll();
    addVariable(domain);
  }
  hints_.resize(engine_.variables(), -1);
  if (problem_.contradiction) postAtoms({}, *problem_.contradiction);
  for (const Primitive& p : problem_.primitives) {
    engine_.work().poll();
    origin_ = p.origin;
    engine_.setOrigin(p.origin);
    if (!engine_.refuted()) postPrimitive(p);
  }
  engine_.setOrigin(kNoOrigin);
  return hints_;
}

// A sparse domain keeps its values in a list. Any other is a range, whose gaps are removed value by
// value or, if it is wide, become clauses.
void Poster::addVariable(const IntSet& values) {
  const Value size = values.size();
  const Value span = values.hull().size();
  const bool listed = span > size && size <= kMaxTableDomain;
  if (listed && (size == 2 || span > 2 * size)) {
    engine_.addVariable(values.min(), values.max(), values.values());
    return;
  }
  const Var x = engine_.addVariable(values.min(), values.max());
  if (listed) engine_.list(x);
  for (size_t i = 1; i < values.ranges().size(); ++i) {
    const Value below = values.ranges()[i - 1].hi;
    const Value above = values.ranges()[i].lo;
    if (!listed) {
      post(flat::Clause{{{x, Op::Le, below}, {x, Op::Ge, above}}});
      continue;
    }
    for (Value v = below + 1; v < above; ++v) engine_.post(!engine_.equals(x, v));
  }
}

void Poster::listNarrow(const vector<Var>& vars) {
  for (const Var x : vars)
    if (engine_.domain(x).capacity <= kWideDomain) engine_.list(x);
}

void Poster::postPrimitive(const Primitive& p) {
  std::visit([&](const auto& form) { this->post(form); }, p.form);
}

void Poster::post(const flat::Clause& clause) {
  postAtoms(mapped(clause.tests, [&](Test test) { return atomOf(engine_, test); }), origin_);
}

void Poster::postAtoms(vector<Atom> clause, int origin) {
  engine_.setOrigin(origin);
  engine_.add<WatchedClause>(std::move(clause));
}

void Poster::post(const flat::Custom& custom) {
  listNarrow(custom.vars);
  custom.constraint->post(engine_, custom.vars);
}

void Poster::post(const flat::Global& /*global*/) {
  throw std::logic_error("a global primitive needs the extras");
}

}  // namespace mini
