#pragma once

#include <map>

#include "model/problem.h"

namespace mini {

// Turns expressions over few, small domains into tables, which propagate fully where a
// decomposition would not. Expressions of one shape over equal domains share a table.
class Tabulator {
 public:
  enum class Reading : std::uint8_t {
    Predicate,  // the tuples that make it true
    Function,   // every tuple, followed by its result
  };

  explicit Tabulator(const Problem& problem) : problem_(problem) {}

  // Null if the table would be too large.
  shared_ptr<const Table> tabulate(const Expr& e, Reading reading);

  const vector<int>& scope() const { return scope_; }  // of the last table, less the result

 private:
  static constexpr double kBudget = 3e7;  // evaluation steps, for all tables together

  bool scan(const Expr& e);
  Value slotOf(const Expr& variable) const;
  Range evaluate(const Expr& e, const vector<Value>& tuple);
  shared_ptr<const Table> enumerate(const Expr& e, Reading reading);

  const Problem& problem_;
  vector<int> scope_;
  vector<Value> shape_;  // the expression with its variables renamed, and their domains
  std::map<vector<Value>, shared_ptr<const Table>> tables_;  // by shape
  double spent_ = 0;
  vector<Range> stack_;
};

}  // namespace mini
