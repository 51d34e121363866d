#include "model/primitive.h"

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

optional<Test> flat::Linear::asTest() const {
  if (terms.size() != 1 || std::abs(terms[0].coeff) != 1) return nullopt;
  const auto [sign, x] = terms[0];
  return Test{x, op == Op::Le && sign < 0 ? Op::Ge : op, constant * sign};
}

vector<Test> flat::Extension::mismatches(int row) const {
  vector<Test> tests;
  for (int i = 0; i < table->arity(); ++i)
    if (table->at(row, i) != Table::kStar) tests.push_back({columns[i], Op::Ne, table->at(row, i)});
  return tests;
}

vector<int> flat::Element::scope() const {
  vector<int> all = {index};
  all.insert(all.end(), items.begin(), items.end());
  return appended(std::move(all), result);
}

}  // namespace mini
