#include "model/problem.h"

namespace mini {

std::vector<Term> Primitive::terms() const {
  std::vector<Term> terms(vars.size());
  for (std::size_t i = 0; i < vars.size(); ++i) terms[i] = {coeffs[i], vars[i]};
  return terms;
}

std::vector<int> Primitive::scope() const {
  std::vector<int> scope = vars;
  for (const Test test : tests) scope.push_back(test.var);
  return scope;
}

void Problem::restrict(int x, const IntSet& values, int origin) {
  const IntSet rest = domains[x] & values;
  if (rest.empty()) return primitives.push_back({.kind = Primitive::kClause, .origin = origin});
  domains[x] = rest;
}

void mergeTerms(std::vector<Term>& terms) {
  std::ranges::sort(terms, {}, &Term::var);
  for (std::size_t i = 1; i < terms.size(); ++i) {
    if (terms[i].var != terms[i - 1].var) continue;
    terms[i].coeff += terms[i - 1].coeff;
    terms[i - 1].coeff = 0;
  }
  std::erase_if(terms, [](Term term) { return term.coeff == 0; });
}

Primitive linear(std::vector<Term> terms, Op op, Value constant, int origin) {
  mergeTerms(terms);
  Primitive sum = {.kind = Primitive::kLinear, .op = op, .origin = origin, .constant = constant};
  for (const auto [coeff, var] : terms) {
    sum.vars.push_back(var);
    sum.coeffs.push_back(coeff);
  }
  return sum;
}

bool advance(std::vector<int>& tuple, const std::vector<int>& sizes) {
  for (auto i = std::ssize(tuple) - 1; i >= 0; --i) {
    if (++tuple[i] < sizes[i]) return true;
    tuple[i] = 0;
  }
  return false;
}

std::vector<Test> mismatches(const Table& table, int row, const std::vector<int>& scope) {
  std::vector<Test> tests;
  for (int i = 0; i < table.arity(); ++i) {
    if (table.at(row, i) != Table::kStar) tests.push_back({scope[i], Op::Ne, table.at(row, i)});
  }
  return tests;
}

IntSet valuesOf(const Problem& problem, std::span<const int> vars) {
  std::vector<Range> ranges;
  for (const int x : vars)
    ranges.insert(ranges.end(), problem.domains[x].ranges().begin(), problem.domains[x].ranges().end());
  return IntSet(std::move(ranges));
}

double tuplesOver(const Problem& problem, std::span<const int> vars) {
  double tuples = 1;
  for (const int x : vars) tuples *= static_cast<double>(problem.domains[x].size());
  return tuples;
}

}  // namespace mini
