#pragma once

#include "xcsp/node.h"

namespace mini {

// What a constraint says of some quantity, such as (le,9), (in,2..6) or (notin,{1,4}).
class Condition {
 public:
  Condition(Op op, Expr operand) : op_(op), operands_{std::move(operand)} {}
  explicit Condition(Parser& in);         // takes one
  static Condition of(const Node& node);  // the whole text of a <condition>

  Op op() const { return op_; }
  const List& operands() const { return operands_; }

  // The predicate that the subject passes the condition.
  Expr on(Expr subject) const;

 private:
  void readSet(Parser& in);

  Op op_ = Op::Eq;
  List operands_;
  bool isRange_ = false;
  bool isNegated_ = false;
};

}  // namespace mini
