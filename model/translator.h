#pragma once

#include "model/builder.h"

namespace mini {

// The second layer of flattening reads an expression in one of three ways, as its place demands: as
// a linear sum, as a variable, or as a test that is true or false. Each reading falls back on the
// others, and introduces auxiliary variables as it goes (Tseitin, 1968).
//
// Outside any comparison, what is undefined is simply forbidden. Within one, or in a branch of a
// choice, a partial function gets a harmless operand, and the *condition* for its real one is noted
// (Frisch and Stuckey, "The proper treatment of undefinedness in constraint languages", CP 2009).
class Translator : public Builder {
 public:
  using Builder::Builder;

  void addTo(LinearSum& sum, Int128 coeff, const Expr& e);
  flat::Linear compare(const Expr& comparison);  // a linear one

  // `result`, or else a new variable, is made equal to the expression.
  int variable(const Expr& e, int result = kFresh);
  vector<int> variables(const vector<Expr>& list);

  Test test(const Expr& e);
  vector<Test> disjuncts(const Expr& e);  // the expression holds if one of these does

 protected:
  virtual int define(const Expr& e, int result);  // as variable(), for what is no leaf
  virtual Test testComparison(const Expr& e);
  bool mayBeUndefined() const { return conditions_ != nullptr; }  // what is being translated
  virtual int extremum(Op op, const vector<int>& operands, int result);

 private:
  // Calls `translate`, and puts the conditions for what it meets into `conditions`.
  auto noting(vector<Test>& conditions, auto translate) {
    vector<Test>* outer = std::exchange(conditions_, &conditions);
    const auto result = translate();
    conditions_ = outer;
    return result;
  }
  void demand(Test condition);
  int guarded(int x, Test condition, Value harmless);
  int partial(Op op, int x, int y, int result);
  int choice(int index, span<const Expr> items, int result);

  int product(const vector<int>& factors, int result);
  LinearSum countValues(const vector<int>& vars);

  vector<Test> tests(const vector<Expr>& list);
  Test testRelation(const Expr& e);
  Test connect(Op op, const vector<Test>& parts);
  Test relate(Op op, int x, int y);
  Test isAmong(int x, span<const int> vars);
  Test chain(Op op, const vector<int>& vars);

  vector<Test>* conditions_ = nullptr;  // null where all must be defined
};

}  // namespace mini
