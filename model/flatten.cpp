// Reduces each constraint to primitives. An expression is read in one of three ways, as its place demands: as a
// linear sum, as a variable, or as a test that is true or false. Each reading falls back on the others, and
// introduces auxiliary variables as it goes (Tseitin, 1968). Small nonlinear expressions become tables instead.
#include "model/tabulate.h"

namespace mini {
namespace {

constexpr Value kMaxTableDomain = 1 << 20;

struct Sum {
  std::vector<Term> terms;
  Value constant = 0;
};

bool isComparison(const Expr& e) { return e.op >= Op::Lt && e.op <= Op::Ne && e.args.size() == 2; }

bool isMembership(const Expr& e) {
  return e.op == Op::In &&
         std::all_of(e.args.begin() + 1, e.args.end(), [](const Expr& m) { return m.op == Op::Constant; });
}

bool isLinear(const Expr& e) {
  if (e.op == Op::Mul && (e.args.size() != 2 || (e.args[0].op != Op::Constant && e.args[1].op != Op::Constant)))
    return false;
  return (e.args.empty() || e.op == Op::Add || e.op == Op::Sub || e.op == Op::Neg || e.op == Op::Mul) &&
         std::ranges::all_of(e.args, isLinear);
}

// True of what compares one variable with a constant, and of disjunctions of these: a clause says it best.
bool isClausal(const Expr& e) {
  if (e.op == Op::Or || e.op == Op::Imp || e.op == Op::Not) return std::ranges::all_of(e.args, isClausal);
  if (!isComparison(e)) return e.args.empty();
  return e.args[0].args.empty() && e.args[1].args.empty() &&
         (e.args[0].op == Op::Constant || e.args[1].op == Op::Constant);
}

class Flattener {
 public:
  Flattener(const Instance& instance, Problem& problem) : instance_(instance), problem_(problem), tabulator_(problem) {}

  void addConstraint(int number) {
    const Constraint& c = instance_.constraints[number];
    origin_ = number;
    line_ = c.line;
    c.table ? requireTable(variables(c.expr.args), c.table) : require(c.expr);
  }

  void addObjective(const Instance::Objective& objective) {
    origin_ = -1;
    line_ = objective.line;
    Sum sum;
    addTo(sum, objective.maximize ? -1 : 1, objective.expr);
    if (reach(sum).magnitude() > kMaxMagnitude) instance_.failRange(line_);
    problem_.objective = sum.terms;
    problem_.offset = sum.constant;
  }

 private:
  const IntSet& domain(int x) const { return problem_.domains[x]; }

  int fresh(const IntSet& values) {
    problem_.domains.push_back(values.empty() ? IntSet(0, 0) : values);  // its definition will fail
    return static_cast<int>(problem_.domains.size()) - 1;
  }

  int constant(Value v) {
    if (!constants_.contains(v)) constants_[v] = fresh({v, v});
    return constants_[v];
  }

  void emit(Primitive primitive) {
    problem_.poll();
    primitive.origin = origin_;
    problem_.primitives.push_back(std::move(primitive));
  }

  void clause(std::vector<Test> tests) { emit({.kind = Primitive::kClause, .tests = std::move(tests)}); }

  void restrict(int x, const IntSet& values) { problem_.restrict(x, values, origin_); }

  void require(const Expr& e) {
    if (e.op == Op::And) {
      for (const Expr& conjunct : e.args) require(conjunct);
    } else if (e.op == Op::Ne && e.args.size() > 2) {
      emit({.kind = Primitive::kAllDifferent, .vars = variables(e.args)});
    } else if (const Expr& in = e.op == Op::Not ? e.args[0] : e; isMembership(in)) {
      std::vector<Value> members;
      for (const Expr& member : std::span(in.args).subspan(1)) members.push_back(member.value);
      restrict(variable(in.args[0]), e.op == Op::In ? IntSet::of(members) : ~IntSet::of(members));
    } else if (isComparison(e)) {
      requireComparison(e);
    } else if (isClausal(e) || !requireTabulated(e)) {
      clause(e.op == Op::Or    ? tests(e.args)
             : e.op == Op::Imp ? std::vector{!test(e.args[0]), test(e.args[1])}
                               : std::vector{test(e)});
    }
  }

  bool requireTabulated(const Expr& e) {
    const std::optional<Primitive> table = tabulator_.tabulate(e, false);
    if (table) requireTable(table->vars, table->table);
    return table.has_value();
  }

