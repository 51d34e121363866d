// Variables, clauses, and the way to each kind of primitive.
#include "propagators/poster.h"

namespace mini {

Atom atomOf(const Store& store, Test test) {
  if (test.op == Op::Eq) return store.equals(test.var, test.value);
  if (test.op == Op::Ge) return store.atLeast(test.var, test.value);
  return !atomOf(store, !test);
}

vector<Index> Poster::post(const PostRule& rule) {
  for (const IntSet& domain : problem_.domains) {
    engine_.work().poll();
    addVariable(domain);
  }
  hints_.resize(engine_.variables(), -1);
  if (problem_.contradiction) engine_.clauses().add({}, {}, *problem_.contradiction);
  for (const Primitive& p : problem_.primitives) {
    engine_.work().poll();
    if (p.role == Primitive::Role::Restated || engine_.refuted()) continue;
    origin_ = p.origin;
    engine_.setOrigin(p.origin, p.kind == Primitive::Kind::Custom);
    if (!rule || !rule(*this, p)) postPrimitive(p);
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
      postClause({{x, Op::Le, below}, {x, Op::Ge, above}});
      continue;
    }
    for (Value v = below + 1; v < above; ++v) engine_.post(!engine_.equals(x, v));
  }
}

void Poster::listSmall(const vector<Var>& vars) {
  for (const Var x : vars)
    if (engine_.domain(x).capacity <= kListable) engine_.list(x);
}

void Poster::postPrimitive(const Primitive& p) {
  using enum Primitive::Kind;
  switch (p.kind) {
    case Clause: postClause(p.tests); break;
    case Linear: postLinear(p); break;
    case Table: postTable(p); break;
    case AllDifferent: postAllDifferent(p.vars); break;
    case Function:
      if (p.role != Primitive::Role::Summary) postFunction(p);
      break;
    case Custom:
      listSmall(p.vars);
      p.custom->post(engine_, p.vars);
      break;
    default: throw std::logic_error("a global primitive needs the extras");
  }
}

void Poster::postClause(const vector<Test>& tests) {
  const vector<Atom> atoms = mapped(tests, [&](Test test) { return atomOf(engine_, test); });
  engine_.clauses().add(atoms, {}, origin_);
}

}  // namespace mini
