// The rows of each kind of primitive.
#include "extras/techniques/relaxation/columns.h"

namespace mini {
namespace {

constexpr Value kMostEntries = 500'000;
constexpr Value kMostExclusions = 1'000'000;
constexpr int kMostTuples = 3000;
constexpr Value kMostProjected = 200'000;        // a table's cells, times its arity
constexpr Value kLargestCoeff = Value{1} << 40;  // of an element's rows, so that none overflows
constexpr Value kLargestFactor = 1 << 20;        // of a row that multiplies values
constexpr size_t kMostCorners = 20;
constexpr int kStepsPerItem = 30;
constexpr int kStepsPerPair = 8;
constexpr int kStepsPerProjectedTuple = 24;
constexpr double kBytesPerExclusion = 16;

// Where each value stands in a list, which may repeat it.
class Places {
 public:
  explicit Places(const vector<Value>& values) : places_(numbersBelow(values.size())) {
    ranges::sort(places_, {}, [&](int i) { return values[i]; });
    sorted_ = mapped(places_, [&](int i) { return values[i]; });
  }

  size_t size() const { return places_.size(); }
  span<const int> matching(Value cell) const {
    if (cell == Table::kStar) return places_;
    const auto equal = ranges::equal_range(sorted_, cell);
    return span(places_).subspan(equal.begin() - sorted_.begin(), equal.size());
  }

 private:
  vector<int> places_;
  vector<Value> sorted_;
};

// Of the pairs of a table, each times the sign, from left to right.
vector<pair<Value, Value>> lowerHullOf(const Table& table, Value sign) {
  const auto pointAt = [&](int row) {
    return pair(sign * table.at(row, 0), sign * table.at(row, 1));
  };
  vector<pair<Value, Value>> hull;
  for (const auto& [x, y] : distinct(mapped(numbersBelow(table.size()), pointAt))) {
    for (; hull.size() > 1; hull.pop_back()) {
      const auto [x0, y0] = hull[hull.size() - 2];
      const auto [x1, y1] = hull.back();
      if (Int128{x1 - x0} * (y - y0) > Int128{y1 - y0} * (x - x0)) break;
    }
    hull.emplace_back(x, y);
  }
  return hull;
}

// Onto pairs of its columns, if it is worth any.
Value projectionsOf(const Table& table) {
  const Value arity = table.arity();
  const bool isWorthIt = table.allowed() && table.size() * arity * arity <= kMostProjected;
  return arity == 2 || isWorthIt ? arity * (arity - 1) / 2 : 0;
}

class Relaxer {
 public:
  Relaxer(const FullProblem& problem, const Definitions& definitions, const Store& store,
          Budget& budget)
      : problem_(problem), definitions_(definitions), store_(store), budget_(budget),
        columns_(program_, store) {}

  // Views come first, and intervals last, since a variable is placed by its first use.
  Program run() {
    static_assert(kKinds == 13,
                  "a kind without rows only weakens the bound; does the new one have any?");
    forEach(&Relaxer::addView);
    forEach(&Relaxer::addIndicator);
    forEach(&Relaxer::addTable);
    forEach(&Relaxer::addCircuit);
    forEach(&Relaxer::addAllDifferent);
    forEach(&Relaxer::addClause);
    forEach(&Relaxer::addElement);
    forEach(&Relaxer::addSum);
    forEach(&Relaxer::addArithmetic);
    forEach(&Relaxer::addHull);
    forEach(&Relaxer::addMachine);
    program_.firstCut = program_.rows.size();
    const LinearSum objective = sumOf(problem_.objective);
    for (const auto [coeff, column] : objective.terms) program_.columns[column].cost += coeff;
    if (!problem_.objective.empty()) program_.offset = objective.constant + problem_.offset;
    program_.exclusions.resize(program_.columns.size());
    for (vector<int>& neighbours : program_.exclusions) neighbours = distinct(neighbours);
    return std::move(program_);
  }

