// What the algorithms of the first lectures share: choose a variable, and give it
// each of its values in turn, with one branch for each. They differ only in what they test after an
// assignment. With an objective, a node also fails once its cost is too high.
#pragma once

#include "extras/teaching/lectures/check.h"
#include "extras/techniques/portfolio/settings.h"

namespace mini {

class Enumeration {
 public:
  // A static order takes each variable at its turn. A dynamic one first takes those that have one
  // value left.
  Enumeration(Context& context, vector<Check*> checks, const Settings& settings, bool isStatic);
  virtual ~Enumeration() = default;

  void search();

 protected:
  // Whether to go on below the assignment of x; or, for kNoVar, below the root.
  virtual bool accepts(Var x) = 0;

  // For an algorithm that jumps back. A solution or the objective depends on all earlier levels.
  virtual void blameAllBefore(int /*level*/) {}
  virtual void onDeadEnd(Var /*x*/, int /*level*/) {}  // it has no value left
  virtual bool isJumpedOver(int /*level*/) { return false; }

  const vector<Check*>& checksOn(Var x) const { return x == kNoVar ? checks_ : checksOn_[x]; }
  vector<Var> unassignedIn(const Check& check) const;
  bool isComplete() const { return context_.engine.level() == ssize(assigned_); }
  bool test(Check& check) const { return check.holds(assignment_) || check.reject(); }
  bool revise(Check& check, Var x) { return check.revise(x, assignment_); }

 private:
  void explore();
  void tryValue(Var x, Index a);
  bool meetsBound() const;
  Var select() const;
  vector<Index> valuesOf(Var x) const;
  void recordSolution();

  Context& context_;
  Engine& engine_;
  shared_ptr<VariableOrder> order_;
  bool isStatic_;
  ValueRule rule_;
  shared_ptr<ScoredValues> scores_;  // or null
  vector<bool> assigned_;            // by variable of the instance
  Solution assignment_;
  vector<Check*> checks_;
  vector<vector<Check*>> checksOn_;  // by variable
};

}  // namespace mini