  void requireComparison(const Expr& e) {
    for (const int side : {0, 1}) {  // x = f(...) needs no auxiliary for the result
      const Expr &result = e.args[side], &function = e.args[1 - side];
      const bool isSum = isLinear(function) || function.op == Op::Add || function.op == Op::Sub;
      if (e.op != Op::Eq || !result.args.empty() || isSum) continue;
      if (result.op == Op::Constant && function.op != Op::At) continue;
      define(function, variable(result));
      return;
    }
    if (!std::ranges::all_of(e.args, isLinear) && requireTabulated(e)) return;
    const auto [sum, op] = compare(e);
    const bool mapsValues = op == Op::Eq && sum.terms.size() == 2 && (sum.constant != 0 || sum.terms[0].coeff != -sum.terms[1].coeff);
    if (mapsValues && std::ranges::all_of(e.args, isLinear) && requireTabulated(e)) return;  // bounds would miss holes
    emit(linear(sum.terms, op, -sum.constant, origin_));
  }

  void requireTable(const std::vector<int>& scope, const std::shared_ptr<const Table>& table) {
    for (int i = 0; i < table->arity(); ++i) {
      if (scope.size() > 1 && (!table->allowed() || domain(scope[i]).size() <= 256)) continue;
      const IntSet& values = column(table, i);
      if (!values.contains(Table::kStar)) restrict(scope[i], table->allowed() ? values : ~values);
      if (scope.size() == 1 && !values.contains(Table::kStar)) return;
    }
    if (std::ranges::all_of(scope, [&](int x) { return domain(x).size() <= kMaxTableDomain; })) {
      return emit({.kind = Primitive::kTable, .vars = scope, .table = table});
    }
    std::vector<Test> matches;
    for (int row = 0; row < table->size(); ++row) {
      table->allowed() ? matches.push_back(!any(mismatches(*table, row, scope))) : clause(mismatches(*table, row, scope));
    }
    if (table->allowed()) clause(matches);
  }

  const IntSet& column(const std::shared_ptr<const Table>& table, int i) {
    const auto key = std::pair(table, i);
    if (const auto known = columns_.find(key); known != columns_.end()) return known->second;
    std::vector<Value> values(table->size());
    for (int row = 0; row < table->size(); ++row) values[row] = table->at(row, i);
    return columns_.emplace(key, IntSet::of(values)).first->second;
  }

  // Reading an expression as a sum.

  Value checked(__int128 v) const {
    if (v < -2 * kMaxMagnitude || v > 2 * kMaxMagnitude) instance_.failRange(line_);
    return static_cast<Value>(v);
  }

  void addTo(Sum& sum, __int128 coeff, const Expr& e) {
    if (e.op == Op::Constant) {
      sum.constant = checked(sum.constant + coeff * e.value);
    } else if (e.op == Op::Add || e.op == Op::Sub || e.op == Op::Neg) {
      for (const Expr& arg : e.args) addTo(sum, e.op != Op::Add && &arg == &e.args.back() ? -coeff : coeff, arg);
    } else if (e.op == Op::Mul && e.args.size() == 2 &&
               (e.args[0].op == Op::Constant || e.args[1].op == Op::Constant)) {
      const int factor = e.args[0].op == Op::Constant ? 0 : 1;
      addTo(sum, checked(coeff * e.args[factor].value), e.args[1 - factor]);
    } else {
      sum.terms.push_back({checked(coeff), variable(e)});
    }
  }

  // The range of a sum. It also makes sure that no propagator can overflow on it.
  Range reach(Sum& sum) const {
    Value magnitude = std::abs(sum.constant);
    Range range = {sum.constant, sum.constant};
    for (const auto [coeff, x] : sum.terms) {
      magnitude = checked(magnitude + __int128{std::abs(coeff)} * std::max<Value>(domain(x).hull().magnitude(), 1));
      range.lo += coeff * (coeff > 0 ? domain(x).min() : domain(x).max());
      range.hi += coeff * (coeff > 0 ? domain(x).max() : domain(x).min());
    }
    mergeTerms(sum.terms);
    return range;
  }

  // A comparison as "sum op 0", where op is Le, Eq or Ne.
  std::pair<Sum, Op> compare(const Expr& e) {
    const int sign = e.op == Op::Ge || e.op == Op::Gt ? -1 : 1;
    Sum sum = {{}, e.op == Op::Lt || e.op == Op::Gt ? 1 : 0};
    addTo(sum, sign, e.args[0]);
    addTo(sum, -sign, e.args[1]);
    reach(sum);
    return {sum, e.op == Op::Eq || e.op == Op::Ne ? e.op : Op::Le};
  }

  // Reading an expression as a variable.

  int variable(const Expr& e) {
    if (e.args.empty()) return e.op == Op::Variable ? static_cast<int>(e.value) : constant(e.value);
    return define(e, std::nullopt);
  }

  std::vector<int> variables(std::span<const Expr> list) {
    std::vector<int> vars;
    for (const Expr& e : list) vars.push_back(variable(e));
    return vars;
  }

