// A bin holds nothing unless it is in use. If each item of a row implies one *guard*, the row's
// limit is needed only under that guard: load <= limit * used. That prunes nothing more, but a
// relaxation then sees how many bins the loads need (a variable upper bound: Van Roy and Wolsey,
// 1987). Implications are followed through two binary clauses, within a budget of steps.
#include "extras/presolve/passes.h"

namespace mini {
namespace {

constexpr Value kBudget = 5'000'000;

class Guards {
 public:
  explicit Guards(const Problem& problem) : problem_(problem) {
    for (const Term term : problem.objective)
      if (term.coeff > 0 && isFlag(term.var)) priced_.insert(term.var);
    for (const Primitive& p : problem.primitives) {
      if (p.tests.size() != 2 || priced_.empty()) continue;
      problem.poll();
      implied_[plain(!p.tests[0])].push_back(plain(p.tests[1]));
      implied_[plain(!p.tests[1])].push_back(plain(p.tests[0]));
    }
  }

  // For sum(terms) <= limit.
  optional<Primitive> strengthen(const vector<Term>& terms, Value limit) {
    vector<Term> items;
    Value total = 0;
    for (const Term term : terms) {
      const IntSet& domain = problem_.domains[term.var];
      limit -= term.coeff * (term.coeff > 0 ? domain.min() : domain.max());
      if (term.coeff < 0 || !isFlag(term.var)) continue;
      items.push_back(term);
      total += term.coeff;
    }
    if (items.size() < 2 || limit <= 0 || limit >= total) return nullopt;
    vector<int> guards = guardsOf(items[0].var);
    for (size_t i = 1; i < items.size() && !guards.empty(); ++i) {
      const vector<int> own = guardsOf(items[i].var);
      std::erase_if(guards, [&](int guard) { return !ranges::binary_search(own, guard); });
    }
    if (guards.empty()) return nullopt;
    return Primitive::linear(appended(items, {-limit, guards[0]}), Op::Le, 0);
  }

  bool isHopeful() const { return !implied_.empty() && budget_ > 0; }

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
    budget_ -= ssize(reached);
    std::erase_if(reached, [&](Test t) { return !priced_.contains(t.var) || t.holds(0); });
    return distinct(mapped(reached, &Test::var));
  }

  const Problem& problem_;
  std::set<int> priced_;
  std::map<Test, vector<Test>> implied_;
  Value budget_ = kBudget;
};

}  // namespace

void addGuards(Problem& problem) {
  Guards guards(problem);
  vector<Primitive> rows;
  for (const Primitive& p : problem.primitives) {
    problem.poll();
    if (p.kind != Primitive::Kind::Linear || p.op == Op::Ne || !guards.isHopeful()) continue;
    optional<Primitive> row = guards.strengthen(p.terms(), p.constant);
    if (!row && p.op == Op::Eq) row = guards.strengthen(mapped(p.terms(), &Term::negated), -p.constant);
    if (!row) continue;
    row->role = Primitive::Role::Implied;
    row->origin = p.origin;
    rows.push_back(std::move(*row));
  }
  ranges::move(rows, std::back_inserter(problem.primitives));
}

}  // namespace mini
