// Facts about operators: their names, their numbers of operands, and the ranges of their results.
#pragma once

#include <span>
#include <string_view>

#include "model/int_set.h"

namespace mini {

constexpr int kMaxDepth = 1000;  // of an expression

std::string_view nameOf(Op op);
std::optional<Op> operatorNamed(std::string_view name);
bool takes(Op op, std::size_t operands);
inline bool isPredicate(Op op) { return op >= Op::Lt; }

Expr variableNumber(int x);
Expr apply(Op op, Expr a, Expr b);

// Contains every result of the operator on operands within the given ranges, and is exact on points. It is empty
// if no result is defined, and reaches past kMaxMagnitude if the arithmetic could.
Range image(Op op, std::span<const Range> operands);

}  // namespace mini
