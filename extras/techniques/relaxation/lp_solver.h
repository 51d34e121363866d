// What the relaxation asks of a method for linear programs. All of it is floating point, and only
// guides: see bound.h.
#pragma once

#include "extras/techniques/relaxation/program.h"

namespace mini {

class LpSolver {
 public:
  struct Point {
    vector<double> values;       // by column
    vector<double> multipliers;  // by row
    bool isRay = false;          // the multipliers show that the rows alone cannot hold
    bool isSettled = true;       // the values are worth cutting off

    bool isFinite() const {
      const auto isNumber = [](double v) { return std::isfinite(v); };
      return all_of(values, isNumber) && all_of(multipliers, isNumber);
    }
  };

  virtual ~LpSolver() = default;

  // Takes on the present rows and domains. Returns how much of the values those cut off.
  virtual double load() = 0;

  // Each improves the point, and returns its lower bound. There is no need to pass the ceiling.
  virtual double solveRoot(double ceiling) = 0;
  virtual double solveNode(double ceiling) = 0;

  // A value that is closer to an integer counts as one.
  virtual double precision() const = 0;

  // Multipliers under which the rows add up to an equation that gives one fractional value.
  virtual vector<vector<double>> tableauRows() { return {}; }

  // The program is about to drop its other rows.
  virtual void keepRows(const vector<int>& kept) {
    point_.multipliers = mapped(kept, [&](int row) { return point_.multipliers[row]; });
  }

  Point& point() { return point_; }

 private:
  Point point_;
};

// The program, the store and the budget must outlive it.
unique_ptr<LpSolver> makeVertexSolver(const Program& program, const Store& store, Budget& budget);
unique_ptr<LpSolver> makePrimalDual(const Program& program, const Store& store, Budget& budget);
Value rowsOfSimplex(const Program& program);  // that the first of those would have

}  // namespace mini
