#pragma once

#include "model/builder.h"
#include "model/tabulator.h"

namespace mini {

// Reads an expression in one of three ways, as its place demands: as a linear sum, as a variable,
// or as a test that is true or false. Each reading falls back on the others, and introduces
// auxiliary variables as it goes (Tseitin, 1968). Small nonlinear expressions become tables.
class Translator {
 public:
  Translator(const Problem& problem, Builder& builder)
      : problem_(problem), builder_(builder), tabulator_(problem) {}

  void addTo(LinearSum& sum, Int128 coeff, const Expr& e);
  flat::Linear compare(const Expr& comparison);  // a linear one

  // `result`, or else a new variable, is made equal to the expression.
  int variable(const Expr& e, int result = Builder::kFresh);
  vector<int> variables(const vector<Expr>& list);

  Test test(const Expr& e);
  vector<Test> disjuncts(const Expr& e);  // the expression holds if one of these does

  // Requires the predicate through a table, unless that would be too large.
  bool requireTabulated(const Expr& e);

 private:
  bool hasOwnPropagator(const Expr& e) const;
  int define(const Expr& e, int result);
  int decompose(const Expr& e, int result);
  int product(const vector<int>& factors, int result, Value cap);
  int extremum(Op op, const vector<int>& operands, int result);
  LinearSum countValues(const vector<int>& vars);

  vector<Test> tests(const vector<Expr>& list);
  Test testComparison(const Expr& e);
  Test connect(Op op, const vector<Test>& parts);
  Test relate(Op op, int x, int y);
  Test isAmong(int x, span<const int> vars);
  Test chain(Op op, const vector<int>& vars);

  const Problem& problem_;
  Builder& builder_;
  Tabulator tabulator_;
};

}  // namespace mini
