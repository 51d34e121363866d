// How a constraint that mini does not know joins a model. docs/extending.md has an example.
#pragma once

#include "model/int_set.h"
#include "model/table.h"

namespace mini {

class Engine;
struct FullPrimitive;

// Receives the simpler constraints that together mean the same as a custom one.
class Lowering {
 public:
  virtual ~Lowering() = default;

  virtual void require(const Expr& predicate) = 0;
  virtual void requireTable(const vector<Expr>& scope, const shared_ptr<const Table>& table) = 0;

  // A new variable. For counts to be exact, the scope must determine its value.
  virtual Expr auxiliary(const IntSet& domain) = 0;

  // A variable or constant that equals the expression, for one that is used more than once.
  virtual Expr named(const Expr& e) = 0;

  // A comparison of one variable with a constant that is true just when the predicate is.
  virtual Expr literal(const Expr& predicate) = 0;

  // Holds every value that a variable or constant can take.
  virtual IntSet domainOf(const Expr& leaf) const = 0;

  // To be called first with the number of terms to come. It throws Error if they are too many.
  virtual void reserve(Int128 size) const = 0;

  // For mini's own use: the number of a variable that equals the expression, and a primitive.
  virtual int numberOf(const Expr& e) = 0;
  virtual void add(FullPrimitive primitive) = 0;
};

// It needs `holds`, and at least one of `lower` and `post`.
struct CustomConstraint {
  string name;
  vector<Expr> scope;  // everything that it reads

  // Its definition, against which every solution is checked.
  std::function<bool(const Solution&)> holds;

  // Restates it in other constraints.
  std::function<void(Lowering&)> lower = nullptr;

  // Adds its propagators. It gets the engine's variable for each item of the scope; two items may
  // share one.
  std::function<void(Engine&, const vector<int>&)> post = nullptr;

  // How a trace shows it, if not by its name and scope.
  string text = {};  // NOLINT(readability-redundant-member-init): or -Wextra warns
};

}  // namespace mini
