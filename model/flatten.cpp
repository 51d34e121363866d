// Reduces each constraint to primitives. An expression is read in one of three ways, as its place demands: as a
// linear sum, as a variable, or as a test that is true or false. Each reading falls back on the others, and
// introduces auxiliary variables as it goes (Tseitin, 1968). Small nonlinear expressions become tables instead.
#include "model/tabulate.h"

namespace mini {

static bool isConstant(const Expr& e) { return e.op == Op::Constant; }
static bool isComparison(const Expr& e) { return e.op >= Op::Lt && e.op <= Op::Ne && e.args.size() == 2; }
static bool isMembership(const Expr& e) { return e.op == Op::In && all_of(tail(e.args), isConstant); }
static bool isScaling(const Expr& e) { return e.op == Op::Mul && e.args.size() == 2 && any_of(e.args, isConstant); }
static bool isSum(const Expr& e) { return e.op == Op::Add || e.op == Op::Sub || e.op == Op::Neg || isScaling(e); }
static bool isLinear(const Expr& e) { return e.args.empty() || (isSum(e) && all_of(e.args, isLinear)); }

// True of what compares one variable with a constant, and of disjunctions of these: a clause says it best.
static bool isClausal(const Expr& e) {
  if (e.op == Op::Or || e.op == Op::Imp || e.op == Op::Not) return all_of(e.args, isClausal);
  if (!isComparison(e)) return e.args.empty();
  return e.args[0].args.empty() && e.args[1].args.empty() && any_of(e.args, isConstant);
}

struct Flattener {
  Flattener(const Instance& instance, Problem& problem) : instance_(instance), problem_(problem), tabulator_(problem) {}

  void addConstraint(int number) {
    const Constraint& c = instance_.constraints[origin_ = number];
    line_ = c.line;
    c.table ? requireTable(variables(c.expr.args), c.table) : require(c.expr);
  }

  // The cost only has to be at least the objective, so for a maximum, at least each of its operands. An objective
  // that is not wanted must still be defined.
  void addObjective(const Constraint& goal, bool wanted) {
    std::tie(origin_, line_) = pair(-1, goal.line);
    const bool worstOf = goal.expr.op == (instance_.sign() > 0 ? Op::Max : Op::Min);
    const std::span parts = worstOf ? std::span(goal.expr.args) : std::span(&goal.expr, 1);
    const vector<Sum> sums = map(parts, [&](const Expr& e) { return sum(e, instance_.sign()); });
    if (!wanted) return;
    const Range range = interval::image(Op::Max, map(sums, [&](const Sum& s) { return reach(s); }));
    instance_.limit(line_, "the range of the arithmetic", range.magnitude(), kMaxMagnitude);
    problem_.cost = fresh({range.lo, range.hi});
    for (const Sum& s : sums) emit(plus(s, {-1, problem_.cost}), Op::Le);
    if (!worstOf) std::tie(problem_.objective, problem_.offset) = pair(merged(sums[0].terms), sums[0].constant);
  }

 private:
  struct Sum {
    vector<Term> terms;
    Value constant;
  };
  using Vars = vector<int>;
  static constexpr int kFresh = -1;

  const IntSet& domain(int x) const { return problem_.domains[x]; }
  int constant(Value v) { return constants_.contains(v) ? constants_[v] : constants_[v] = fresh({v, v}); }

  int fresh(const IntSet& values) {
    problem_.domains.push_back(values.size() == 0 ? IntSet(0, 0) : values);  // its definition will fail
    return static_cast<int>(problem_.domains.size()) - 1;
  }

  void emit(Primitive primitive) {
    problem_.poll();
    problem_.primitives.emplace_back(std::move(primitive)).origin = origin_;
  }
  void emit(const Sum& sum, Op op) { emit(Primitive::linear(sum.terms, op, -sum.constant)); }  // sum op 0
  void clause(vector<Test> tests) { emit({.kind = Primitive::kClause, .tests = std::move(tests)}); }

  void require(const Expr& e) {
    if (e.op == Op::And) {
      for (const Expr& conjunct : e.args) require(conjunct);
    } else if (e.op == Op::Ne && e.args.size() > 2) {
      emit({.kind = Primitive::kAllDifferent, .vars = variables(e.args)});
    } else if (const Expr& in = e.op == Op::Not ? e.args[0] : e; isMembership(in)) {
      const IntSet members(map(tail(in.args), &Expr::value));
      problem_.restrict(variable(in.args[0]), e.op == Op::In ? members : ~members, origin_);
    } else if (isComparison(e)) {
      requireComparison(e);
    } else if (isClausal(e) || !requireTabulated(e)) {
      clause(disjuncts(e));
    }
  }