 private:
  template <class Kind> void forEach(void (Relaxer::*add)(const FullPrimitive&, const Kind&)) {
    for (const FullPrimitive& p : problem_.primitives) {
      const Kind* kind = match(
          p, [](const Kind& own) { return &own; },
          [](const auto& /*other*/) -> const Kind* { return nullptr; });
      if (kind == nullptr || hasRole(p, Role::Unrelaxed)) continue;
      if (program_.entries + ssize(program_.columns) > kMostEntries) return;
      const double before = program_.bytes();
      (this->*add)(p, *kind);
      budget_.allocate(program_.bytes() - before);
      budget_.spend(kStepsPerItem);
    }
  }

  LinearSum sumOf(const vector<Term>& terms) {
    LinearSum sum;
    for (const auto [coeff, x] : terms) addTo(sum, columns_.valueOf(x), coeff);
    return sum;
  }

  // form <= limit, or = limit.
  void addRow(const LinearSum& form, Value limit, bool isEquation) {
    const vector<Term> terms = merged(form.terms);
    budget_.spend(kStepsPerItem * form.terms.size());
    if (!terms.empty())
      program_.addRow({terms, isEquation ? Op::Eq : Op::Le, limit - form.constant});
  }

  void exclude(int a, int b) {
    if (program_.columns[a].block == program_.columns[b].block) return;
    program_.exclusions.resize(program_.columns.size());
    program_.exclusions[a].push_back(b);
    program_.exclusions[b].push_back(a);
    ++exclusions_;
    budget_.allocate(kBytesPerExclusion);
    budget_.spend(kStepsPerPair);
  }

  // The tuples of a table that are within the domains, each once; nothing if it has a star.
  optional<vector<vector<Value>>> liveTuples(const flat::Extension& p) {
    if (!p.table->allowed() || p.table->size() > kMostTuples ||
        countDistinct(p.columns) < ssize(p.columns))
      return nullopt;
    budget_.spend(kStepsPerItem * p.table->size());
    vector<vector<Value>> tuples;
    for (int row = 0; row < p.table->size(); ++row) {
      vector<Value> tuple;
      for (int i = 0; i < ssize(p.columns); ++i) {
        const Value v = p.table->at(row, i);
        if (v == Table::kStar) return nullopt;
        if (!store_.isFalse(store_.equals(p.columns[i], v))) tuple.push_back(v);
      }
      if (tuple.size() == p.columns.size()) tuples.push_back(tuple);
    }
    return distinct(tuples);
  }

  void addView(const FullPrimitive& /*primitive*/, const flat::Extension& p) {
    const int later = p.columns.back() > p.columns.front() ? 1 : 0;
    if (p.columns.size() == 2 && !tryView(p, later)) tryView(p, 1 - later);
  }

  // Its clause is the condition, or that the flag is 0.
  void addIndicator(const FullPrimitive& p, const flat::Clause& clause) {
    if (p.defines < 0 || clause.tests.size() != 2 || clause.tests[1] != Test{p.defines, Op::Eq, 0})
      return;
    const Test condition = clause.tests[0];
    if (columns_.isPlaced(p.defines) || condition.var == p.defines ||
        !columns_.canChoose(condition.var))
      return;
    const auto truthAt = [&](Value v) { return Value{condition.holds(v)}; };
    columns_.placeAsView(p.defines, columns_.blockOf(condition.var),
                         mapped(columns_.valuesOf(condition.var), truthAt));
  }

  // True if the variable at that slot is a function of the other, and could be placed as such.
  bool tryView(const flat::Extension& p, int slot) {
    const Var x = p.columns[1 - slot];
    if (columns_.isPlaced(p.columns[slot]) || p.table->size() > problem_.domains[x].hull().size())
      return false;
    const optional<vector<vector<Value>>> tuples = liveTuples(p);
    if (!tuples) return false;
    std::map<Value, Value> image;
    for (const vector<Value>& tuple : *tuples) image[tuple[1 - slot]] = tuple[slot];
    if (image.size() < tuples->size() || !columns_.canChoose(x)) return false;
    // A value without an image has a column that is dead for good, so anything will do for it.
    const auto imageOf = [&](Value v) {
      return image.contains(v) ? image[v] : store_.domain(p.columns[slot]).min;
    };
    columns_.placeAsView(p.columns[slot], columns_.blockOf(x),
                         mapped(columns_.valuesOf(x), imageOf));
    return true;
  }

