// From the instance as read to the flat problem.
#pragma once

#include "model/instance.h"
#include "model/translator.h"

namespace mini {

// With `optimize`, the problem gets the instance's objective as its cost.
Problem flatten(const Instance& instance, bool optimize);

// The third layer of flattening chooses the primitives for what must hold. An <intension> over a
// few small domains stays whole, so that it can be made arc consistent.
class Flattener : public Translator {
 public:
  using Translator::Translator;

  void addConstraint(const Constraint& constraint);
  void addObjective(const Objective& objective, bool isWanted);
  virtual void require(const Expr& e);

 protected:
  static constexpr double kMostWholeTuples = 100'000;
  static constexpr double kMostWholePairs = 8'000'000;

  // Nothing if it has no variable, or too many variables or tuples.
  optional<flat::Intension> formulaOf(const Expr& e, double mostTuples) const;
  bool hasRoomFor(const flat::Intension& whole);  // if so, it takes that room
  virtual void requireIntension(const Expr& e);
  static bool defines(const Expr& f, const Expr& result);

 private:
  void requireComparison(const Expr& e);

  Value residues_ = 0;  // of the whole constraints: one for each value of each variable
};

}  // namespace mini
