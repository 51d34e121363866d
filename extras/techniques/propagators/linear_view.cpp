#include "extras/techniques/propagators/linear_view.h"

namespace mini {
namespace {

LinearFact factOf(const vector<Term>& terms, Value limit, Reason conditions = {}) {
  LinearFact fact = {.limit = limit, .conditions = std::move(conditions)};
  for (const auto [coeff, x] : merged(terms)) fact.terms[x] = coeff;
  return fact;
}

vector<LinearFact> between(Range range, const vector<Term>& terms, const Reason& conditions) {
  return {factOf(terms, range.hi, conditions),
          factOf(mapped(terms, &Term::negated), -range.lo, conditions)};
}

Atom asFixed(const Engine& engine, Var x) { return {x, Rel::Eq, engine.domain(x).lo}; }

// The remainder x - divisor * quotient is smaller than the divisor, and has the sign of x.
vector<LinearFact> ofQuotient(const Engine& engine, Var x, Var y, Var quotient) {
  const Value divisor = engine.domain(y).min;
  Range remainder = {1 - std::abs(divisor), std::abs(divisor) - 1};
  Reason conditions = {asFixed(engine, y)};
  if (engine.domain(x).min >= 0) {
    remainder.lo = 0;
    conditions.push_back(engine.atLeast(x, 0));
  } else if (engine.domain(x).max <= 0) {
    remainder.hi = 0;
    conditions.push_back(engine.atMost(x, 0));
  }
  return between(remainder, {{1, x}, {-divisor, quotient}}, conditions);
}

vector<LinearFact> ofArithmetic(const Arithmetic& p, const Engine& engine) {
  auto [op, x, y, z] = p.form();
  if (op == Op::Dist)
    return {factOf({{1, x}, {-1, y}, {-1, z}}, 0), factOf({{1, y}, {-1, x}, {-1, z}}, 0)};
  if (op == Op::Mod && engine.domain(y).min >= 0)
    return {factOf({{1, z}, {-1, y}}, -1, {engine.atLeast(y, 0)})};
  if (op == Op::Mul && engine.domain(x).fixed()) std::swap(x, y);
  if (!engine.domain(y).fixed()) return {};
  if (op == Op::Div) return ofQuotient(engine, x, y, z);
  if (op != Op::Mul) return {};
  return between({0, 0}, {{engine.domain(y).min, x}, {-1, z}}, {asFixed(engine, y)});
}

vector<LinearFact> ofElement(const Element& p, const Engine& engine) {
  const Var index = p.scope()[Element::kIndex];
  if (!engine.domain(index).fixed()) return {};
  const Var item = p.scope()[p.itemAt(engine.domain(index).lo)];
  return between({0, 0}, {{1, item}, {-1, p.scope()[p.result()]}}, {asFixed(engine, index)});
}

LinearFact withConstants(LinearFact fact, const Engine& engine) {
  const auto isConstant = [&](const auto& term) {
    const Domain& d = engine.domain(term.first);
    return d.fixed() && d.capacity <= kWideDomain;
  };
  for (const auto& term : fact.terms) {
    if (!isConstant(term)) continue;
    fact.limit -= term.second * engine.domain(term.first).min;
    fact.conditions.push_back(asFixed(engine, term.first));
  }
  std::erase_if(fact.terms, isConstant);
  return fact;
}

}  // namespace

void LinearFact::add(const LinearFact& other, Int128 factor) {
  for (const auto& [x, coeff] : other.terms) {
    terms[x] += factor * coeff;
    if (terms[x] == 0) terms.erase(x);
  }
  limit += factor * other.limit;
  conditions.insert(conditions.end(), other.conditions.begin(), other.conditions.end());
}

void LinearFact::scale(Int128 factor) {
  if (factor == 1) return;
  for (auto& [x, coeff] : terms) coeff *= factor;
  limit *= factor;
}

vector<LinearFact> inequalitiesOf(const LinearSource& source, const Engine& engine) {
  const Cases cases{
      [](std::monostate /*none*/) { return vector<LinearFact>(); },
      [](const Sum* p) {
        return vector{factOf(mapped(p->slots(), std::bind_front(&Sum::term, p)), p->limit())};
      },
      [&](const Arithmetic* p) { return ofArithmetic(*p, engine); },
      [&](const Element* p) { return ofElement(*p, engine); }};
  return mapped(std::visit(cases, source),
                [&](const LinearFact& fact) { return withConstants(fact, engine); });
}

}  // namespace mini
