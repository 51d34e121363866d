// Holds a solution against the model as read. It shares no arithmetic with flattening, so that a
// fault there cannot hide from it.
#pragma once

#include "model/instance.h"

namespace mini {

// Gives an expression its value, straight from the definitions of the operators.
class Evaluator {
 public:
  // Nothing if it is undefined: it divides by zero or indexes outside a list, with no comparison
  // around that, and not in a branch that is not taken. `values` is by variable.
  optional<Value> operator()(const Expr& e, span<const Value> values) {
    if (!isLeaf(e)) return apply(e, values);
    return isVariable(e) ? values[e.value] : e.value;
  }

 private:
  optional<Value> apply(const Expr& e, span<const Value> values);
  optional<Value> choose(const Expr& e, span<const Value> values);

  vector<Value> operands_;  // a stack, so that no call allocates
};

bool holds(const Constraint& constraint, span<const Value> values);

// The first thing wrong with the values; nothing if they are a solution.
optional<string> findViolation(const Instance& instance, span<const Value> values);

}  // namespace mini
