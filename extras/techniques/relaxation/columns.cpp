#include "extras/techniques/relaxation/columns.h"

namespace mini {

constexpr Index kLargestChoice = 300;

void addTo(LinearSum& sum, const LinearSum& other, Value factor) {
  for (const auto [coeff, column] : other.terms) sum.terms.push_back({factor * coeff, column});
  sum.constant += factor * other.constant;
}

int Columns::addChoice(Var owner, const vector<vector<Atom>>& columns) {
  const int block = narrow(program_.blocks.size());
  const int first = narrow(program_.columns.size());
  for (const vector<Atom>& atoms : columns) program_.columns.push_back({block, atoms});
  program_.blocks.push_back({owner, false, first, narrow(program_.columns.size())});
  return block;
}

bool Columns::canChoose(Var x) {
  const Domain& d = store_.domain(x);
  if (isPlaced(x) || d.size > kLargestChoice) return !views_[x].values.empty();
  vector<vector<Atom>> columns;
  vector<Value> values;
  for (Index a = d.lo; a <= d.hi; ++a) {
    if (!store_.contains(x, a)) continue;
    columns.push_back({{x, Rel::Eq, a}});
    values.push_back(d.value(a));
  }
  placeAsView(x, addChoice(x, columns), values);
  return true;
}

// The columns where it holds, or 1 less the others if those are fewer.
optional<LinearSum> Columns::truthOf(Test test) {
  if (!canChoose(test.var)) return nullopt;
  const auto& [block, values] = views_[test.var];
  LinearSum holding;
  LinearSum failing = {.constant = 1};
  for (int i = 0; i < ssize(values); ++i) {
    const int column = program_.blocks[block].first + i;
    if (test.holds(values[i])) holding.terms.push_back({1, column});
    else failing.terms.push_back({-1, column});
  }
  return failing.terms.size() < holding.terms.size() ? failing : holding;
}

LinearSum Columns::valueOf(Var x) {
  const Domain& d = store_.domain(x);
  if (d.fixed()) return {.constant = d.min};
  if (d.size == 2) canChoose(x);
  if (!isPlaced(x)) {
    placeAsView(x, addChoice(x, {{}}), {});
    program_.blocks.back().isInterval = true;
    program_.columns.back().magnitude = real(Range{d.min, d.max}.magnitude());
  }
  const auto& [block, values] = views_[x];
  const int first = program_.blocks[block].first;
  if (values.empty()) return {{{1, first}}};
  LinearSum form = {.constant = ranges::min(values)};
  for (int i = 0; i < ssize(values); ++i)
    if (values[i] != form.constant) form.terms.push_back({values[i] - form.constant, first + i});
  return form;
}

}  // namespace mini
