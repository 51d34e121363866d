#include "model/problem.h"

namespace mini {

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

}  // namespace mini
