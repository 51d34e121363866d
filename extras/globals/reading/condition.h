#pragma once

#include "xcsp/node.h"

namespace mini {

// What a constraint says of some quantity, such as (le,9), (in,2..6) or (notin,{1,4}).
class Condition {
 public:
  Condition(Op op, Expr operand) : op_(op), operands_{std::move(operand)} {}

  // Takes one.
  explicit Condition(Parser& in) {
    in.expect("(");
    const string_view name = in.word();
    const optional<Op> op = operatorNamed(name);
    if (!op) in.fail("unknown operator ", quote(name));
    if (familyOf(*op) == Family::Number || familyOf(*op) == Family::Logic)
      in.fail(quote(name), " is no operator for a condition");
    op_ = *op;
    in.expect(",");
    if (familyOf(op_) == Family::Membership) readSet(in);
    else operands_.push_back(in.expression());
    in.expect(")");
  }

  // The whole text of a <condition>.
  static Condition of(const Node& node) {
    Parser in = node.text();
    Condition condition(in);
    in.finish();
    return condition;
  }

  Op op() const { return op_; }
  const List& operands() const { return operands_; }

  // The predicate that the subject passes the condition.
  Expr on(Expr subject) const {
    if (!isRange_) return prefixed(op_, std::move(subject), operands_);
    if (op_ == Op::In) return subject >= operands_[0] && subject <= operands_[1];
    return subject < operands_[0] || subject > operands_[1];
  }

 private:
  // A set in braces, or a range.
  void readSet(Parser& in) {
    if (in.accept("{")) {
      while (!in.accept("}")) {
        operands_.push_back(in.expression());
        in.accept(",");
      }
    } else {
      isRange_ = true;
      operands_.push_back(in.expression());
      in.expect("..");
      operands_.push_back(in.expression());
    }
  }

  Op op_ = Op::Eq;
  List operands_;
  bool isRange_ = false;
};

}  // namespace mini