  bool requireTabulated(const Expr& e) {
    const shared_ptr<const Table> table = tabulator_.tabulate(e, false);
    if (table) requireTable(tabulator_.scope, table);
    return table != nullptr;
  }

  void requireComparison(const Expr& e) {
    for (const int side : {0, 1}) {  // x = f(...) needs no auxiliary for the result
      const Expr &result = e.args[side], &f = e.args[1 - side];
      const bool names = result.op == Op::Variable || (isConstant(result) && f.op == Op::At);
      if (e.op == Op::Eq && names && !f.args.empty() && !isSum(f)) return void(variable(f, variable(result)));
    }
    const bool linear = all_of(e.args, isLinear);
    if (!linear && requireTabulated(e)) return;
    const Primitive p = compare(e);
    // NotEqual reads all its terms at each call, so a long one is a sum and a test on its total.
    if (p.op == Op::Ne && p.vars.size() > 100) return clause({{total({p.terms()}, kFresh), Op::Ne, p.constant}});
    const bool mapsValues = p.op == Op::Eq && p.vars.size() == 2 && !(p.isDifference() && p.constant == 0);
    if (!linear || !mapsValues || !requireTabulated(e)) emit(p);  // bounds alone would not carry holes across
  }

  void requireTable(const Vars& scope, const shared_ptr<const Table>& table) {
    for (int i = 0; i < table->arity && table->allowed; ++i) {
      const bool pays = scope.size() == 1 || domain(scope[i]).size() > 256;
      if (pays && !column(table, i).contains(Table::kStar)) problem_.restrict(scope[i], column(table, i), origin_);
    }
    if (all_of(scope, [&](int x) { return domain(x).size() <= kMaxTableDomain; }))
      return emit({.kind = Primitive::kTable, .vars = scope, .table = table});
    const auto misses = map(iota(table->size()), [&](int row) { return mismatches(*table, row, scope); });
    if (table->allowed) clause(map(misses, [&](const vector<Test>& miss) { return !any(miss); }));
    else ranges::for_each(misses, [&](const vector<Test>& miss) { clause(miss); });
  }

  const IntSet& column(const shared_ptr<const Table>& table, int i) {
    if (columns_.contains({table, i})) return columns_.at({table, i});
    const IntSet values(map(iota(table->size()), [&](int row) { return table->at(row, i); }));
    return columns_.insert({{table, i}, values}).first->second;
  }

  // Reading an expression as a sum.

  Value checked(__int128 v) const {
    instance_.limit(line_, "the total of the terms' magnitudes", v, 2 * kMaxMagnitude);
    return static_cast<Value>(v);
  }

  static Sum plus(const Sum& sum, Term term) { return {appended(sum.terms, term), sum.constant}; }

  // Adds coeff * e to `total`.
  Sum sum(const Expr& e, __int128 coeff, Sum total = {}) {
    if (isConstant(e)) total.constant = checked(total.constant + coeff * e.value);
    else if (!isSum(e)) total.terms.push_back({checked(coeff), variable(e)});
    else if (const int k = isConstant(e.args[0]) ? 0 : 1; isScaling(e))
      return sum(e.args[1 - k], checked(coeff * e.args[k].value), std::move(total));
    for (size_t i = 0; isSum(e) && i < e.args.size(); ++i)
      total = sum(e.args[i], e.op != Op::Add && i + 1 == e.args.size() ? -coeff : coeff, std::move(total));
    return total;
  }

  // The range of a sum. It also makes sure that no propagator can overflow on it.
  Range reach(const Sum& sum) const {
    Value magnitude = std::abs(sum.constant);
    Range range = {sum.constant, sum.constant};
    for (const auto [coeff, x] : sum.terms) {
      magnitude = checked(magnitude + __int128{std::abs(coeff)} * std::max<Value>(domain(x).magnitude(), 1));
      const auto [lo, hi] = std::minmax({coeff * domain(x).min(), coeff * domain(x).max()});
      range = {range.lo + lo, range.hi + hi};
    }
    return range;
  }

  Primitive compare(const Expr& e) {
    const int sign = e.op == Op::Ge || e.op == Op::Gt ? -1 : 1;
    const Sum gap = sum(e.args[1], -sign, sum(e.args[0], sign, {{}, e.op == Op::Lt || e.op == Op::Gt ? 1 : 0}));
    reach(gap);
    return Primitive::linear(gap.terms, e.op == Op::Eq || e.op == Op::Ne ? e.op : Op::Le, -gap.constant);
  }

