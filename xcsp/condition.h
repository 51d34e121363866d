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
    optional<Parser> givenName = in.substituted();
    const string_view name = givenName ? givenName->word() : in.word();
    isNegated_ = name == "notin";
    const optional<Op> op = operatorNamed(isNegated_ ? "in" : name);
    if (!op) in.fail("unknown operator ", quote(name));
    if (familyOf(*op) == Family::Number || familyOf(*op) == Family::Logic)
      in.fail(quote(name), " is no operator for a condition");
    op_ = *op;
    in.expect(",");
    if (op_ == Op::In) readSet(in);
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
    Expr predicate = isRange_ ? subject >= operands_[0] && subject <= operands_[1]
                              : prefixed(op_, std::move(subject), operands_);
    return isNegated_ ? !std::move(predicate) : std::move(predicate);
  }

 private:
  // A set in braces or a range. In a group, one argument may stand for all of it, or for one end.
  void readSet(Parser& in) {
    optional<Parser> given = Parser(in).substituted();
    if (given && given->text().find_first_of("{.") != string_view::npos) {
      in.substituted();
      readSet(*given);
    } else if (in.accept("{")) {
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
  bool isNegated_ = false;
};

}  // namespace mini
