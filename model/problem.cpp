#include "model/problem.h"

#include "model/expression.h"

namespace mini {

bool Test::holds(Value v) const {
  switch (op) {
    case Op::Eq: return v == value;
    case Op::Ne: return v != value;
    case Op::Ge: return v >= value;
    default: return v <= value;
  }
}

Test Test::operator!() const {
  switch (op) {
    case Op::Eq: return {var, Op::Ne, value};
    case Op::Ne: return {var, Op::Eq, value};
    case Op::Ge: return {var, Op::Le, value - 1};
    default: return {var, Op::Ge, value + 1};
  }
}

IntSet Test::values() const {
  switch (op) {
    case Op::Eq: return {value, value};
    case Op::Ne: return ~IntSet(value, value);
    case Op::Ge: return {value, kMaxMagnitude};
    default: return {-kMaxMagnitude, value};
  }
}

vector<Term> merged(vector<Term> terms) {
  ranges::sort(terms, {}, &Term::var);
  for (size_t i = 1; i < terms.size(); ++i) {
    if (terms[i].var != terms[i - 1].var) continue;
    terms[i].coeff += terms[i - 1].coeff;
    terms[i - 1].coeff = 0;
  }
  std::erase_if(terms, [](Term term) { return term.coeff == 0; });
  return terms;
}

Expr LinearSum::expression() const {
  const auto expressionOf = [](Term term) {
    return term.coeff == 1 ? variableNumber(term.var) : term.coeff * variableNumber(term.var);
  };
  vector<Expr> parts = mapped(terms, expressionOf);
  if (constant != 0) parts.emplace_back(constant);
  return join(Op::Add, parts);
}

Primitive Primitive::linear(const vector<Term>& sum, Op op, Value constant, int origin) {
  const vector<Term> terms = merged(sum);
  return {.kind = Kind::Linear,
          .op = op,
          .origin = origin,
          .vars = mapped(terms, &Term::var),
          .coeffs = mapped(terms, &Term::coeff),
          .constant = constant};
}

vector<Term> Primitive::terms() const {
  vector<Term> all(vars.size());
  for (size_t i = 0; i < vars.size(); ++i) all[i] = {coeffs[i], vars[i]};
  return all;
}

vector<int> Primitive::scope() const {
  return kind == Kind::Clause ? mapped(tests, &Test::var) : vars;
}

void Primitive::renumber(const std::function<int(int)>& numberOf) {
  for (Test& test : tests) test.var = numberOf(test.var);
  for (int& x : vars) x = numberOf(x);
  if (defines >= 0) defines = numberOf(defines);
  if (kind != Kind::Linear || ranges::adjacent_find(vars, std::greater_equal()) == vars.end())
    return;
  const vector<Term> sum = merged(terms());
  vars = mapped(sum, &Term::var);
  coeffs = mapped(sum, &Term::coeff);
}

bool Primitive::isDifference() const {
  return kind == Kind::Linear && vars.size() == 2 && coeffs[0] == -coeffs[1];
}

optional<Test> Primitive::asTest() const {
  if (kind != Kind::Linear || vars.size() != 1 || std::abs(coeffs[0]) != 1) return nullopt;
  return Test{vars[0], op == Op::Le && coeffs[0] < 0 ? Op::Ge : op, constant * coeffs[0]};
}

Value Problem::costOf(const std::function<Value(int)>& valueOf) const {
  const auto totalOf = [&](const LinearSum& sum) {
    Value total = sum.constant;
    for (const auto [coeff, x] : sum.terms) total += coeff * valueOf(x);
    return total;
  };
  return hasCost() ? ranges::max(mapped(costs, totalOf)) : 0;
}

void Problem::restrict(int x, const IntSet& values, int origin) {
  const IntSet rest = domains[x] & values;
  if (rest.size() > 0) domains[x] = rest;
  else refute(origin);
}

IntSet Problem::valuesOf(const vector<int>& vars) const {
  vector<Range> all;
  for (const int x : vars) ranges::copy(domains[x].ranges(), std::back_inserter(all));
  return IntSet(std::move(all));
}

double Problem::tuplesOver(const vector<int>& vars) const {
  double product = 1;
  for (const int x : vars) product *= real(domains[x].size());
  return product;
}

bool advance(vector<int>& tuple, const vector<int>& sizes) {
  for (auto i = ssize(tuple) - 1; i >= 0; --i) {
    ++tuple[i];
    if (tuple[i] < sizes[i]) return true;
    tuple[i] = 0;
  }
  return false;
}

vector<Test> mismatches(const Table& table, int row, const vector<int>& scope) {
  vector<Test> tests;
  for (int i = 0; i < table.arity(); ++i)
    if (table.at(row, i) != Table::kStar) tests.push_back({scope[i], Op::Ne, table.at(row, i)});
  return tests;
}

}  // namespace mini
