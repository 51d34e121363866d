#include "extras/techniques/local_search/assignment.h"

namespace mini {

constexpr size_t kBucketsPerVariable = 16;  // so that different values seldom share one
constexpr Value kMostGridCells = 4'000'000;
constexpr double kSmallGrid = 2000;
constexpr double kCellsPerTuple = 8;
constexpr Value kLongestHull = 100'000;  // whose gaps are known
constexpr Value kNoTuple = INT64_MIN;
constexpr Value kPlainWeight = 64;         // leaves room for the smaller unit of a weighted sum
constexpr Value kMostViolation = 1 << 24;  // of one row, so that no total overflows
constexpr int kStepsPerUse = 2;
constexpr int kStepsPerRepair = 3;
constexpr int kStepsPerLookup = 10;

// Every variable starts at its least value.
Assignment::Assignment(const FullProblem& problem, const Definitions& definitions, Budget& budget,
                       bool limitsCost)
    : problem_(problem), definitions_(definitions), budget_(budget),
      values_(mapped(problem.domains, &IntSet::min)), prices_(values_.size()),
      hulls_(mapped(problem.domains, &IntSet::hull)), gaps_(values_.size()), uses_(values_.size()),
      allDifferents_(values_.size()), rows_(problem.primitives.size()), cost_(problem.offset) {
  for (const auto [coeff, x] : problem.objective) {
    prices_[x] = coeff;
    cost_ += coeff * values_[x];
  }
  for (int i = 0; i < ssize(rows_); ++i) {
    const FullPrimitive& p = problem.primitives[i];
    if (isStated(problem, p) || (limitsCost && boundsCost(problem, p))) addRow(i);
    budget.spend(kStepsPerLookup);
  }
  settle();
  keep();
}

void Assignment::addRow(int i) {
  const FullPrimitive& p = problem_.primitives[i];
  Row& row = rows_[i];
  row.result = definitions_.resultOf(i).var;
  row.unit = kPlainWeight;
  if (row.result >= 0) noteGaps(row.result);
  if (p.as<flat::Custom>() != nullptr) return;
  match(
      p, [&](const flat::Linear& c) { addSum(i, c); },
      [&](const flat::Clause& c) { addClause(i, c); },
      [&](const flat::AllDifferent& c) { addAllDifferent(i, c.vars); },
      [&](const flat::Extension& c) {
        if (!addGrid(i, c)) addOther(i);
      },
      [&](const auto& /*other*/) { addOther(i); });
  row.weight = row.unit;
  outdate(i);
}

void Assignment::addClause(int i, const flat::Clause& clause) {
  Row& row = rows_[i];
  row.form = Form::Clause;
  for (const Test test : clause.tests) {
    if (test.var == row.result) continue;
    uses_[test.var].clauses.emplace_back(i, test);
    if (test.holds(values_[test.var])) ++row.sum;
  }
}

void Assignment::addAllDifferent(int i, const vector<int>& vars) {
  Row& row = rows_[i];
  row.form = Form::Clashes;
  row.mask = static_cast<Value>(std::bit_ceil(kBucketsPerVariable * vars.size())) - 1;
  row.cells = takers_.emplace_back(row.mask + 1).data();
  for (const int x : vars) {
    allDifferents_[x].push_back(i);
    if (row.cells[values_[x] & row.mask] > 0) ++row.sum;
    ++row.cells[values_[x] & row.mask];
  }
}

void Assignment::addOther(int i) {
  rows_[i].steps = rows_[i].result >= 0 && definitions_.resultOf(i).lookup != nullptr
                       ? kStepsPerLookup
                       : stepsToEvaluate(problem_.primitives[i]);
  for (const int x : problem_.primitives[i].scope())
    if (x != rows_[i].result) uses_[x].others.push_back(i);
}

void Assignment::noteGaps(int x) {
  const vector<Range>& runs = problem_.domains[x].ranges();
  if (runs.size() == 1 || hulls_[x].size() > kLongestHull) return;
  vector<char>& gaps = gapMaps_[runs];
  if (gaps.empty()) {
    gaps.assign(hulls_[x].size(), 1);
    for (const Value v : problem_.domains[x].values()) gaps[v - hulls_[x].lo] = 0;
  }
  gaps_[x] = gaps.data();
}

// The sum leaves out the result, and includes the constant. A usual term weighs as much as a
// clause.
void Assignment::addSum(int i, const flat::Linear& p) {
  Row& row = rows_[i];
  row.form = Form::AtMost;
  if (p.op == Op::Eq) row.form = Form::Equal;
  if (p.op == Op::Ne) row.form = Form::Unequal;
  row.sum = -p.constant;
  double total = 0;
  for (const auto [coeff, x] : p.terms) {
    total += std::abs(real(coeff));
    if (x == row.result) {
      row.resultCoeff = coeff;
      continue;
    }
    uses_[x].sums.push_back({i, coeff});
    row.sum += coeff * values_[x];
  }
  if (p.op != Op::Ne && total > 0)
    row.unit = std::max<Value>(std::llround(kPlainWeight * real(p.terms.size()) / total), 1);
}

// A table over small ranges is a grid with a cell for each tuple, whose number is a sum. False if
// that would be too large.
bool Assignment::addGrid(int i, const flat::Extension& p) {
  Row& row = rows_[i];
  vector<Range> shape = mapped(p.columns,
                               [&](int x) { return x == row.result ? Range{} : hulls_[x]; });
  double cells = 1;
  for (const Range range : shape) cells *= real(range.size());
  const auto slot = ranges::find(p.columns, row.result) - p.columns.begin();
  const pair key(p.table.get(), appended(shape, Range::point(slot)));
  if (!grids_.contains(key)) {
    const bool isSparse = cells > kSmallGrid + kCellsPerTuple * p.table->size();
    const double bytes = cells * sizeof(Value);
    if (isSparse || gridCells_ + cells > kMostGridCells || !budget_.hasRoomFor(bytes)) return false;
    budget_.allocate(bytes);
    gridCells_ += cells;
    grids_[key] = gridOf(i, *p.table, shape);
  }
  row.form = Form::Grid;
  row.cells = grids_[key].data();
  Value stride = 1;
  for (auto k = ssize(p.columns) - 1; k >= 0; --k) {
    if (k != slot) uses_[p.columns[k]].sums.push_back({i, stride});
    if (k != slot) row.sum += stride * (values_[p.columns[k]] - shape[k].lo);
    stride *= shape[k].size();
  }
  return true;
}

// A cell holds the result; or without one, anything but kNoTuple if the tuple is allowed.
vector<Value> Assignment::gridOf(int i, const Table& table, const vector<Range>& shape) const {
  const Lookup* lookup = definitions_.resultOf(i).lookup;
  Odometer odometer(mapped(shape, [](Range range) { return IntSet(range.lo, range.hi).values(); }));
  const vector<Value>& tuple = odometer.tuple();
  vector<Value> cells;
  do {
    if (lookup != nullptr)
      cells.push_back(lookup->find([&](int k) { return tuple[k]; }).value_or(kNoTuple));
    else cells.push_back(table.admits(tuple) ? 0 : kNoTuple);
  } while (odometer.advance());
  budget_.spend(cells.size() * stepsToLookUp(table));
  return cells;
}

inline void Assignment::set(Value& field, Value v) {
  const Saved saved = {&field, field};  // GCC would not inline the pushing of a temporary
  log_.push_back(saved);
  field = v;
}

inline void Assignment::outdate(int i) {
  if (!rows_[i].isStale) stale_.push_back(i);
  rows_[i].isStale = true;
}

bool Assignment::clashes(int allDifferent, int x) const {
  const Row& row = rows_[allDifferent];
  return row.cells[values_[x] & row.mask] > 1;
}

optional<int> Assignment::drawViolated(uint64_t random) {
  while (!suspects_.empty()) {
    int& suspect = suspects_[random % suspects_.size()];
    if (rows_[suspect].violation > 0) return suspect;
    rows_[suspect].isListed = false;
    suspect = suspects_.back();
    suspects_.pop_back();
  }
  return nullopt;
}

void Assignment::raiseWeight(int primitive) {
  Row& row = rows_[primitive];
  if (row.weight == row.unit) heavy_.push_back(primitive);
  row.weight += row.unit;
  weighted_ += row.unit * row.violation;
}

void Assignment::halveWeights() {
  for (const int primitive : heavy_) {
    Row& row = rows_[primitive];
    const Value loss = row.weight / row.unit / 2 * row.unit;
    row.weight -= loss;
    weighted_ -= loss * row.violation;
  }
  std::erase_if(heavy_, [&](int i) { return rows_[i].weight == rows_[i].unit; });
}

void Assignment::undo() {
  for (const Saved& saved : std::views::reverse(log_)) *saved.field = saved.value;
  log_.clear();
}

void Assignment::assign(int x, Value v) {
  const Value old = values_[x];
  const Uses& uses = uses_[x];
  set(values_[x], v);
  if (prices_[x] != 0) set(cost_, cost_ + prices_[x] * (v - old));
  for (const auto [i, coeff] : uses.sums) {
    set(rows_[i].sum, rows_[i].sum + coeff * (v - old));
    outdate(i);
  }
  for (const auto& [i, test] : uses.clauses) {
    const int gain = int{test.holds(v)} - int{test.holds(old)};
    if (gain == 0) continue;
    set(rows_[i].sum, rows_[i].sum + gain);
    if (rows_[i].sum <= 1) outdate(i);
  }
  for (const int i : allDifferents_[x]) {
    moveTaker(rows_[i], old, v);
    outdate(i);
  }
  for (const int i : uses.others) outdate(i);
  budget_.spend(kStepsPerRepair + kStepsPerUse * (uses.sums.size() + uses.clauses.size()));
}

void Assignment::moveTaker(Row& row, Value from, Value to) {
  Value& left = row.cells[from & row.mask];
  Value& joined = row.cells[to & row.mask];
  set(left, left - 1);
  set(row.sum, row.sum + std::min<Value>(joined, 1) - std::min<Value>(left, 1));
  set(joined, joined + 1);
}

void Assignment::settle() {
  for (size_t next = 0; next < stale_.size(); ++next) {  // NOLINT(modernize-loop-convert): it grows
    const int i = stale_[next];
    Row& row = rows_[i];
    row.isStale = false;
    const Value violation = std::min(repair(i), kMostViolation);
    if (violation == row.violation) continue;
    set(violation_, violation_ + violation - row.violation);
    set(weighted_, weighted_ + row.weight * (violation - row.violation));
    set(row.violation, violation);
    if (!row.isListed) suspects_.push_back(i);
    row.isListed = true;
  }
  budget_.spend(kStepsPerRepair * stale_.size());
  stale_.clear();
}

// Gives the row's result, if it has one, its value. Returns how far the row then is from holding.
inline Value Assignment::repair(int i) {
  const Row& row = rows_[i];
  const bool defines = row.result >= 0;
  switch (row.form) {
    case Form::Clause: return defines ? repairClause(i) : Value{row.sum == 0};
    case Form::Equal:
      return defines ? aim(row.result, -row.sum * row.resultCoeff) : std::abs(row.sum);
    case Form::Unequal: return Value{row.sum == 0};
    case Form::Clashes: return row.sum;
    case Form::Other: return repairOther(i);
    case Form::Grid:
      if (row.cells[row.sum] == kNoTuple) return 1;
      return defines ? aim(row.result, row.cells[row.sum]) : 0;
    case Form::AtMost: break;
  }
  if (!defines) return std::max<Value>(row.sum, 0);
  aim(row.result, Value{row.sum > 0});
  return std::max<Value>(row.sum + row.resultCoeff * values_[row.result], 0);
}

// The test of its flag, which is the last, fails just if another holds.
Value Assignment::repairClause(int i) {
  const Row& row = rows_[i];
  const Test own = problem_.primitives[i].as<flat::Clause>()->tests.back();
  aim(row.result, Value{own.holds(1) == (row.sum == 0)});
  return Value{row.sum == 0 && !own.holds(values_[row.result])};
}

Value Assignment::repairOther(int i) {
  const Row& row = rows_[i];
  budget_.spend(row.steps);
  if (row.result < 0) return violationOf(problem_.primitives[i], values_);
  const optional<Value> result = definitions_.valueOf(i, values_);
  return result ? aim(row.result, *result) : 1;
}

// Moves x as near to v as its bounds allow. Returns the distance left, or 1 if v is in a gap.
inline Value Assignment::aim(int x, Value v) {
  const Value nearest = std::clamp(v, hulls_[x].lo, hulls_[x].hi);
  if (nearest != values_[x]) assign(x, nearest);
  if (nearest != v) return std::abs(v - nearest);
  return gaps_[x] == nullptr ? 0 : gaps_[x][v - hulls_[x].lo];
}

}  // namespace mini
