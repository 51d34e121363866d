#include "model/builder.h"

namespace mini {

constexpr Value kWorthTrimming = 256;  // a larger domain keeps only the values that its table has

void Builder::setOrigin(int origin, Location where) {
  origin_ = origin;
  where_ = where;
}

int Builder::fresh(const IntSet& values) {
  draft_.domains.push_back(values.size() == 0 ? IntSet(0, 0) : values);  // its definition fails
  return draft_.variables() - 1;
}

int Builder::constant(Value v) {
  if (!constants_.contains(v)) constants_[v] = fresh({v, v});
  return constants_[v];
}

void Builder::emit(Primitive primitive) {
  expansion_.add(Expansion::kTermsPerPrimitive + ssize(primitive.scope()), where_);
  primitive.origin = origin_;
  store(std::move(primitive));
}

void Builder::emit(const LinearSum& sum, Op op, int defines) {
  emit({.form = flat::Linear{merged(sum.terms), op, -sum.constant}, .defines = defines});
}

void Builder::clause(vector<Test> tests, int defines) {
  if (tests.empty()) draft_.refute(origin_);
  else emit({.form = flat::Clause{std::move(tests)}, .defines = defines});
}

// Table propagators need a bit for each value, so a table over wide domains becomes clauses.
void Builder::extension(const vector<int>& scope, const shared_ptr<const Table>& table,
                        int defines) {
  for (int i = 0; i < table->arity() && table->allowed(); ++i) {
    const bool pays = scope.size() == 1 || domain(scope[i]).size() > kWorthTrimming;
    if (pays && !column(table, i).contains(Table::kStar)) restrict(scope[i], column(table, i));
  }
  const flat::Extension form = {scope, table};
  if (all_of(scope, [&](int x) { return domain(x).size() <= kMaxTableDomain; })) {
    emit({.form = form, .defines = defines});
    return;
  }
  vector<Test> matches;
  for (int row = 0; row < table->size(); ++row) {
    if (table->allowed()) matches.push_back(!any(form.mismatches(row)));
    else clause(form.mismatches(row));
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

int Builder::total(const LinearSum& sum, int result) {
  const Range range = reach(sum);
  if (result == kFresh) result = fresh({range.lo, range.hi});
  const LinearSum gap = sum.plus({-1, result});
  reach(gap);
  emit(gap, Op::Eq, result);
  return result;
}

// `result`, or else a new variable for op(operands).
int Builder::resultOf(Op op, const vector<int>& operands, int result) {
  const Range range = interval::image(op,
                                      mapped(operands, [&](int x) { return domain(x).hull(); }));
  where_.limit("the range of the arithmetic", range.magnitude(), kMaxMagnitude);
  return result == kFresh ? fresh({range.lo, range.hi}) : result;
}

int Builder::arithmetic(Op op, int x, int y, int result) {
  result = resultOf(op, {x, y}, result);
  emit({.form = flat::Arithmetic{op, x, y, result}, .defines = result});
  return result;
}

int Builder::element(int index, const vector<int>& items, int result) {
  restrict(index, {0, ssize(items) - 1});
  vector<int> operands = items;
  operands.insert(operands.begin(), index);
  result = resultOf(Op::At, operands, result);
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
  extension({index, result}, pairs, result);
}

int Builder::indicator(Test condition, int result) {
  const int x = condition.var;
  const bool isFlag = condition == Test{x, Op::Eq, 1} && domain(x).hull() == Range{0, 1};
  if (result == kFresh && isFlag) return x;
  if (result == kFresh && indicators_.contains(condition)) return indicators_[condition];
  if (result == kFresh) result = fresh({0, 1});
  indicators_.emplace(condition, result);
  restrict(result, {0, 1});
  clause({!condition, {result, Op::Eq, 1}});
  clause({condition, {result, Op::Eq, 0}}, result);
  return result;
}

// A new flag, and the test `flag sign 1`.
Test Builder::disjunction(const vector<Test>& options, Op sign) {
  if (options.size() == 1) return options[0];
  if (disjunctions_.contains(options)) return disjunctions_.at(options);
  const Test result = {fresh({0, 1}), sign, 1};
  disjunctions_.emplace(options, result);
  for (const Test option : options) clause({!option, result});
  clause(appended(options, !result), result.var);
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
  const LinearSum loMinusSum = {mapped(sum.terms, &Term::negated), lo - sum.constant};
  emit(sum.plus({-hi, flag}), Op::Le, flag);      // flag = 0 implies sum <= 0
  emit(loMinusSum.plus({1 - lo, flag}), Op::Le);  // flag = 1 implies sum >= 1
  return {flag, Op::Eq, 1};
}

}  // namespace mini
