// A known solution as a witness (CP-SAT's debug solution; satch's checker). As long as the search
// still wants that solution, nothing that it derives may rule it out.
#pragma once

#include "extras/globals/reading/full_instance.h"
#include "extras/techniques/context.h"
#include "extras/techniques/learning/clauses.h"
#include "extras/techniques/learning/reasons.h"
#include "extras/techniques/relaxation/program.h"

namespace mini::test {

// Its text names the culprit.
struct Lost : std::logic_error {
  using std::logic_error::logic_error;
};

// Watches one engine: each inference, failure, reason, clause, bound and cut, and the cost of each
// solution.
class Witness : private TrailReader {
 public:
  // `values` has one for each variable that the engine will have.
  Witness(Context& context, const FullInstance& instance, vector<Value> values);

 private:
  bool catchUp() override;
  void rewind(Time length) override;
  void checkChange(Time time);
  void checkConflict();
  void checkClause(const vector<Atom>& atoms);
  bool isWanted();
  void judgeSolution();
  void checkRows(const Program& program);
  void checkReason(const Inference& inference);
  bool holds(Atom atom) const;
  bool isOnItsBranch() const { return leftAt_ == kNever; }
  Engine& engine() const { return context_.engine; }
  string textOf(Atom atom) const;
  string nameOf(Cause cause) const;

  Context& context_;
  const FullInstance& instance_;
  vector<Value> values_;   // by variable of the engine
  Time next_ = 0;          // on the trail
  uint64_t failures_ = 0;  // that have been judged
  bool isWanted_ = true;
  uint64_t solutions_ = 0;            // that have been judged
  Time leftAt_ = kNever;              // the first decision on this branch that it does not follow
  Time explained_ = 0;                // the reasons of earlier changes have been checked
  pair<size_t, Value> checkedShape_;  // of the relaxation: its rows and entries
};

}  // namespace mini::test
