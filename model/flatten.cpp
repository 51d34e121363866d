#include "model/flatten.h"

#include "model/translator.h"

namespace mini {
namespace {

constexpr size_t kLongestDisequation = 100;    // NotEqual reads all its terms at each call
constexpr Value kLargestLowering = 2'000'000;  // terms; each takes some hundred bytes

// Chooses the primitives for what must hold. What lies within an expression is the translator's.
class Flattener : public Lowering {
 public:
  Flattener(const Instance& instance, Problem& problem)
      : instance_(instance), problem_(problem), builder_(problem), translator_(problem, builder_) {}

  void addConstraint(int number) {
    const Constraint& c = instance_.constraints()[number];
    builder_.setOrigin(number, instance_.at(c.line));
    if (c.custom) requireCustom(c.custom);
    else if (c.table) requireTable(c.columns, c.table);
    else require(c.expr);
  }

  // An objective that is not wanted must still be defined.
  void addObjective(const Objective& goal, bool wanted) {
    builder_.setOrigin(-1, instance_.at(goal.line));
    const bool isWorstOf = goal.expr.op == (goal.maximize ? Op::Min : Op::Max);
    const span parts = isWorstOf ? span(goal.expr.args) : span(&goal.expr, 1);
    vector<LinearSum> sums(parts.size());
    for (size_t i = 0; i < parts.size(); ++i)
      translator_.addTo(sums[i], instance_.sign(), parts[i]);
    if (!wanted) return;
    const Range range = builder_.reachOfGreatest(sums);
    builder_.where().limit("the range of the arithmetic", range.magnitude(), kMaxMagnitude);
    for (const LinearSum& sum : sums) problem_.costs.push_back({merged(sum.terms), sum.constant});
    if (sums.size() > 1) return;
    problem_.objective = problem_.costs[0].terms;
    problem_.offset = problem_.costs[0].constant;
  }

  void require(const Expr& e) override {
    if (e.op == Op::And) {
      for (const Expr& conjunct : e.args) require(conjunct);
    } else if (e.op == Op::Ne && e.args.size() > 2) {
      builder_.emit({flat::AllDifferent{translator_.variables(e.args)}});
    } else if (isMembership(e)) {
      builder_.restrict(translator_.variable(e.args[0]), membersOf(e));
    } else if (e.op == Op::Not && isMembership(e.args[0])) {
      builder_.restrict(translator_.variable(e.args[0].args[0]), ~membersOf(e.args[0]));
    } else if (isComparison(e)) {
      requireComparison(e);
    } else if (isClausal(e) || !translator_.requireTabulated(e)) {
      builder_.clause(translator_.disjuncts(e));
    }
  }

  void requireTable(const vector<Expr>& scope, const shared_ptr<const Table>& table) override {
    builder_.table(translator_.variables(scope), table);
  }

  Expr auxiliary(const IntSet& domain) override {
    if (domain.size() == 0) builder_.clause({});
    return variableNumber(builder_.fresh(domain));
  }

  Expr named(const Expr& e) override {
    return isLeaf(e) ? e : variableNumber(translator_.variable(e));
  }

  Expr literal(const Expr& predicate) override { return translator_.test(predicate).expression(); }

  IntSet domainOf(const Expr& leaf) const override {
    return isConstant(leaf) ? IntSet(leaf.value, leaf.value) : problem_.domains.at(leaf.value);
  }

  void reserve(Int128 size) const override {
    builder_.where().limit("the size of the lowering", size, kLargestLowering);
  }

  int numberOf(const Expr& e) override { return translator_.variable(e); }
  void emit(Primitive primitive) override { builder_.emit(std::move(primitive)); }

 private:
  static IntSet membersOf(const Expr& in) { return IntSet(mapped(tail(in.args), &Expr::value)); }

  void requireCustom(const shared_ptr<const CustomConstraint>& custom) {
    if (custom->lower) custom->lower(*this);
    if (custom->post) builder_.emit({flat::Custom{translator_.variables(custom->scope), custom}});
  }

  // x = f(...) needs no auxiliary variable for the result.
  bool requireDefinition(const Expr& result, const Expr& f) {
    const bool names = isVariable(result) || (isConstant(result) && f.op == Op::At);
    if (!names || isLeaf(f) || isSum(f)) return false;
    translator_.variable(f, translator_.variable(result));
    return true;
  }

  void requireComparison(const Expr& e) {
    if (e.op == Op::Eq && requireDefinition(e.args[0], e.args[1])) return;
    if (e.op == Op::Eq && requireDefinition(e.args[1], e.args[0])) return;
    const bool linear = all_of(e.args, isLinear);
    if (!linear && translator_.requireTabulated(e)) return;
    flat::Linear p = translator_.compare(e);
    if (p.op == Op::Ne && p.terms.size() > kLongestDisequation) {
      builder_.clause({{builder_.total({p.terms}), Op::Ne, p.constant}});
      return;
    }
    // In y = 2x + 1, bounds alone would not carry holes across.
    const bool isAlias = p.isDifference() && p.constant == 0;
    const bool mapsValues = linear && p.op == Op::Eq && p.terms.size() == 2 && !isAlias;
    if (mapsValues && translator_.requireTabulated(e)) return;
    builder_.emit({std::move(p)});
  }

  const Instance& instance_;
  Problem& problem_;
  Builder builder_;
  Translator translator_;
};

}  // namespace

Problem flatten(const Instance& instance, const vector<int>& constraints, bool optimize,
                std::function<void()> poll, bool observed) {
  Problem problem = {.aliases = numbersBelow(instance.variables()), .poll = std::move(poll)};
  problem.domains = mapped(problem.aliases, [&](int x) { return instance.domainOf(x); });
  problem.primitives.reserve(constraints.size());
  if (observed) problem.meanings.emplace();
  Flattener flattener(instance, problem);
  for (const int constraint : constraints) flattener.addConstraint(constraint);
  if (instance.objective()) flattener.addObjective(*instance.objective(), optimize);
  return problem;
}

void addCostVariable(Problem& problem) {
  if (!problem.hasCost()) return;
  Builder builder(problem);
  const Range range = builder.reachOfGreatest(problem.costs);
  problem.cost = builder.fresh({range.lo, range.hi});
  problem.restrict(problem.cost, {problem.leastCost, kMaxMagnitude});
  for (const LinearSum& sum : problem.costs) builder.emit(sum.plus({-1, problem.cost}), Op::Le);
}

}  // namespace mini
