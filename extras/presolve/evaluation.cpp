#include "extras/presolve/evaluation.h"

#include "model/interval.h"

namespace mini {

optional<Value> resultOf(const Primitive& function, const vector<Value>& values) {
  const auto valueOf = [&](int x) { return values[x]; };
  const span<const int> operands = function.operands();
  if (function.op == Op::At) return values[function.items()[values[function.index()]]];
  if (function.op == Op::Min) return values[ranges::min(operands, {}, valueOf)];
  if (function.op == Op::Max) return values[ranges::max(operands, {}, valueOf)];
  const Value x = values[operands[0]];
  const Value y = values[operands[1]];
  if (function.op == Op::Dist) return std::abs(x - y);
  const Range result = interval::image(function.op, std::array{Range::point(x), Range::point(y)},
                                       function.cap);
  return result.empty() ? nullopt : optional(result.lo);
}

bool holds(const Primitive& p, const vector<Value>& values) {
  using enum Primitive::Kind;
  if (p.kind == Clause) return any_of(p.tests, [&](Test t) { return t.holds(values[t.var]); });
  if (p.kind == Function) return resultOf(p, values) == values[p.result()];
  const vector<Value> tuple = mapped(p.vars, [&](int x) { return values[x]; });
  if (p.kind == Table) return p.table->admits(tuple);
  if (p.kind == AllDifferent) return countDistinct(tuple) == ssize(tuple);
  const Value sum = std::inner_product(tuple.begin(), tuple.end(), p.coeffs.begin(), Value{0});
  return Test{0, p.op, p.constant}.holds(sum);
}

}  // namespace mini
