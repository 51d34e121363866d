// Turns expressions over few, small domains into tables, which propagate fully where a decomposition would not.
#pragma once

#include "model/problem.h"

namespace mini {

class Tabulator {
 public:
  explicit Tabulator(const Problem& problem) : problem_(problem) {}

  // The table of the tuples that make the expression true or, for a function, of all tuples followed by their
  // result, whose variable the caller appends. Nothing if it would be too large. Equal shapes share one table.
  std::optional<Primitive> tabulate(const Expr& expr, bool function);

 private:
  bool scan(const Expr& expr);
  Range evaluate(const Expr& expr);
  std::shared_ptr<const Table> enumerate(const Expr& expr, bool function);

  const Problem& problem_;
  std::map<std::vector<Value>, std::shared_ptr<const Table>> tables_;  // by shape
  double budget_ = 3e7;                                                // steps left for all tables together
  std::vector<int> scope_;
  std::vector<Value> shape_;  // the expression with its variables renamed, and their domains
  std::vector<Value> tuple_;
  std::vector<Range> stack_;
};

}  // namespace mini
