// The primitives of the full solver: the classic kinds, and those for global constraints.
#pragma once

#include <set>

#include "extras/globals/reading/custom.h"
#include "model/primitive.h"

namespace mini {

namespace flat {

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

struct Task {
  int start;
  int length;
  int height;
};

// At each time, the heights of the tasks that run add up to at most the limit.
struct Cumulative {
  vector<Task> tasks;
  int limit;

  vector<int> scope() const {
    vector<int> vars;
    for (const auto [start, length, height] : tasks)
      vars.insert(vars.end(), {start, length, height});
    return appended(std::move(vars), limit);
  }
};

// A box along one axis.
struct Side {
  int start;
  int length;
};
using Box = vector<Side>;

struct NoOverlap {
  vector<Box> boxes;
  bool zeroExempts;  // a box with a length of 0 may lie anywhere

  vector<int> scope() const {
    vector<int> vars;
    for (const auto [start, length] : std::views::join(boxes))
      vars.insert(vars.end(), {start, length});
    return vars;
  }
};

// The nodes are from 0, and an allDifferent holds on their successors.
struct Circuit {
  vector<int> successors;

  vector<int> scope() const { return successors; }
};

// No two of the lists are equal, unless they are among the excepted ones.
struct DistinctLists {
  vector<vector<int>> lists;
  shared_ptr<const std::set<vector<Value>>> excepted;

  vector<int> scope() const {
    vector<int> vars;
    ranges::copy(std::views::join(lists), std::back_inserter(vars));
    return vars;
  }
};

}  // namespace flat

// A primitive is at first stated by the model, posted to the engine, and fit for a relaxation. Each
// of these takes one of those away.
enum class Role : std::uint8_t {
  Stated = 0,
  Implied = 1,    // it follows from the stated ones, so a view of the problem may leave it out
  Unposted = 2,   // it leaves its propagation to others
  Unrelaxed = 4,  // a linear relaxation has better rows for the same
};

// As a Primitive, but of more kinds, and with a role.
struct FullPrimitive {
  std::variant<flat::Clause, flat::Linear, flat::Extension, flat::Intension, flat::AllDifferent,
               flat::Element, flat::Arithmetic, flat::Extremum, flat::Custom, flat::Cumulative,
               flat::NoOverlap, flat::Circuit, flat::DistinctLists>
      form;
  int origin = -1;
  int defines = -1;
  Role role = {};

  template <class Kind> const Kind* as() const { return std::get_if<Kind>(&form); }  // or null
  vector<int> scope() const {
    return std::visit([](const auto& kind) { return kind.scope(); }, form);
  }
};

// For whoever takes the kinds one by one, to assert that none is new.
constexpr size_t kKinds = std::variant_size_v<decltype(FullPrimitive::form)>;

template <class... Case> struct Cases : Case... { using Case::operator()...; };
template <class... Case> Cases(Case...) -> Cases<Case...>;

// Calls the case for the primitive's kind. It does not compile unless each kind has a case.
decltype(auto) match(auto& p, auto... cases) { return std::visit(Cases{cases...}, p.form); }

inline bool hasRole(const FullPrimitive& p, Role role) {
  return (static_cast<Value>(p.role) & static_cast<Value>(role)) != 0;
}

inline Role operator|(Role a, Role b) {
  return static_cast<Role>(static_cast<Value>(a) | static_cast<Value>(b));
}
inline void addRole(FullPrimitive& p, Role role) { p.role = p.role | role; }

inline bool isDifference(const flat::Linear& sum) {
  return sum.terms.size() == 2 && sum.terms[0].coeff == -sum.terms[1].coeff;
}

// x != y.
inline bool isDisequality(const flat::Linear& sum) {
  return isDifference(sum) && sum.op == Op::Ne && sum.constant == 0;
}

// Its variables may then repeat.
void renumber(FullPrimitive& p, const std::function<int(int)>& numberOf);

// What it says as inequalities: a sum that is at most something is one, and an equation is two.
vector<flat::Linear> inequalitiesOf(const FullPrimitive& p);

IntSet valuesPassing(Test test);
Expr expressionOf(Test test);
Expr expressionOf(const LinearSum& sum);

}  // namespace mini