  // Makes `result`, or else a new variable, equal to the expression.
  int define(const Expr& e, std::optional<int> result) {
    const auto isNarrow = [&](const Expr& x) {
      return x.op == Op::Variable && domain(variable(x)).hull().magnitude() < 128;
    };
    const bool dedicated =
        isLinear(e) || isClausal(e) || e.op == Op::At || (e.op == Op::Dist && std::ranges::all_of(e.args, isNarrow));
    if (std::optional<Primitive> table = dedicated ? std::nullopt : tabulator_.tabulate(e, true)) {
      table->vars.push_back(result ? *result : fresh(column(table->table, table->table->arity() - 1)));
      requireTable(table->vars, table->table);
      return table->vars.back();
    }
    if (isPredicate(e.op)) return indicator(test(e), result);
    switch (e.op) {
      case Op::Abs: return function(Op::Dist, {variable(e.args[0]), constant(0)}, result);
      case Op::Sqr: return function(Op::Pow, {variable(e.args[0]), constant(2)}, result);
      case Op::If:
        return function(Op::At, {indicator(test(e.args[0])), variable(e.args[2]), variable(e.args[1])}, result);
      case Op::NValues: return define(countValues(variables(e.args)), result);
      case Op::Add:
      case Op::Sub:
      case Op::Neg: return defineSum(e, result);
      case Op::Mul: return isLinear(e) ? defineSum(e, result) : product(variables(e.args), result);
      default: return function(e.op, variables(e.args), result);
    }
  }

  int defineSum(const Expr& e, std::optional<int> result) {
    Sum sum;
    addTo(sum, 1, e);
    const Range range = reach(sum);
    const int x = result ? *result : fresh({range.lo, range.hi});
    sum.terms.push_back({-1, x});
    reach(sum);
    emit(linear(sum.terms, Op::Eq, -sum.constant, origin_));
    return x;
  }

  int product(const std::vector<int>& factors, std::optional<int> result) {
    int x = factors.size() == 1 ? constant(1) : factors[0];
    for (std::size_t i = 1; i + 1 < factors.size(); ++i) x = function(Op::Mul, {x, factors[i]}, std::nullopt);
    return function(Op::Mul, {x, factors.back()}, result);
  }

  int function(Op op, std::vector<int> vars, std::optional<int> result) {
    if (op == Op::At) restrict(vars[0], {0, std::ssize(vars) - 2});
    std::vector<Range> operands;
    for (const int x : vars) operands.push_back(domain(x).hull());
    const Range range = image(op, operands);
    if (range.magnitude() > kMaxMagnitude) instance_.failRange(line_);
    const int x = result ? *result : fresh({range.lo, range.hi});
    const auto isCell = [&](int item) {
      return domain(item).size() == 1 && domain(item).hull().magnitude() <= kMaxValue;
    };
    if (op == Op::At && std::all_of(vars.begin() + 1, vars.end(), isCell)) {
      requireTable({vars[0], x}, lookup({vars.begin() + 1, vars.end()}));
    } else {
      vars.push_back(x);
      emit({.kind = Primitive::kFunction, .op = op, .vars = vars});
    }
    return x;
  }

  // The table of the pairs (i, value of the fixed item i).
  std::shared_ptr<const Table> lookup(const std::vector<int>& items) {
    std::shared_ptr<Table>& table = lookups_[items];
    if (table) return table;
    table = std::make_shared<Table>(2, true);
    for (Value i = 0; i < std::ssize(items); ++i) table->add(std::vector{i, domain(items[i]).min()});
    return table;
  }

  // Counts the values that some variable takes or, if those are many, the variables that are first to take theirs.
  Expr countValues(const std::vector<int>& vars) {
    const IntSet values = valuesOf(problem_, vars);
    Expr count(Op::Add, {});
    if (values.size() <= std::max<Value>(std::ssize(vars), 1000)) {
      for (const Value v : values.values()) {
        std::vector<Test> takers;
        for (const int x : vars) takers.push_back({x, Op::Eq, v});
        count.args.push_back(variableNumber(indicator(any(takers))));
      }
      return count;
    }
    for (std::size_t i = 0; i < vars.size(); ++i) {
      std::vector<Test> repeats;
      for (std::size_t j = 0; j < i; ++j) repeats.push_back(test(variableNumber(vars[i]) == variableNumber(vars[j])));
      count.args.push_back(variableNumber(indicator(!any(repeats))));
    }
    return count;
  }

  // Reading an expression as a test.

  int indicator(Test condition, std::optional<int> result = std::nullopt) {
    const bool isBit = domain(condition.var).hull() == Range{0, 1} && condition.holdsFor(1) && !condition.holdsFor(0);
    if (isBit && !result) return condition.var;
    const int x = result ? *result : fresh({0, 1});
    restrict(x, {0, 1});
    clause({!condition, {x, Op::Eq, 1}});
    clause({condition, {x, Op::Eq, 0}});
    return x;
  }

