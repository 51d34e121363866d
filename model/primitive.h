// The constraints of the flat problem. Each kind is a small struct whose variables are numbers.
#pragma once

#include <variant>

#include "model/table.h"

namespace mini {

// var op value, where op is Eq, Ne, Ge or Le.
struct Test {
  int var;
  Op op;
  Value value;

  bool holds(Value v) const {
    switch (op) {
      case Op::Eq: return v == value;
      case Op::Ne: return v != value;
      case Op::Ge: return v >= value;
      default: return v <= value;
    }
  }

  Test operator!() const {
    switch (op) {
      case Op::Eq: return {var, Op::Ne, value};
      case Op::Ne: return {var, Op::Eq, value};
      case Op::Ge: return {var, Op::Le, value - 1};
      default: return {var, Op::Ge, value + 1};
    }
  }

  auto operator<=>(const Test&) const = default;
};

struct Term {
  Value coeff;
  int var;

  Term negated() const { return {-coeff, var}; }
  auto operator<=>(const Term&) const = default;
};

// Sorts the terms by variable, adds up those of one variable and drops zeros.
inline vector<Term> merged(vector<Term> terms) {
  ranges::sort(terms, {}, &Term::var);
  for (size_t i = 1; i < terms.size(); ++i) {
    if (terms[i].var != terms[i - 1].var) continue;
    terms[i].coeff += terms[i - 1].coeff;
    terms[i - 1].coeff = 0;
  }
  std::erase_if(terms, [](Term term) { return term.coeff == 0; });
  return terms;
}

struct LinearSum {
  vector<Term> terms;
  Value constant = 0;

  LinearSum plus(Term term) const { return {appended(terms, term), constant}; }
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

  // What a sum of one plain term says.
  optional<Test> asTest() const {
    if (terms.size() != 1 || std::abs(terms[0].coeff) != 1) return nullopt;
    const auto [sign, x] = terms[0];
    return Test{x, op == Op::Le && sign < 0 ? Op::Ge : op, constant * sign};
  }
};

struct Extension {
  vector<int> columns;
  shared_ptr<const Table> table;

  vector<int> scope() const { return columns; }

  // The clause that forbids that tuple.
  vector<Test> mismatches(int row) const {
    vector<Test> tests;
    for (int i = 0; i < table->arity(); ++i)
      if (table->at(row, i) != Table::kStar)
        tests.push_back({columns[i], Op::Ne, table->at(row, i)});
    return tests;
  }
};

// The *formula* is true of the values of the variables, which are distinct and not wide. It is an
// expression in which variable i stands for the i-th of these.
struct Intension {
  vector<int> vars;
  shared_ptr<const Expr> formula;

  vector<int> scope() const { return vars; }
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

  vector<int> scope() const {
    vector<int> all = {index};
    all.insert(all.end(), items.begin(), items.end());
    return appended(std::move(all), result);
  }
};

// x op y = result, where op is Mul, Div, Mod, Pow or Dist.
struct Arithmetic {
  Op op;
  int x;
  int y;
  int result;

  vector<int> scope() const { return {x, y, result}; }
};

}  // namespace flat

struct Primitive {
  std::variant<flat::Clause, flat::Linear, flat::Extension, flat::Intension, flat::AllDifferent,
               flat::Element, flat::Arithmetic>
      form;
  int origin = -1;  // the instance's constraint that it comes from, if any
  // A variable whose value follows from this primitive, if that is known. It may be 0/1: in a
  // clause, its test fails just if another holds; in a sum, it is 1 just if the sum needs that.
  int defines = -1;

  template <class Kind> const Kind* as() const { return std::get_if<Kind>(&form); }  // or null
  vector<int> scope() const {
    return std::visit([](const auto& kind) { return kind.scope(); }, form);
  }
};

}  // namespace mini
