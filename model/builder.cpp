#include "model/builder.h"

#include "model/expression.h"
#include "model/interval.h"

namespace mini {

constexpr Value kWorthTrimming = 256;  // a larger domain keeps only the values that its table has

void Builder::setOrigin(int origin, Location where) {
  origin_ = origin;
  where_ = where;
}

int Builder::fresh(const IntSet& values) {
  problem_.domains.push_back(values.size() == 0 ? IntSet(0, 0) : values);  // its definition fails
  return problem_.variables() - 1;
}

int Builder::constant(Value v) {
  if (constants_.contains(v)) return constants_[v];
  constants_[v] = fresh({v, v});
  noteMeaning(constants_[v], [&] { return Expr(v); });
  return constants_[v];
}

void Builder::emit(Primitive primitive) {
  problem_.poll();
  primitive.origin = origin_;
  problem_.primitives.push_back(std::move(primitive));
}

void Builder::emit(const LinearSum& sum, Op op) {
  emit({flat::Linear{merged(sum.terms), op, -sum.constant}});
}

void Builder::clause(vector<Test> tests) {
  if (tests.empty()) problem_.refute(origin_);
  else emit({flat::Clause{std::move(tests)}});
}

// Table propagators need a bit for each value, so a table over wide domains becomes clauses.
void Builder::table(const vector<int>& scope, const shared_ptr<const Table>& table, int defines) {
  for (int i = 0; i < table->arity() && table->allowed(); ++i) {
    const bool pays = scope.size() == 1 || domain(scope[i]).size() > kWorthTrimming;
    if (pays && !column(table, i).contains(Table::kStar)) restrict(scope[i], column(table, i));
  }
  const flat::Extension extension = {scope, table};
  if (all_of(scope, [&](int x) { return domain(x).size() <= kMaxTableDomain; })) {
    emit({.form = extension, .defines = defines});
    return;
  }
  vector<Test> matches;
  for (int row = 0; row < table->size(); ++row) {
    if (table->allowed()) matches.push_back(!any(extension.mismatches(row)));
    else clause(extension.mismatches(row));
  }
  if (table->allowed()) clause(matches);
}

const IntSet& Builder::column(const shared_ptr<const Table>& table, int i) {
  if (!columns_.contains({table, i})) {
    vector<Value> cells(table->size());
    for (int row = 0; row < table->size(); ++row) cells[row] = table->at(row, i);
    columns_.insert({{table, i}, IntSet(cells)});
  }
  return columns_.at({table, i});
}

Value Builder::checked(Int128 magnitude) const {
  where_.limit("the total of the terms' magnitudes", magnitude, 2 * kMaxMagnitude);
  return static_cast<Value>(magnitude);
}

Range Builder::reach(const LinearSum& sum) const {
  Value magnitude = std::abs(sum.constant);
  Range range = Range::point(sum.constant);
  for (const auto [coeff, x] : sum.terms) {
    const Value largest = std::max<Value>(domain(x).magnitude(), 1);
    magnitude = checked(magnitude + Int128{std::abs(coeff)} * largest);
    range.lo += coeff * (coeff > 0 ? domain(x).min() : domain(x).max());
    range.hi += coeff * (coeff > 0 ? domain(x).max() : domain(x).min());
  }
  return range;
}

Range Builder::reachOfGreatest(const vector<LinearSum>& sums) const {
  return interval::image(Op::Max, mapped(sums, [&](const LinearSum& sum) { return reach(sum); }));
}

int Builder::total(const LinearSum& sum, int result) {
  const Range range = reach(sum);
  if (result == kFresh) {
    result = fresh({range.lo, range.hi});
    noteMeaning(result, [&] { return sum.expression(); });
  }
  const LinearSum gap = sum.plus({-1, result});
  reach(gap);
  emit(gap, Op::Eq);
  noteDefinition(result);
  return result;
}

// `result`, or else a new variable for op(operands).
int Builder::resultOf(Op op, const vector<int>& operands, int result, Value cap) {
  const auto hullOf = [&](int x) { return domain(x).hull(); };
  const Range range = interval::image(op, mapped(operands, hullOf), cap);
  where_.limit("the range of the arithmetic", range.magnitude(), kMaxMagnitude);
  if (result != kFresh) return result;
  result = fresh({range.lo, range.hi});
  noteMeaning(result, [&] { return Expr(op, mapped(operands, variableNumber)); });
  return result;
}

int Builder::arithmetic(Op op, int x, int y, int result, Value cap) {
  result = resultOf(op, {x, y}, result, cap);
  emit({.form = flat::Arithmetic{op, x, y, result, cap}, .defines = result});
  return result;
}

int Builder::element(int index, const vector<int>& items, int result) {
  restrict(index, {0, ssize(items) - 1});
  vector<int> operands = items;
  operands.insert(operands.begin(), index);
  result = resultOf(Op::At, operands, result, 0);
  const auto isCell = [&](int x) {
    return domain(x).size() == 1 && domain(x).magnitude() <= kMaxValue;
  };
  if (all_of(items, isCell)) lookUp(index, items, result);
  else emit({.form = flat::Element{index, items, result}, .defines = result});
  return result;
}

// An element over constants is the table of the pairs (i, item i).
void Builder::lookUp(int index, const vector<int>& items, int result) {
  shared_ptr<Table>& pairs = lookups_[items];
  if (!pairs) {
    pairs = std::make_shared<Table>(2, true);
    for (Value i = 0; i < ssize(items); ++i) pairs->add(std::array{i, domain(items[i]).min()});
  }
  table({index, result}, pairs, result);
}

int Builder::indicator(Test condition, int result) {
  const int x = condition.var;
  const bool isFlag = condition == Test{x, Op::Eq, 1} && domain(x).hull() == Range{0, 1};
  if (result == kFresh && isFlag) return x;
  if (result == kFresh && indicators_.contains(condition)) return indicators_[condition];
  if (result == kFresh) {
    result = fresh({0, 1});
    noteMeaning(result, [&] { return condition.expression(); });
  }
  indicators_.emplace(condition, result);
  restrict(result, {0, 1});
  clause({!condition, {result, Op::Eq, 1}});
  clause({condition, {result, Op::Eq, 0}});
  noteDefinition(result);
  return result;
}

Test Builder::any(const vector<Test>& options) { return disjunction(options, Op::Eq); }

Test Builder::all(const vector<Test>& parts) {
  return !disjunction(mapped(parts, &Test::operator!), Op::Ne);
}

// A new flag, and the test `flag sign 1`.
Test Builder::disjunction(const vector<Test>& options, Op sign) {
  if (options.size() == 1) return options[0];
  if (disjunctions_.contains(options)) return disjunctions_.at(options);
  const Test result = {fresh({0, 1}), sign, 1};
  disjunctions_.emplace(options, result);
  noteMeaning(result.var, [&] {
    if (sign == Op::Eq) return join(Op::Or, mapped(options, &Test::expression));
    return join(Op::And, mapped(options, [](Test option) { return (!option).expression(); }));
  });
  for (const Test option : options) clause({!option, result});
  clause(appended(options, !result));
  noteDefinition(result.var);
  return result;
}

// With a large enough coefficient, a 0/1 term switches an inequality off, and bounds propagation
// loses nothing by it.
Test Builder::isPositive(const LinearSum& sum) {
  const auto [lo, hi] = reach(sum);
  if (lo > 0 || hi <= 0) return {constant(1), Op::Eq, lo > 0 ? 1 : 0};
  const pair question(sum.terms, sum.constant);
  if (positives_.contains(question)) return {positives_[question], Op::Eq, 1};
  const int flag = fresh({0, 1});
  positives_[question] = flag;
  noteMeaning(flag, [&] { return sum.expression() > 0; });
  const LinearSum loMinusSum = {mapped(sum.terms, &Term::negated), lo - sum.constant};
  emit(sum.plus({-hi, flag}), Op::Le);  // flag = 0 implies sum <= 0
  noteDefinition(flag);
  emit(loMinusSum.plus({1 - lo, flag}), Op::Le);  // flag = 1 implies sum >= 1
  return {flag, Op::Eq, 1};
}

}  // namespace mini