  Test any(std::vector<Test> options) {
    if (options.size() == 1) return options[0];
    const Test result = {fresh({0, 1}), Op::Eq, 1};
    for (const Test option : options) clause({!option, result});
    options.push_back(!result);
    clause(options);
    return result;
  }

  Test all(std::vector<Test> parts) {
    for (Test& part : parts) part = !part;
    return !any(parts);
  }

  std::vector<Test> tests(const std::vector<Expr>& list) {
    std::vector<Test> result;
    for (const Expr& e : list) result.push_back(test(e));
    return result;
  }

  Test test(const Expr& e) {
    if (e.op == Op::Not) return !test(e.args[0]);
    if (e.op == Op::And) return all(tests(e.args));
    if (e.op == Op::Or) return any(tests(e.args));
    if (e.op == Op::Imp) return any({!test(e.args[0]), test(e.args[1])});
    if (e.op == Op::Xor || e.op == Op::Iff) return parityOrAgreement(e.op, tests(e.args));
    if (!isPredicate(e.op)) return {variable(e), Op::Eq, 1};
    if (!isComparison(e)) return chain(e.op, variables(e.args));
    if (!isClausal(e) && tabulator_.tabulate(e, true)) return {define(e, std::nullopt), Op::Eq, 1};
    auto [sum, op] = compare(e);
    if (sum.terms.size() == 1 && std::abs(sum.terms[0].coeff) == 1) {
      const auto [coeff, x] = sum.terms[0];
      return {x, op == Op::Le && coeff < 0 ? Op::Ge : op, -sum.constant * coeff};
    }
    const Test atMostZero = isAtMost(sum, 0);
    if (op == Op::Le) return atMostZero;
    const Test zero = all({atMostZero, !isAtMost(sum, -1)});
    return op == Op::Eq ? zero : !zero;
  }

  // With a large enough coefficient, a 0/1 term switches an inequality off, and bounds propagation loses nothing.
  Test isAtMost(Sum sum, Value limit) {
    const Range range = reach(sum);
    if (range.hi <= limit || range.lo > limit) return {constant(1), Op::Eq, range.hi <= limit ? 1 : 0};
    const int flag = fresh({0, 1});
    sum.terms.push_back({range.hi - limit, flag});
    emit(linear(sum.terms, Op::Le, range.hi - sum.constant, origin_));
    for (Term& term : sum.terms) term.coeff = -term.coeff;
    sum.terms.back().coeff = range.lo - limit - 1;
    emit(linear(sum.terms, Op::Le, sum.constant - limit - 1, origin_));
    return {flag, Op::Eq, 1};
  }

  Test parityOrAgreement(Op op, const std::vector<Test>& parts) {
    if (op == Op::Iff) return any({all(parts), !any(parts)});
    Test odd = parts[0];
    for (const Test part : std::span(parts).subspan(1)) odd = all({any({odd, part}), any({!odd, !part})});
    return odd;
  }

  // Membership, and comparisons of more than two operands.
  Test chain(Op op, const std::vector<int>& vars) {
    const auto operand = [&](int i) {
      return domain(vars[i]).size() == 1 ? domain(vars[i]).min() : variableNumber(vars[i]);
    };
    std::vector<Test> parts;
    for (int j = 1; j < std::ssize(vars); ++j) {
      if (op == Op::In) parts.push_back(test(operand(0) == operand(j)));
      for (int i = op == Op::Ne ? 0 : j - 1; op != Op::In && i < j; ++i)
        parts.push_back(test(apply(op, operand(i), operand(j))));
    }
    return op == Op::In ? any(parts) : all(parts);
  }

  const Instance& instance_;
  Problem& problem_;
  Tabulator tabulator_;
  int origin_ = -1, line_ = 0;
  std::map<Value, int> constants_;
  std::map<std::pair<std::shared_ptr<const Table>, int>, IntSet> columns_;
  std::map<std::vector<int>, std::shared_ptr<Table>> lookups_;
};

}  // namespace

Problem flatten(const Instance& instance, const std::vector<int>& constraints, bool optimize,
                std::function<void()> poll) {
  Problem problem;
  problem.poll = std::move(poll);
  for (const Instance::Variable& variable : instance.variables) {
    problem.aliases.push_back(static_cast<int>(problem.domains.size()));
    problem.domains.push_back(variable.domain);
  }
  Flattener flattener(instance, problem);
  for (const int constraint : constraints) flattener.addConstraint(constraint);
  if (instance.objective) flattener.addObjective(*instance.objective);  // it must be defined, even if it is not wanted
  if (!optimize) problem.objective.clear();
  return problem;
}

}  // namespace mini
