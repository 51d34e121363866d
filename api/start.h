// Beginning with values that the user knows.
#pragma once

#include "model/instance.h"
#include "search/context.h"

namespace mini {

class Start {
 public:
  Start(const Instance& instance, const StartValues& given);

  // If the values are one, with the least value for each variable that has none.
  const optional<Solution>& solution() const { return solution_; }
  bool isHint() const { return !given_.empty() && !solution_; }
  void offer(Solution candidate);  // it becomes solution(), if it is one

  // From the root of a search that has not begun: one short descent, which decides on the values
  // that are still possible. Afterwards, only solutions better than solution() are left.
  void follow(Context& context) const;

 private:
  vector<Atom> hintsFor(const Context& context) const;

  const Instance& instance_;
  vector<pair<Var, Value>> given_;
  optional<Solution> solution_;
};

}  // namespace mini