  // Reading an expression as a variable: `result`, or else a new one, is made equal to it.

  Vars variables(const vector<Expr>& list) { return map(list, std::bind_front(&Flattener::operand, this)); }
  int operand(const Expr& e) { return variable(e); }

  int variable(const Expr& e, int result = kFresh) {
    if (e.args.empty()) return isConstant(e) ? constant(e.value) : static_cast<int>(e.value);
    const auto isNarrow = [&](auto& x) { return x.op == Op::Variable && domain(operand(x)).magnitude() < 128; };
    const bool isShortDistance = e.op == Op::Dist && all_of(e.args, isNarrow);
    const bool dedicated = isLinear(e) || isClausal(e) || e.op == Op::At || isShortDistance;
    if (const auto table = dedicated ? nullptr : tabulator_.tabulate(e, true)) {
      if (result == kFresh) result = fresh(column(table, table->arity - 1));
      requireTable(appended(tabulator_.scope, result), table);
      return result;
    }
    if (e.op >= Op::Lt) return indicator(test(e), result);
    if (isSum(e) || e.op == Op::NValues) return total(isSum(e) ? sum(e, 1) : countValues(variables(e.args)), result);
    if (e.op == Op::Abs) return function(Op::Dist, {variable(e.args[0]), constant(0)}, result);
    if (e.op == Op::Sqr) return function(Op::Pow, {variable(e.args[0]), constant(2)}, result);
    if (e.op != Op::If) return function(e.op, variables(e.args), result);
    return function(Op::At, {indicator(test(e.args[0])), variable(e.args[2]), variable(e.args[1])}, result);
  }

  int total(const Sum& sum, int result) {
    const Range range = reach(sum);
    if (result == kFresh) result = fresh({range.lo, range.hi});
    reach(plus(sum, {-1, result}));
    emit(plus(sum, {-1, result}), Op::Eq);
    return result;
  }

  int function(Op op, Vars vars, int result = kFresh) {
    if (op == Op::Mul && vars.size() == 1) vars.push_back(constant(1));
    for (; op == Op::Mul && vars.size() > 2; vars.erase(vars.begin())) vars[1] = function(op, {vars[0], vars[1]});
    if (op == Op::At) problem_.restrict(vars[0], {0, ssize(vars) - 2}, origin_);
    const Range range = interval::image(op, map(vars, [&](int x) { return domain(x).hull(); }));
    instance_.limit(line_, "the range of the arithmetic", range.magnitude(), kMaxMagnitude);
    if (result == kFresh) result = fresh({range.lo, range.hi});
    const auto isCell = [&](int x) { return domain(x).size() == 1 && std::abs(domain(x).min()) <= kMaxValue; };
    if (op == Op::Min || op == Op::Max) extremum(op == Op::Max, vars, result);
    else if (op == Op::At && all_of(tail(vars), isCell)) lookUp(vars, result);
    else emit({.kind = Primitive::kFunction, .op = op, .vars = appended(vars, result)});
    return result;
  }

  // A maximum is at least each operand, and at most one of them.
  void extremum(bool isMax, const Vars& vars, int result) {
    for (const int x : vars) require(Expr::of(isMax ? Op::Ge : Op::Le, variableNumber(result), variableNumber(x)));
    clause(map(vars, [&](int x) { return relate(isMax ? Op::Le : Op::Ge, result, x); }));
  }

  // At over constants is the table of the pairs (i, item i).
  void lookUp(const Vars& vars, int result) {
    shared_ptr<Table>& table = lookups_[{vars.begin() + 1, vars.end()}];
    if (!table) table = std::make_shared<Table>(2, true);
    for (Value i = table->size(); i + 1 < ssize(vars); ++i) table->add(std::array{i, domain(vars[i + 1]).min()});
    requireTable({vars[0], result}, table);
  }

  // Counts the values that some variable takes or, if those are many, the variables that are first to take theirs.
  Sum countValues(const Vars& vars) {
    const IntSet values = problem_.valuesOf(vars);
    const auto isTaken = [&](Value v) { return any(map(vars, [&](int x) { return Test{x, Op::Eq, v}; })); };
    const auto isFirst = [&](const int& x) { return !isAmong(x, std::span(vars.data(), &x)); };
    const auto counted = values.size() <= ssize(vars) + 1000 ? map(values.values(), isTaken) : map(vars, isFirst);
    return {map(counted, [&](Test condition) { return Term{1, indicator(condition)}; })};
  }

  // Reading an expression as a test.