  // A table of three or more variables gets a column for each tuple. The columns in which a
  // variable has some value add up to that value's own. With stars, such rows say little.
  void addTable(const FullPrimitive& primitive, const flat::Extension& p) {
    const int result = definitions_.resultOf(narrow(&primitive - problem_.primitives.data())).var;
    const bool restated = hasRole(primitive, Role::Unposted);
    if (p.columns.size() == 2 && !restated) addProjection(p, 0, 1);
    if (p.columns.size() <= 2 || restated) return;
    const optional<vector<vector<Value>>> tuples = liveTuples(p);
    if (!tuples) return addProjections(p);
    if (tuples->empty()) return;
    vector<vector<Atom>> atoms(tuples->size());
    for (size_t row = 0; row < atoms.size(); ++row)
      for (size_t i = 0; i < p.columns.size(); ++i)
        atoms[row].push_back(store_.equals(p.columns[i], (*tuples)[row][i]));
    const int block = columns_.addChoice(kNoVar, atoms);
    for (int i = 0; i < ssize(p.columns); ++i) {
      const vector<Value> cells = mapped(*tuples,
                                         [&](const vector<Value>& tuple) { return tuple[i]; });
      if (p.columns[i] == result && !columns_.isPlaced(p.columns[i]))
        columns_.placeAsView(p.columns[i], block, cells);
      else addMarginals(p.columns[i], program_.blocks[block].first, cells);
    }
  }

  void addMarginals(Var x, int first, const vector<Value>& cells) {
    if (store_.domain(x).fixed() || !columns_.canChoose(x)) return;
    std::map<Value, LinearSum> rows;
    for (const Value v : distinct(columns_.valuesOf(x)))
      addTo(rows[v], *columns_.truthOf({x, Op::Eq, v}), -1);
    for (int i = 0; i < ssize(cells); ++i) rows[cells[i]].terms.push_back({1, first + i});
    for (const auto& [v, row] : rows) addRow(row, 0, true);
  }

  bool canPair(const vector<Var>& xy) {
    if (exclusions_ > kMostExclusions || !columns_.canChoose(xy[0]) || !columns_.canChoose(xy[1]))
      return false;
    return columns_.blockOf(xy[0]) != columns_.blockOf(xy[1]);
  }

  // A binary constraint is its exclusions. `admits` gets a place in each variable's block.
  void addPairs(const vector<Var>& xy, auto admits) {
    const Program::Block& x = program_.blocks[columns_.blockOf(xy[0])];
    const Program::Block& y = program_.blocks[columns_.blockOf(xy[1])];
    const Value pairs = ssize(x.columns()) * ssize(y.columns());
    budget_.spend(pairs);
    exclusions_ += pairs / kStepsPerItem;  // looking is costly too
    for (const int a : x.columns())
      for (const int b : y.columns())
        if (!admits(a - x.first, b - y.first)) exclude(a, b);
  }

  // A table that is too large for columns, or has stars, still excludes the pairs that none of its
  // tuples has.
  void addProjections(const flat::Extension& p) {
    if (projectionsOf(*p.table) == 0) return;
    for (int first = 0; first < p.table->arity(); ++first)
      for (int second = first + 1; second < p.table->arity(); ++second)
        addProjection(p, first, second);
  }

