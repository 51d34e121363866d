// Expressions as sums and as variables.
#include "model/expression.h"
#include "model/interval.h"
#include "model/translator.h"

namespace mini {

constexpr Value kShortDistance = 128;  // below it, the Difference propagator beats a table
constexpr Value kSpareValues = 1000;   // see countValues()

void Translator::addTo(LinearSum& sum, Int128 coeff, const Expr& e) {
  if (isConstant(e)) {
    sum.constant = builder_.checked(sum.constant + coeff * e.value);
  } else if (!isSum(e)) {
    sum.terms.push_back({builder_.checked(coeff), variable(e)});
  } else if (isScaling(e)) {
    const int factor = isConstant(e.args[0]) ? 0 : 1;
    addTo(sum, builder_.checked(coeff * e.args[factor].value), e.args[1 - factor]);
  } else {
    for (const Expr& arg : e.args) {
      const bool subtracted = e.op != Op::Add && &arg == &e.args.back();
      addTo(sum, subtracted ? -coeff : coeff, arg);
    }
  }
}

flat::Linear Translator::compare(const Expr& comparison) {
  const Op op = comparison.op;
  const int sign = op == Op::Ge || op == Op::Gt ? -1 : 1;
  LinearSum gap = {.constant = op == Op::Lt || op == Op::Gt ? 1 : 0};
  addTo(gap, sign, comparison.args[0]);
  addTo(gap, -sign, comparison.args[1]);
  builder_.reach(gap);
  return {merged(gap.terms), op == Op::Eq || op == Op::Ne ? op : Op::Le, -gap.constant};
}

vector<int> Translator::variables(const vector<Expr>& list) {
  return mapped(list, [&](const Expr& e) { return variable(e); });
}

int Translator::variable(const Expr& e, int result) {
  if (isConstant(e)) return builder_.constant(e.value);
  if (isVariable(e)) return narrow(e.value);
  const int firstNew = problem_.variables();
  const int x = define(e, result);
  if (x >= firstNew) builder_.noteMeaning(x, [&] { return e; });
  return x;
}

int Translator::define(const Expr& e, int result) {
  if (hasOwnPropagator(e)) return decompose(e, result);
  const shared_ptr<const Table> table = tabulator_.tabulate(e, Tabulator::Reading::Function);
  if (!table) {
    const Expr* part = repeatedPartOf(e);
    if (part == nullptr) return decompose(e, result);
    return define(replaced(e, *part, variableNumber(variable(*part))), result);
  }
  if (result == Builder::kFresh)
    result = builder_.fresh(builder_.column(table, table->arity() - 1));
  builder_.table(appended(tabulator_.scope(), result), table, result);
  return result;
}

bool Translator::hasOwnPropagator(const Expr& e) const {
  const auto isNarrow = [&](const Expr& x) {
    return isVariable(x) && problem_.domains[x.value].magnitude() < kShortDistance;
  };
  if (e.op == Op::Dist) return all_of(e.args, isNarrow);
  return isLinear(e) || isClausal(e) || e.op == Op::At;
}

int Translator::decompose(const Expr& e, int result) {
  if (isPredicate(e)) return builder_.indicator(test(e), result);
  if (isSum(e)) {
    LinearSum sum;
    addTo(sum, 1, e);
    return builder_.total(sum, result);
  }
  if (e.op == Op::If) {
    const int index = builder_.indicator(test(e.args[0]));
    return builder_.element(index, {variable(e.args[2]), variable(e.args[1])}, result);
  }
  const vector<int> operands = variables(e.args);
  switch (e.op) {
    case Op::NValues: return builder_.total(countValues(operands), result);
    case Op::Abs: return builder_.arithmetic(Op::Dist, operands[0], builder_.constant(0), result);
    case Op::Sqr:
      return builder_.arithmetic(Op::Pow, operands[0], builder_.constant(2), result, e.value);
    case Op::Mul: return product(operands, result, e.value);
    case Op::Min:
    case Op::Max: return extremum(e.op, operands, result);
    case Op::At:
      return builder_.element(operands[0], {operands.begin() + 1, operands.end()}, result);
    default: return builder_.arithmetic(e.op, operands[0], operands[1], result, e.value);
  }
}

int Translator::product(const vector<int>& factors, int result, Value cap) {
  if (factors.size() == 1) return product({factors[0], builder_.constant(1)}, result, 0);
  int partial = factors[0];
  for (size_t i = 1; i + 1 < factors.size(); ++i)
    partial = builder_.arithmetic(Op::Mul, partial, factors[i], Builder::kFresh, cap);
  return builder_.arithmetic(Op::Mul, partial, factors.back(), result, cap);
}

// A maximum is at least each operand, and at most one of them.
int Translator::extremum(Op op, const vector<int>& operands, int result) {
  const auto hullOf = [&](int x) { return builder_.domain(x).hull(); };
  const Range range = interval::image(op, mapped(operands, hullOf));
  if (result == Builder::kFresh) result = builder_.fresh({range.lo, range.hi});
  const Value sign = op == Op::Max ? 1 : -1;
  for (const int x : operands) builder_.emit({{{sign, x}, {-sign, result}}}, Op::Le);
  const auto reaches = [&](int x) { return relate(op == Op::Max ? Op::Le : Op::Ge, result, x); };
  builder_.clause(mapped(operands, reaches));
  builder_.emit({.form = flat::Extremum{op, operands, result}, .defines = result});
  return result;
}

// Counts the values that some variable takes or, if those are many more than the variables, the
// variables that are the first to take theirs.
LinearSum Translator::countValues(const vector<int>& vars) {
  const IntSet values = problem_.valuesOf(vars);
  vector<Test> counted;
  if (values.size() <= ssize(vars) + kSpareValues) {
    for (const Value v : values.values())
      counted.push_back(builder_.any(mapped(vars, [&](int x) { return Test{x, Op::Eq, v}; })));
  } else {
    for (size_t i = 0; i < vars.size(); ++i)
      counted.push_back(!isAmong(vars[i], span(vars).first(i)));
  }
  return {mapped(counted, [&](Test condition) { return Term{1, builder_.indicator(condition)}; })};
}

}  // namespace mini
