#pragma once

#include <map>

#include "model/location.h"
#include "model/problem.h"

namespace mini {

// Adds variables and primitives to a problem. It knows sums, tests and tables, but no expressions.
// Where a method takes a `result`, that variable is made equal to the outcome; kFresh asks for a
// new one. It throws Error if some propagator's arithmetic could overflow.
class Builder {
 public:
  static constexpr int kFresh = -1;

  explicit Builder(Problem& problem) : problem_(problem) {}

  // What follows stems from this constraint of the instance.
  void setOrigin(int origin, Location where);
  const Location& where() const { return where_; }

  const IntSet& domain(int x) const { return problem_.domains[x]; }
  int fresh(const IntSet& values);
  int constant(Value v);

  // `meaning` makes the expression that x stands for. It is called only if someone observes.
  void noteMeaning(int x, auto meaning) {
    if (problem_.meanings) (*problem_.meanings)[x] = meaning();
  }
  void restrict(int x, const IntSet& values) { problem_.restrict(x, values, origin_); }

  void emit(Primitive primitive);
  void emit(const LinearSum& sum, Op op);  // sum op 0
  void clause(vector<Test> tests);
  void table(const vector<int>& scope, const shared_ptr<const Table>& table, int defines = -1);
  const IntSet& column(const shared_ptr<const Table>& table, int i);

  Value checked(Int128 magnitude) const;
  Range reach(const LinearSum& sum) const;
  Range reachOfGreatest(const vector<LinearSum>& sums) const;
  int total(const LinearSum& sum, int result = kFresh);
  int arithmetic(Op op, int x, int y, int result = kFresh, Value cap = 0);
  int element(int index, const vector<int>& items, int result = kFresh);

  int indicator(Test condition, int result = kFresh);  // 1 if it holds, and else 0
  Test any(const vector<Test>& options);
  Test all(const vector<Test>& parts);
  Test isPositive(const LinearSum& sum);

 private:
  void noteDefinition(int x) { problem_.primitives.back().defines = x; }  // by the last primitive
  Test disjunction(const vector<Test>& options, Op sign);
  int resultOf(Op op, const vector<int>& operands, int result, Value cap);
  void lookUp(int index, const vector<int>& items, int result);

  Problem& problem_;
  int origin_ = -1;
  Location where_;
  std::map<Value, int> constants_;
  std::map<pair<shared_ptr<const Table>, int>, IntSet> columns_;
  std::map<vector<int>, shared_ptr<Table>> lookups_;  // by list of constants

  // Constraints that ask the same question share the answer.
  std::map<Test, int> indicators_;
  std::map<vector<Test>, Test> disjunctions_;
  std::map<pair<vector<Term>, Value>, int> positives_;
};

}  // namespace mini
