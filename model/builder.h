#pragma once

#include "model/problem.h"

namespace mini {

// The first of three layers of flattening. It adds variables and primitives, and knows sums, tests
// and tables, but no expressions. Where a method takes a `result`, that variable is made equal to
// the outcome; kFresh asks for a new one. It throws TooLarge if some propagator's arithmetic could
// overflow.
class Builder {
 public:
  static constexpr int kFresh = -1;

  explicit Builder(Draft& draft, Expansion expansion = {}) : draft_(draft), expansion_(expansion) {}
  virtual ~Builder() = default;

  // What follows stems from this constraint of the instance.
  void setOrigin(int origin, Location where);
  vector<Primitive> takePrimitives() { return std::move(primitives_); }

  const IntSet& domain(int x) const { return draft_.domains[x]; }
  int fresh(const IntSet& values);
  int constant(Value v);
  void restrict(int x, const IntSet& values) { draft_.restrict(x, values, origin_); }

  void emit(Primitive primitive);
  void emit(const LinearSum& sum, Op op, int defines = -1);  // sum op 0
  void clause(vector<Test> tests, int defines = -1);
  void extension(const vector<int>& scope, const shared_ptr<const Table>& table, int defines = -1);
  const IntSet& column(const shared_ptr<const Table>& table, int i);

  Range reach(const LinearSum& sum) const { return draft_.reach(sum, where_); }
  int total(const LinearSum& sum, int result = kFresh);
  int arithmetic(Op op, int x, int y, int result = kFresh);
  int element(int index, const vector<int>& items, int result = kFresh);

  int indicator(Test condition, int result = kFresh);  // 1 if it holds, and else 0
  Test any(const vector<Test>& options) { return disjunction(options, Op::Eq); }
  Test all(const vector<Test>& parts) {
    return !disjunction(mapped(parts, &Test::operator!), Op::Ne);
  }
  Test isPositive(const LinearSum& sum);

 protected:
  virtual void store(Primitive primitive) { primitives_.push_back(std::move(primitive)); }

  Draft& draft() const { return draft_; }
  int origin() const { return origin_; }
  Value checked(Int128 magnitude) const;
  int resultOf(Op op, const vector<int>& operands, int result);
  void expect(Int128 primitives) const {
    expansion_.expect(primitives * Expansion::kTermsPerPrimitive, where_);
  }

 private:
  Test disjunction(const vector<Test>& options, Op sign);
  void lookUp(int index, const vector<int>& items, int result);

  Draft& draft_;
  vector<Primitive> primitives_;
  Expansion expansion_;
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
