#include "model/translator.h"

namespace mini {

constexpr Value kSpareValues = 1000;  // see countValues()

void Translator::addTo(LinearSum& sum, Int128 coeff, const Expr& e) {
  if (isConstant(e)) {
    sum.constant = checked(sum.constant + coeff * e.value);
  } else if (!isSum(e)) {
    sum.terms.push_back({checked(coeff), variable(e)});
  } else if (isScaling(e)) {
    const int factor = isConstant(e.args[0]) ? 0 : 1;
    addTo(sum, checked(coeff * e.args[factor].value), e.args[1 - factor]);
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
  reach(gap);
  return {merged(gap.terms), op == Op::Eq || op == Op::Ne ? op : Op::Le, -gap.constant};
}

vector<int> Translator::variables(const vector<Expr>& list) {
  return mapped(list, [&](const Expr& e) { return variable(e); });
}

int Translator::variable(const Expr& e, int result) {
  if (isConstant(e)) return constant(e.value);
  return isVariable(e) ? narrow(e.value) : define(e, result);
}

int Translator::define(const Expr& e, int result) {
  if (isPredicate(e)) return indicator(test(e), result);
  if (isSum(e)) {
    LinearSum sum;
    addTo(sum, 1, e);
    return total(sum, result);
  }
  if (e.op == Op::At) return choice(variable(e.args[0]), tail(e.args), result);
  if (e.op == Op::If)
    return choice(indicator(test(e.args[0])), std::array{e.args[2], e.args[1]}, result);
  const vector<int> operands = variables(e.args);
  switch (e.op) {
    case Op::NValues: return total(countValues(operands), result);
    case Op::Abs: return arithmetic(Op::Dist, operands[0], constant(0), result);
    case Op::Sqr: return arithmetic(Op::Pow, operands[0], constant(2), result);
    case Op::Mul: return product(operands, result);
    case Op::Min:
    case Op::Max: return extremum(e.op, operands, result);
    case Op::Dist: return arithmetic(e.op, operands[0], operands[1], result);
    default: return partial(e.op, operands[0], operands[1], result);
  }
}

int Translator::product(const vector<int>& factors, int result) {
  if (factors.size() == 1) return arithmetic(Op::Mul, factors[0], constant(1), result);
  int soFar = factors[0];
  for (size_t i = 1; i + 1 < factors.size(); ++i) soFar = arithmetic(Op::Mul, soFar, factors[i]);
  return arithmetic(Op::Mul, soFar, factors.back(), result);
}

// A maximum is at least each operand, and at most one of them.
int Translator::extremum(Op op, const vector<int>& operands, int result) {
  result = resultOf(op, operands, result);
  const Value sign = op == Op::Max ? 1 : -1;
  for (const int x : operands) emit({{{sign, x}, {-sign, result}}}, Op::Le);
  const auto reaches = [&](int x) { return relate(op == Op::Max ? Op::Le : Op::Ge, result, x); };
  clause(mapped(operands, reaches));
  return result;
}

// Counts the values that some variable takes or, if those are many more than the variables, the
// variables that are the first to take theirs.
LinearSum Translator::countValues(const vector<int>& vars) {
  const IntSet values = draft().valuesOf(vars);
  expect(Int128{ssize(vars)} * std::min<Value>(values.size(), ssize(vars)));
  vector<Test> counted;
  if (values.size() <= ssize(vars) + kSpareValues) {
    for (const Value v : values.values())
      counted.push_back(any(mapped(vars, [&](int x) { return Test{x, Op::Eq, v}; })));
  } else {
    for (size_t i = 0; i < vars.size(); ++i)
      counted.push_back(!isAmong(vars[i], span(vars).first(i)));
  }
  return {mapped(counted, [&](Test condition) { return Term{1, indicator(condition)}; })};
}

void Translator::demand(Test condition) {
  if (conditions_ == nullptr) clause({condition});
  else conditions_->push_back(condition);
}

// A variable that is x where the condition holds.
int Translator::guarded(int x, Test condition, Value harmless) {
  demand(condition);
  return element(indicator(condition), {constant(harmless), x});
}

// Div, Mod or Pow. Their propagator forbids what is undefined by itself.
int Translator::partial(Op op, int x, int y, int result) {
  const IntSet right = domain(y);
  if (mayBeUndefined() && op != Op::Pow && right.contains(0))
    y = guarded(y, {y, Op::Ne, 0}, right.min() < 0 ? -1 : 1);
  if (mayBeUndefined() && op == Op::Pow && right.min() < 0)
    y = guarded(y, any({{x, Op::Ne, 0}, {y, Op::Ge, 0}}), 0);
  return arithmetic(op, x, y, result);
}

// Only the item that is chosen has to be defined.
int Translator::choice(int index, span<const Expr> items, int result) {
  const Range positions = domain(index).hull();
  const Value last = ssize(items) - 1;
  if (mayBeUndefined() && (positions.lo < 0 || positions.hi > last))
    index = guarded(index, all({{index, Op::Ge, 0}, {index, Op::Le, last}}), 0);
  vector<int> vars;
  for (Value i = 0; i <= last; ++i) {
    vector<Test> conditions;
    vars.push_back(noting(conditions, [&] { return variable(items[i]); }));
    if (!conditions.empty()) demand(any({{index, Op::Ne, i}, all(conditions)}));
  }
  return element(index, vars, result);
}

vector<Test> Translator::tests(const vector<Expr>& list) {
  return mapped(list, [&](const Expr& e) { return test(e); });
}

vector<Test> Translator::disjuncts(const Expr& e) {
  if (e.op == Op::Imp) return {!test(e.args[0]), test(e.args[1])};
  return e.op == Op::Or ? tests(e.args) : vector{test(e)};
}

Test Translator::test(const Expr& e) {
  if (!isPredicate(e)) return {variable(e), Op::Eq, 1};
  if (isRelation(e)) return testRelation(e);
  switch (e.op) {
    case Op::Not: return !test(e.args[0]);
    case Op::Or:
    case Op::Imp: return any(disjuncts(e));
    default: return connect(e.op, tests(e.args));
  }
}

Test Translator::testRelation(const Expr& e) {
  vector<Test> conditions;
  const Test holds = noting(conditions, [&] {
    return isComparison(e) ? testComparison(e) : chain(e.op, variables(e.args));
  });
  return conditions.empty() ? holds : all(appended(conditions, holds));
}

Test Translator::testComparison(const Expr& e) {
  const flat::Linear p = compare(e);
  if (const optional<Test> simple = p.asTest()) return *simple;
  const Test atMost = !isPositive({p.terms, -p.constant});
  if (p.op == Op::Le) return atMost;
  const Test atLeast = isPositive({p.terms, 1 - p.constant});
  const Test equal = all({atMost, atLeast});
  return p.op == Op::Eq ? equal : !equal;
}

Test Translator::connect(Op op, const vector<Test>& parts) {
  if (op == Op::And) return all(parts);
  if (op == Op::Iff) return any({all(parts), !any(parts)});
  Test odd = parts[0];
  for (const Test part : tail(parts)) odd = all({any({odd, part}), any({!odd, !part})});
  return odd;
}

Test Translator::relate(Op op, int x, int y) {
  const IntSet& right = domain(y);
  return test(Expr::of(op, variableNumber(x), right.size() == 1 ? right.min() : variableNumber(y)));
}

Test Translator::isAmong(int x, span<const int> vars) {
  return any(mapped(vars, [&](int y) { return relate(Op::Eq, x, y); }));
}

// Membership, and comparisons of more than two operands.
Test Translator::chain(Op op, const vector<int>& vars) {
  if (op == Op::In) return isAmong(vars[0], tail(vars));
  if (op == Op::NotIn) return !isAmong(vars[0], tail(vars));
  vector<Test> parts;
  for (int j = 1; j < ssize(vars); ++j)
    for (int i = op == Op::Ne ? 0 : j - 1; i < j; ++i)
      parts.push_back(relate(op, vars[i], vars[j]));
  return all(parts);
}

}  // namespace mini