  // Onto two of its columns. One pass over the table is far cheaper than a lookup for each pair.
  void addProjection(const flat::Extension& p, int first, int second) {
    const vector<Var> xy = {p.columns[first], p.columns[second]};
    if (!canPair(xy)) return;
    const Places xs(columns_.valuesOf(xy[0]));
    const Places ys(columns_.valuesOf(xy[1]));
    vector<char> listed(xs.size() * ys.size());
    for (int row = 0; row < p.table->size(); ++row) {
      const span<const int> is = xs.matching(p.table->at(row, first));
      const span<const int> js = ys.matching(p.table->at(row, second));
      budget_.spend(kStepsPerProjectedTuple + is.size() * js.size());
      if (p.table->allowed() && is.size() * js.size() == listed.size()) return;  // two stars
      for (const int i : is)
        for (const int j : js) listed[i * ys.size() + j] = 1;
    }
    exclusions_ += p.table->size() / kStepsPerItem;
    addPairs(xy,
             [&](int i, int j) { return (listed[i * ys.size() + j] != 0) == p.table->allowed(); });
  }

  void addAllDifferent(const FullPrimitive& /*primitive*/, const flat::AllDifferent& p) {
    if (!all_of(p.vars, [&](Var x) { return columns_.canChoose(x); })) return;
    std::map<Value, LinearSum> takers;
    for (const Var x : p.vars) {
      const int first = program_.blocks[columns_.blockOf(x)].first;
      for (int i = 0; i < ssize(columns_.valuesOf(x)); ++i)
        takers[columns_.valuesOf(x)[i]].terms.push_back({1, first + i});
    }
    for (const auto& [v, row] : takers) addRow(row, 1, takers.size() == p.vars.size());
  }

  void addCircuit(const FullPrimitive& /*primitive*/, const flat::Circuit& p) {
    if (!all_of(p.successors, [&](Var x) { return columns_.canChoose(x); })) return;
    vector<Program::Arc>& arcs = program_.circuits.emplace_back();
    for (int from = 0; from < ssize(p.successors); ++from) {
      const int first = program_.blocks[columns_.blockOf(p.successors[from])].first;
      const vector<Value>& successors = columns_.valuesOf(p.successors[from]);
      for (int i = 0; i < ssize(successors); ++i)
        arcs.push_back({from, narrow(successors[i]), first + i});
    }
  }

  void addClause(const FullPrimitive& /*primitive*/, const flat::Clause& clause) {
    addTests(clause.tests);
  }

  // All but one of the tests may fail. A channel's own clauses say nothing any more.
  void addTests(const vector<Test>& tests) {
    LinearSum failures;
    vector<int> falsifiers;
    std::set<int> blocks;
    for (const Test test : tests) {
      const optional<LinearSum> failure = columns_.truthOf(!test);
      if (!failure || (failure->terms.empty() && failure->constant == 0)) return;
      addTo(failures, *failure, 1);
      blocks.insert(columns_.blockOf(test.var));
      if (failure->terms.size() == 1 && failure->constant == 0)
        falsifiers.push_back(failure->terms[0].var);
    }
    if (tests.size() == 2 && falsifiers.size() == 2) exclude(falsifiers[0], falsifiers[1]);
    else if (blocks.size() > 1) addRow(failures, ssize(tests) - 1, false);
  }

  // A known result makes clauses. Any other lies between the bounds of the chosen item.
  void addElement(const FullPrimitive& /*primitive*/, const flat::Element& p) {
    const Var index = p.index;
    const Domain& result = store_.domain(p.result);
    if (!areModest(p.scope()) || !columns_.canChoose(index)) return;
    LinearSum least;
    LinearSum most;
    for (const Value i : distinct(columns_.valuesOf(index))) {
      const Var item = p.items[i];
      if (result.fixed()) addTests({{index, Op::Ne, i}, {item, Op::Eq, result.min}});
      const LinearSum chosen = *columns_.truthOf({index, Op::Eq, i});
      addTo(least, chosen, store_.domain(item).min);
      addTo(most, chosen, -store_.domain(item).max);
    }
    if (result.fixed()) return;
    addTo(least, columns_.valueOf(p.result), -1);
    addTo(most, columns_.valueOf(p.result), 1);
    addRow(least, 0, false);
    addRow(most, 0, false);
  }

