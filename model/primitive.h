// The constraints of the flat problem. Each kind is a small struct whose variables are numbers.
#pragma once

#include <variant>

#include "model/custom.h"

namespace mini {

// var op value, where op is Eq, Ne, Ge or Le.
struct Test {
  int var;
  Op op;
  Value value;

  bool holds(Value v) const;
  Test operator!() const;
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

struct LinearSum {
  vector<Term> terms;
  Value constant = 0;

  LinearSum plus(Term term) const { return {appended(terms, term), constant}; }
  Expr expression() const;
};

namespace flat {

// One of the tests holds.
struct Clause {
  vector<Test> tests;

  vector<int> scope() const { return mapped(tests, &Test::var); }
};

// sum(terms) op constant, where op is Le, Eq or Ne. The terms are merged.
struct Linear {
  vector<Term> terms;
  Op op;
  Value constant;

  vector<int> scope() const { return mapped(terms, &Term::var); }
  bool holdsAt(Value sum) const { return Test{0, op, constant}.holds(sum); }
  bool isDifference() const { return terms.size() == 2 && terms[0].coeff == -terms[1].coeff; }
  optional<Test> asTest() const;  // what a sum of one plain term says
};

struct Extension {
  vector<int> columns;
  shared_ptr<const Table> table;

  vector<int> scope() const { return columns; }
  vector<Test> mismatches(int row) const;  // the clause that forbids that tuple
};

struct AllDifferent {
  vector<int> vars;

  vector<int> scope() const { return vars; }
};

// items[index] = result, from 0.
struct Element {
  int index;
  vector<int> items;
  int result;

  vector<int> scope() const;
};

// x op y = result, where op is Mul, Div, Mod, Pow, Dist or Max.
struct Arithmetic {
  Op op;
  int x;
  int y;
  int result;
  Value cap = 0;  // of Mul or Pow, as in interval::image()

  vector<int> scope() const { return {x, y, result}; }
};

// The result is the Min or the Max of the operands. Sums and a clause beside it say the same.
struct Extremum {
  Op op;
  vector<int> operands;
  int result;

  vector<int> scope() const { return appended(operands, result); }
};

// It brings its own propagators.
struct Custom {
  vector<int> vars;
  shared_ptr<const CustomConstraint> constraint;

  vector<int> scope() const { return vars; }
};

// One of the kinds that only the extras know: see extras/primitives/globals.h.
struct GlobalKind;
struct Global {
  vector<int> vars;
  shared_ptr<const GlobalKind> kind;

  vector<int> scope() const { return vars; }
};

}  // namespace flat

enum class Role : std::uint8_t;  // see extras/primitives/roles.h

struct Primitive {
  std::variant<flat::Clause, flat::Linear, flat::Extension, flat::AllDifferent, flat::Element,
               flat::Arithmetic, flat::Extremum, flat::Custom, flat::Global>
      form;
  int origin = -1;  // the instance's constraint that it comes from, if any
  // A variable whose value follows from this primitive, if that is known. It may be 0/1: in a
  // clause, its test fails just if another holds; in a sum, it is 1 just if the sum needs that.
  int defines = -1;
  Role role = {};

  template <class Kind> const Kind* as() const { return std::get_if<Kind>(&form); }  // or null
  vector<int> scope() const {
    return std::visit([](const auto& kind) { return kind.scope(); }, form);
  }
};

}  // namespace mini
