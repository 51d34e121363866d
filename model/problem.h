// The model reduced to a few primitive constraints over plain variables. The instance's variables keep their
// numbers, and auxiliary ones follow. Each auxiliary is a function of those, so solutions correspond one to one.
#pragma once

#include "model/instance.h"

namespace mini {

// var op value, where op is Eq, Ne, Ge or Le.
struct Test {
  int var;
  Op op;
  Value value;

  Test operator!() const {
    if (op == Op::Ge) return {var, Op::Le, value - 1};
    if (op == Op::Le) return {var, Op::Ge, value + 1};
    return {var, op == Op::Eq ? Op::Ne : Op::Eq, value};
  }
  bool holdsFor(Value v) const {
    return op == Op::Ge ? v >= value : op == Op::Le ? v <= value : (v == value) == (op == Op::Eq);
  }
};

struct Term {
  Value coeff;
  int var;
};

struct Primitive {
  enum Kind : std::uint8_t {
    kClause,        // one of the tests holds; vars is empty
    kLinear,        // sum(coeffs * vars) op constant, where op is Le, Eq or Ne
    kTable,         // a variable may occur twice
    kAllDifferent,  //
    kFunction,      // the last variable is op of the others: At, Min, Max, Mul, Div, Mod, Pow or Dist
  };

  enum Role : std::uint8_t {
    kStated,
    kImplied,   // the stated ones entail it; it is there to propagate
    kRestated,  // stated, but implied ones propagate in its place
  };

  Kind kind;
  Op op = Op::Eq;
  Role role = kStated;
  int origin = -1;  // the instance's constraint that it comes from, if any
  std::vector<int> vars{};
  std::vector<Value> coeffs{};
  Value constant = 0;
  std::vector<Test> tests{};
  std::shared_ptr<const Table> table{};

  std::vector<Term> terms() const;
  std::vector<int> scope() const;  // of a clause too
  bool isDifference() const { return kind == kLinear && vars.size() == 2 && coeffs[0] == -coeffs[1]; }
};

struct Problem {
  std::vector<IntSet> domains;
  std::vector<Primitive> primitives;
  std::vector<int> aliases;  // by variable of the instance: the one that stands for it

  // To be minimised: offset + sum(terms). The sum is negated for an instance that maximises.
  std::vector<Term> objective;
  Value offset = 0;

  std::function<void()> poll = [] {};  // called often; may throw to stop the work

  // Keeps only these values of x. A domain is never emptied: an empty clause is added instead.
  void restrict(int x, const IntSet& values, int origin);
};

// Sorts the terms by variable, adds up those of one variable and drops zeros.
void mergeTerms(std::vector<Term>& terms);

Primitive linear(std::vector<Term> terms, Op op, Value constant, int origin);

// Steps through the tuples of a Cartesian product, last position fastest; false after the last.
bool advance(std::vector<int>& tuple, const std::vector<int>& sizes);

// The number of tuples over these variables, as a real number because it may be astronomical.
double tuplesOver(const Problem& problem, std::span<const int> vars);

// The clause that forbids one tuple of a table.
std::vector<Test> mismatches(const Table& table, int row, const std::vector<int>& scope);

// The union of their domains.
IntSet valuesOf(const Problem& problem, std::span<const int> vars);

// Reduces the listed constraints of the instance, and its objective if wanted.
Problem flatten(const Instance& instance, const std::vector<int>& constraints, bool optimize,
                std::function<void()> poll);

}  // namespace mini
