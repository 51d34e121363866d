// Time for whoever earns it. Those who close the gap fastest share up to 8 extra turns in each
// round, one more with each second or so, for as long as the gap keeps shrinking. Those who refute
// the search space fastest share as many, and get them at once if their end is in sight.
#pragma once

#include "model/util.h"

namespace mini {

// What an arm has lately achieved for each step of its work, as parts of the whole task.
class Record {
 public:
  // A turn has closed that part of the gap between cost and bound, and refuted that part of the
  // search space.
  void note(double work, double closed, double refuted);

  double improves() const { return improves_; }
  double refutes() const;

 private:
  double improves_ = 0;
  double refutes_ = 0;
  double claimed_ = 0;  // all that it has refuted
};

struct Stage {
  double work;      // of all arms so far
  double lastGain;  // the work up to the last change of the gap
  bool hasCost;
};

vector<double> extraTurns(const vector<Record>& records, Stage stage);  // by arm

}  // namespace mini