  void addSum(const FullPrimitive& primitive, const flat::Linear& p) {
    if (hasRole(primitive, Role::Unposted) || boundsCost(problem_, primitive)) return;
    const auto termAt = [&](int slot, int i) {
      return p.terms[slot].coeff * columns_.valuesOf(p.terms[slot].var)[i];
    };
    const auto differ = [&](int i, int j) { return termAt(0, i) + termAt(1, j) != p.constant; };
    if (p.op != Op::Ne) addRow(sumOf(p.terms), p.constant, p.op == Op::Eq);
    else if (p.terms.size() == 2 && canPair(p.scope())) addPairs(p.scope(), differ);
  }

  // A distance is the greater of two differences. What keeps it down is not convex.
  void addArithmetic(const FullPrimitive& /*primitive*/, const flat::Arithmetic& p) {
    if ((p.op != Op::Dist && p.op != Op::Max) || !areModest(p.scope())) return;
    const Value other = p.op == Op::Dist ? -1 : 0;
    addRow(sumOf({{1, p.x}, {other, p.y}, {-1, p.result}}), 0, false);
    addRow(sumOf({{1, p.y}, {other, p.x}, {-1, p.result}}), 0, false);
  }

  // A function of one number that has been tabulated, as |x - 5| is, lies within its convex hull
  // (Andrew, 1979).
  void addHull(const FullPrimitive& primitive, const flat::Extension& p) {
    if (p.columns.size() != 2 || primitive.defines < 0 || !areModest(p.columns, kLargestFactor))
      return;
    const LinearSum x = columns_.valueOf(p.columns[0]);
    const LinearSum y = columns_.valueOf(p.columns[1]);
    if (columns_.blockOf(p.columns[0]) == columns_.blockOf(p.columns[1])) return;
    for (const Value sign : {1, -1}) {
      const vector<pair<Value, Value>> corners = lowerHullOf(*p.table, sign);
      budget_.spend(kStepsPerItem * p.table->size());
      for (size_t i = 1; i < corners.size() && corners.size() <= kMostCorners; ++i) {
        const Value dx = corners[i].first - corners[i - 1].first;
        const Value dy = corners[i].second - corners[i - 1].second;
        LinearSum form;
        addTo(form, x, sign * dy);
        addTo(form, y, -sign * dx);
        addRow(form, dy * corners[i].first - dx * corners[i].second, false);
      }
    }
  }

  void addMachine(const FullPrimitive& /*primitive*/, const flat::Cumulative& p) {
    if (problem_.objective.size() < 2 || !isMachine(problem_, p)) return;
    if (ssize(p.tasks) > kLargestFactor / 1024 || !areModest(p.scope(), kLargestFactor)) return;
    vector<Program::Job>& jobs = program_.machines.emplace_back();
    for (const auto [start, length, height] : p.tasks)
      if (store_.domain(length).min > 0)
        jobs.push_back(
            {columns_.valueOf(start), store_.domain(start).min, store_.domain(length).min});
  }

  bool areModest(const vector<Var>& vars, Value most = kLargestCoeff) const {
    return all_of(vars, [&](Var x) { return problem_.domains[x].magnitude() <= most; });
  }

  const FullProblem& problem_;
  const Definitions& definitions_;
  const Store& store_;
  Budget& budget_;
  Program program_;
  Columns columns_;
  Value exclusions_ = 0;
};

}  // namespace

double workToRelax(const FullProblem& problem) {
  Value pairs = 0;
  for (const FullPrimitive& p : problem.primitives) {
    const auto* extension = p.as<flat::Extension>();
    if (extension != nullptr && !hasRole(p, Role::Unposted))
      pairs += extension->table->size() * projectionsOf(*extension->table);
  }
  return real(kStepsPerProjectedTuple * std::min(pairs, kStepsPerItem * kMostExclusions));
}

Program relax(const FullProblem& problem, const Definitions& definitions, const Store& store,
              Budget& budget) {
  return Relaxer(problem, definitions, store, budget).run();
}

}  // namespace mini
