// The model reduced to a few primitive constraints over plain variables. The instance's variables
// keep their numbers, and auxiliary ones follow. Each auxiliary but the cost is a function of
// those, so solutions correspond one to one.
#pragma once

#include <map>

#include "model/custom.h"

namespace mini {

constexpr Value kMaxTableDomain = 1 << 20;

// var op value, where op is Eq, Ne, Ge or Le.
struct Test {
  int var;
  Op op;
  Value value;

  bool holds(Value v) const;
  Test operator!() const;
  IntSet values() const;  // for which it holds
  Expr expression() const { return Expr::of(op, {Op::Variable, {}, var}, value); }
  auto operator<=>(const Test&) const = default;
};

struct Term {
  Value coeff;
  int var;

  Term negated() const { return {-coeff, var}; }
  auto operator<=>(const Term&) const = default;
};

// Sorts the terms by variable, adds up those of one variable and drops zeros.
vector<Term> merged(vector<Term> terms);

struct Primitive {
  enum class Kind : std::uint8_t {
    Clause,  // one of the tests holds; vars is empty
    Linear,  // sum(coeffs * vars) op constant, for Le, Eq or Ne; each variable occurs once
    Table,
    AllDifferent,
    Function,  // the last variable is op of the others: At, Mul, Div, Mod, Pow or Dist
    Custom,    // it brings its own propagators
  };
  enum class Role : std::uint8_t {
    Stated,
    Implied,   // follows from the stated ones
    Restated,  // leaves its propagation to implied ones
  };

  static Primitive linear(const vector<Term>& sum, Op op, Value constant, int origin = -1);

  vector<Term> terms() const;
  vector<int> scope() const;
  bool isDifference() const;      // k * x - k * y op constant
  optional<Test> asTest() const;  // what a sum of one plain term says

  Kind kind;
  Op op = Op::Eq;
  Role role = Role::Stated;
  int origin = -1;  // the instance's constraint that it comes from, if any
  vector<int> vars;
  vector<Value> coeffs;
  Value constant = 0;  // for Pow, its cap
  vector<Test> tests;
  shared_ptr<const Table> table;
  const CustomConstraint* custom = nullptr;
};

struct Problem {
  vector<IntSet> domains;
  vector<Primitive> primitives;
  vector<int> aliases;     // by variable of the instance: the one that stands for it
  int cost = -1;           // a variable: at least the objective, negated if it is maximised
  vector<Term> objective;  // if the objective is a sum: its terms, less the offset
  Value offset = 0;
  Value costStep = 1;                  // any two costs differ by a multiple of it
  std::function<void()> poll = [] {};  // called often; may throw to stop the work

  // For an observer only: what auxiliary variables stand for, each in terms of earlier ones.
  optional<std::map<int, Expr>> meanings;

  int variables() const { return static_cast<int>(domains.size()); }
  bool hasCost() const { return cost >= 0; }
  // The cost has the highest number in each of its constraints.
  bool boundsCost(const Primitive& p) const { return !p.vars.empty() && p.vars.back() == cost; }

  // Keeps only these values of x. A domain is never emptied: an empty clause is added instead.
  void restrict(int x, const IntSet& values, int origin = -1);

  IntSet valuesOf(const vector<int>& vars) const;    // the union of their domains
  double tuplesOver(const vector<int>& vars) const;  // the size of their product
};

// Steps through the tuples of a Cartesian product, last position fastest; false after the last.
bool advance(vector<int>& tuple, const vector<int>& sizes);

// The clause that forbids one tuple of a table.
vector<Test> mismatches(const Table& table, int row, const vector<int>& scope);

}  // namespace mini
