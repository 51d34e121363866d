// The model reduced to a few primitive constraints over plain variables. The instance's variables keep their
// numbers, and auxiliary ones follow. Each auxiliary but the cost is a function of those, so solutions correspond one
// to one.
#pragma once

#include "model/instance.h"

namespace mini {

constexpr Value kMaxTableDomain = 1 << 20;

// var op value, where op is Eq, Ne, Ge or Le.
struct Test {
  int var;
  Op op;
  Value value;

  bool holds(Value v) const { return op == (v > value ? Op::Ge : Op::Le) || (v == value) != (op == Op::Ne); }
  Test operator!() const {
    if (op == Op::Ge || op == Op::Le) return op == Op::Ge ? Test{var, Op::Le, value - 1} : Test{var, Op::Ge, value + 1};
    return {var, op == Op::Eq ? Op::Ne : Op::Eq, value};
  }
};

struct Term {
  Value coeff;
  int var;

  Term negated() const { return {-coeff, var}; }
};

// Sorts the terms by variable, adds up those of one variable and drops zeros.
inline vector<Term> merged(vector<Term> terms) {
  ranges::sort(terms, {}, &Term::var);
  for (size_t i = 1; i < terms.size(); ++i)
    if (terms[i].var == terms[i - 1].var) terms[i].coeff += exchange(terms[i - 1].coeff, 0);
  std::erase_if(terms, [](Term term) { return term.coeff == 0; });
  return terms;
}

// kClause    one of the tests holds; vars is empty
// kLinear    sum(coeffs * vars) op constant, where op is Le, Eq or Ne; each variable occurs once
// kFunction  the last variable is op of the others: At, Mul, Div, Mod, Pow or Dist
// An implied primitive follows from the stated ones. A restated one leaves propagation to implied ones.
struct Primitive {
  enum Kind : std::uint8_t { kClause, kLinear, kTable, kAllDifferent, kFunction } kind;
  Op op = Op::Eq;
  enum Role : std::uint8_t { kStated, kImplied, kRestated } role = kStated;
  int origin = -1;  // the instance's constraint that it comes from, if any
  vector<int> vars;
  vector<Value> coeffs;
  Value constant = 0;
  vector<Test> tests;
  shared_ptr<const Table> table;

  static Primitive linear(const vector<Term>& sum, Op op, Value constant, int origin = -1) {
    const vector<Term> terms = merged(sum);
    return {kLinear, op, kStated, origin, map(terms, &Term::var), map(terms, &Term::coeff), constant};
  }

  vector<Term> terms() const { return map(iota(vars.size()), std::bind_front(&Primitive::term, this)); }
  Term term(int slot) const { return {coeffs[slot], vars[slot]}; }
  vector<int> scope() const { return kind == kClause ? map(tests, &Test::var) : vars; }
  bool bounds(int cost) const { return !vars.empty() && vars.back() == cost; }  // the cost has the highest number
  bool isDifference() const { return kind == kLinear && vars.size() == 2 && coeffs[0] == -coeffs[1]; }

  // What a sum of one plain term says.
  optional<Test> asTest() const {
    if (kind != kLinear || vars.size() != 1 || std::abs(coeffs[0]) != 1) return nullopt;
    return Test{vars[0], op == Op::Le && coeffs[0] < 0 ? Op::Ge : op, constant * coeffs[0]};
  }
};

struct Problem {
  vector<IntSet> domains;
  vector<Primitive> primitives;
  vector<int> aliases;     // by variable of the instance: the one that stands for it
  int cost = -1;           // the variable to minimise: at least the objective, negated if that is maximised
  vector<Term> objective;  // if the objective is a sum: its terms, less the offset
  Value offset = 0;
  std::function<void()> poll = [] {};  // called often; may throw to stop the work

  // Keeps only these values of x. A domain is never emptied: an empty clause is added instead.
  void restrict(int x, const IntSet& values, int origin = -1) {
    if (const IntSet rest = domains[x] & values; rest.size() > 0) domains[x] = rest;
    else primitives.push_back({.kind = Primitive::kClause, .origin = origin});
  }

  // The union of their domains.
  IntSet valuesOf(const vector<int>& vars) const {
    vector<Range> ranges;
    for (const int x : vars) ranges::copy(domains[x].ranges(), std::back_inserter(ranges));
    return IntSet(std::move(ranges));
  }

  // The size of their product, as a real number because it may be astronomical.
  double tuplesOver(const vector<int>& vars) const {
    return std::accumulate(vars.begin(), vars.end(), 1.0, [&](double n, int x) { return n * real(domains[x].size()); });
  }
};

// Steps through the tuples of a Cartesian product, last position fastest; false after the last.
inline bool advance(vector<int>& tuple, const vector<int>& sizes) {
  for (auto i = ssize(tuple) - 1; i >= 0; tuple[i--] = 0)
    if (++tuple[i] < sizes[i]) return true;
  return false;
}

// The clause that forbids one tuple of a table.
inline vector<Test> mismatches(const Table& table, int row, const vector<int>& scope) {
  vector<Test> tests;
  for (int i = 0; i < table.arity; ++i)
    if (table.at(row, i) != Table::kStar) tests.push_back({scope[i], Op::Ne, table.at(row, i)});
  return tests;
}

// Reduces the listed constraints of the instance, and its objective if wanted.
Problem flatten(const Instance& instance, const vector<int>& constraints, bool optimize, std::function<void()> poll);

}  // namespace mini
