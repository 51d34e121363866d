// The operators' names and arities, and the shapes of expression that get special treatment.
#pragma once

#include "model/util.h"

namespace mini {

enum class Family : std::uint8_t { Number, Inequality, Equality, Membership, Logic };

struct Operator {
  Op op;
  string_view name;  // one that starts with a capital is not XCSP3's
  Family family;
  size_t fewestOperands;
  size_t mostOperands = SIZE_MAX;
};

const Operator& operatorOf(Op op);
inline Family familyOf(Op op) { return operatorOf(op).family; }
optional<Op> operatorNamed(string_view name);  // among XCSP3's

inline Expr variableNumber(int x) { return {Op::Variable, {}, x}; }

// The operator over any number of operands: an empty conjunction is true, and an empty sum is 0.
Expr join(Op op, vector<Expr> operands);

// op(first, rest...), as At and In need it.
Expr prefixed(Op op, Expr first, vector<Expr> rest);

inline bool isConstant(const Expr& e) { return e.op == Op::Constant; }
inline bool isVariable(const Expr& e) { return e.op == Op::Variable; }
inline bool isLeaf(const Expr& e) { return e.args.empty(); }
inline bool isPredicate(const Expr& e) { return familyOf(e.op) != Family::Number; }
// A comparison in the widest sense. Where an operand is undefined, it is false.
inline bool isRelation(const Expr& e) { return isPredicate(e) && familyOf(e.op) != Family::Logic; }
inline bool isChoice(const Expr& e) { return e.op == Op::If || e.op == Op::At; }
bool isPartial(const Expr& e);     // by its form, something within it could be undefined
bool isComparison(const Expr& e);  // of two operands
bool isMembership(const Expr& e);  // in, or not in, a set of constants
bool isScaling(const Expr& e);     // a product with a constant
bool isSum(const Expr& e);         // at the top; its terms may be anything
bool isLinear(const Expr& e);      // sums all the way down

Value sizeOf(const Expr& e);                     // its terms: leaves and operators
vector<int> variablesIn(span<const Expr> list);  // as often as they occur

}  // namespace mini
