// A bin holds nothing unless it is in use. If each item of a row implies one *guard*, the row's
// limit is needed only under that guard: load <= limit * used. That prunes nothing more, but a
// relaxation then sees how many bins the loads need (a variable upper bound: Van Roy and Wolsey,
// 1987). So does propagation, where a sum adds the loads up. Implications are followed through two
// binary clauses, within a budget of steps.
#include "extras/techniques/presolve/integers.h"
#include "extras/techniques/presolve/passes.h"

namespace mini {
namespace {

class Guards {
 public:
  Guards(const FullProblem& problem, Budget& budget) : problem_(problem), budget_(budget) {
    for (const Term term : problem.objective)
      if (term.coeff > 0 && isFlag(term.var)) priced_.insert(term.var);
    for (const FullPrimitive& p : problem.primitives) {
      const auto* clause = p.as<flat::Clause>();
      if (clause == nullptr || clause->tests.size() != 2 || priced_.empty()) continue;
      problem.poll();
      for (const int side : {0, 1}) {
        const Test consequence = plain(clause->tests[side]);
        const Test premise = plain(!clause->tests[1 - side]);
        if (premise.op == Op::Eq && consequence.op == Op::Eq)
          implied_[premise].push_back(consequence);
      }
    }
  }

  bool isHopeful() const { return !implied_.empty() && !budget_.isSpent(); }

  // Each of these takes a row sum(terms) <= limit, and may return a further one.
  optional<flat::Linear> guardItems(const vector<Term>& terms, Value limit, bool isEquation) {
    vector<Term> items;
    vector<Term> rest;
    Value room = limit;
    for (const Term term : terms) {
      const IntSet& domain = problem_.domains[term.var];
      room -= term.coeff * (term.coeff > 0 ? domain.min() : domain.max());
      if (term.coeff > 0 && isFlag(term.var)) items.push_back(term);
      else rest.push_back(term);
    }
    const optional<int> guard = items.size() > 1 && room > 0 ? commonGuardOf(items) : nullopt;
    if (!guard) return nullopt;
    if (isEquation && limit == 0 && rest.size() == 1 && rest[0].coeff == -1)
      ceilings_[rest[0].var] = {room, *guard};
    Value total = 0;
    for (const Term item : items) total += item.coeff;
    if (room >= total) return nullopt;
    return flat::Linear{merged(appended(items, {-room, *guard})), Op::Le, 0};
  }

  optional<flat::Linear> replaceLoads(vector<Term> terms, Value limit, bool /*isEquation*/) const {
    if (terms.size() < 2) return nullopt;
    for (Term& term : terms) {
      if (term.coeff != -1 || !ceilings_.contains(term.var)) return nullopt;
      term = ceilings_.at(term.var).negated();
    }
    return flat::Linear{merged(terms), Op::Le, limit};
  }

 private:
  bool isFlag(int x) const { return problem_.domains[x].hull() == Range{0, 1}; }

  Test plain(Test test) const {
    if (!isFlag(test.var) || test.holds(0) == test.holds(1)) return test;
    return {test.var, Op::Eq, test.holds(1) ? 1 : 0};
  }

  // The flags with a price that must be 1 if this one is, sorted.
  vector<int> guardsOf(int flag) {
    const vector<Test>& direct = implied_[{flag, Op::Eq, 1}];
    vector<Test> reached = direct;
    for (const Test test : direct) ranges::copy(implied_[test], std::back_inserter(reached));
    budget_.spend(ssize(reached));
    std::erase_if(reached, [&](Test t) { return !priced_.contains(t.var) || t.value == 0; });
    return distinct(mapped(reached, &Test::var));
  }

  optional<int> commonGuardOf(const vector<Term>& items) {
    vector<int> guards = guardsOf(items[0].var);
    for (size_t i = 1; i < items.size() && !guards.empty(); ++i) {
      const vector<int> own = guardsOf(items[i].var);
      std::erase_if(guards, [&](int guard) { return !ranges::binary_search(own, guard); });
    }
    return guards.empty() ? nullopt : optional(guards[0]);
  }

  const FullProblem& problem_;
  std::set<int> priced_;
  std::map<Test, vector<Test>> implied_;
  std::map<int, Term> ceilings_;  // by load: its limit times its guard
  Budget& budget_;
};

// If the row says that the objective, times a constant, is at least so much.
void boundCost(FullProblem& problem, const flat::Linear& row) {
  if (!ranges::equal(row.terms, problem.objective, {}, &Term::var, &Term::var)) return;
  const Value factor = -row.terms[0].coeff / problem.objective[0].coeff;
  const auto fits = [&](Term own, Term term) { return -own.coeff == Int128{factor} * term.coeff; };
  if (factor <= 0 || !ranges::equal(row.terms, problem.objective, fits)) return;
  const Value least = -floorDivide(row.constant, factor);
  problem.costRange.lo = std::max(problem.costRange.lo, least + problem.offset);
}

}  // namespace

void addGuards(FullProblem& problem, Budget& budget) {
  Guards guards(problem, budget);
  const size_t stated = problem.primitives.size();
  const auto derive = [&](auto rule) {
    for (size_t i = 0; i < stated && guards.isHopeful(); ++i) {
      problem.poll();
      const vector<flat::Linear> rows = inequalitiesOf(problem.primitives[i]);
      const bool isEquation = rows.size() == 2;
      for (const auto& [terms, op, limit] : rows) {
        optional<flat::Linear> row = std::invoke(rule, guards, terms, limit, isEquation);
        if (!row) continue;
        boundCost(problem, *row);
        problem.primitives.push_back({std::move(*row), problem.primitives[i].origin});
      }
    }
  };
  derive(&Guards::guardItems);
  derive(&Guards::replaceLoads);
  addRoleFrom(stated, Role::Implied, problem);
}

}  // namespace mini