  int indicator(Test condition, int result = kFresh) {
    const auto [x, op, v] = condition;
    if (result == kFresh && op == Op::Eq && v == 1 && domain(x).hull() == Range{0, 1}) return x;
    if (result == kFresh) result = fresh({0, 1});
    problem_.restrict(result, {0, 1}, origin_);
    clause({!condition, {result, Op::Eq, 1}});
    clause({condition, {result, Op::Eq, 0}});
    return result;
  }

  Test all(const vector<Test>& parts) { return !any(map(parts, &Test::operator!)); }
  Test any(const vector<Test>& options) {
    if (options.size() == 1) return options[0];
    const Test result = {fresh({0, 1}), Op::Eq, 1};
    for (const Test option : options) clause({!option, result});
    clause(appended(options, !result));
    return result;
  }

  vector<Test> tests(const vector<Expr>& list) { return map(list, std::bind_front(&Flattener::test, this)); }
  vector<Test> disjuncts(const Expr& e) {
    if (e.op == Op::Imp) return {!test(e.args[0]), test(e.args[1])};
    return e.op == Op::Or ? tests(e.args) : vector{test(e)};
  }

  Test test(const Expr& e) {
    if (e.op < Op::Lt) return {variable(e), Op::Eq, 1};
    if (e.op == Op::Not) return !test(e.args[0]);
    if (e.op == Op::Or || e.op == Op::Imp) return any(disjuncts(e));
    if (e.op > Op::In) return connect(e.op, tests(e.args));
    if (!isComparison(e)) return chain(e.op, variables(e.args));
    if (!isClausal(e) && tabulator_.tabulate(e, true)) return {variable(e), Op::Eq, 1};
    const Primitive p = compare(e);
    if (const optional<Test> simple = p.asTest()) return *simple;
    if (p.op == Op::Le) return !isPositive({p.terms(), -p.constant});
    const Test equal = all({!isPositive({p.terms(), -p.constant}), isPositive({p.terms(), 1 - p.constant})});
    return p.op == Op::Eq ? equal : !equal;
  }

  // With a large enough coefficient, a 0/1 term switches an inequality off, and bounds propagation loses nothing.
  Test isPositive(const Sum& sum) {
    const auto [lo, hi] = reach(sum);
    if (lo > 0 || hi <= 0) return {constant(1), Op::Eq, lo > 0 ? 1 : 0};
    const int flag = fresh({0, 1});
    emit(plus(sum, {-hi, flag}), Op::Le);
    emit(plus({map(sum.terms, &Term::negated), lo - sum.constant}, {1 - lo, flag}), Op::Le);
    return {flag, Op::Eq, 1};
  }

  // And, iff and xor.
  Test connect(Op op, const vector<Test>& parts) {
    if (op != Op::Xor) return op == Op::And ? all(parts) : any({all(parts), !any(parts)});
    const auto differ = [&](Test a, Test b) { return all({any({a, b}), any({!a, !b})}); };
    return std::accumulate(parts.begin() + 1, parts.end(), parts[0], differ);
  }

  Test relate(Op op, int x, int y) {
    return test(Expr::of(op, variableNumber(x), domain(y).size() == 1 ? domain(y).min() : variableNumber(y)));
  }

  Test isAmong(int x, std::span<const int> vars) {
    return any(map(vars, [&](int y) { return relate(Op::Eq, x, y); }));
  }

  // Membership, and comparisons of more than two operands.
  Test chain(Op op, const Vars& vars) {
    if (op == Op::In) return isAmong(vars[0], tail(vars));
    vector<Test> parts;
    for (int j = 1; j < ssize(vars); ++j)
      for (int i = op == Op::Ne ? 0 : j - 1; i < j; ++i) parts.push_back(relate(op, vars[i], vars[j]));
    return all(parts);
  }

  const Instance& instance_;
  Problem& problem_;
  Tabulator tabulator_;
  int origin_ = -1, line_ = 0;
  std::map<Value, int> constants_;
  std::map<pair<shared_ptr<const Table>, int>, IntSet> columns_;
  std::map<Vars, shared_ptr<Table>> lookups_;
};

Problem flatten(const Instance& instance, const vector<int>& constraints, bool optimize, std::function<void()> poll) {
  Problem problem = {.domains = map(instance.variables, &Instance::Variable::domain), .poll = std::move(poll)};
  problem.aliases = map(iota(instance.variables.size()));
  Flattener flattener(instance, problem);
  for (const int constraint : constraints) flattener.addConstraint(constraint);
  if (instance.objective) flattener.addObjective(*instance.objective, optimize);
  return problem;
}

}  // namespace mini
