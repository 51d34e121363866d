#pragma once

#include <random>

#include "tests/support/instances.h"

namespace mini::test {

// Seeded random instances over the variables x0, x1, ... It keeps one *planted* assignment, which
// the constraints can be made to respect.
class Generator {
 public:
  explicit Generator(std::uint64_t seed) : random_(seed) {}

  Value between(Value lo, Value hi) { return lo + static_cast<Value>(random_() % (hi - lo + 1)); }
  bool oneIn(int n) { return between(1, n) == 1; }
  template <class T> T any(const vector<T>& items) { return items[random_() % items.size()]; }
  template <class T> vector<T> shuffled(vector<T> items) {
    ranges::shuffle(items, random_);
    return items;
  }
  string among(const vector<string>& items) { return any(items); }

  // Variables with the values 0, step, 2 * step, ...
  void declarePlain(Value count, Value size, Value step = 1);
  // Variables with up to `size` values, which may be negative and have gaps.
  void declare(Value count, Value size, Value step = 1);

  const vector<Value>& planted() const { return planted_; }
  Value variables() const { return ssize(domains_); }
  string declareRange(Value lo, Value hi);  // one variable, for no table; returns its name
  string variable() { return name(between(0, ssize(domains_) - 1)); }
  vector<Value> scope(Value arity, bool mayRepeat = false);
  static string name(Value x) { return cat("x", x); }
  static string list(const vector<Value>& scope) { return joined(mapped(scope, name)); }
  string comparison() { return among({"lt", "le", "ge", "gt", "eq", "ne"}); }

  string integer(Value depth);
  string predicate(Value depth);
  string table(Value arity, bool mayRepeat = false);
  string sum(Value arity, const string& op, Value largestCoeff = 4, bool mayRepeat = false);
  string allDifferent(Value arity) { return tag("allDifferent", list(scope(arity))); }
  string element(Value arity, bool mayRepeat = false);
  string constraint();
  string plantedConstraint();
  string exclusions(int tables, int rows, bool sparePlanted);
  string objective();

  // Whole instances.
  string xml(const string& constraints, const string& goal = "") const;
  string mixed(Value variables, Value size, Value constraints, bool optimize);
  string colouring(Value variables, bool optimize);
  string atThreshold(bool optimize);

 private:
  void addVariable(const vector<Value>& domain);

  std::mt19937_64 random_;
  vector<vector<Value>> domains_;
  vector<Value> planted_;
  string variables_;
};

}  // namespace mini::test
