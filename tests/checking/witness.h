// A known solution as a witness (CP-SAT's debug solution; satch's checker). As long as the search
// still wants that solution, nothing that it derives may rule it out.
#pragma once

#include "engine/propagator.h"
#include "model/instance.h"
#include "search/context.h"

namespace mini::test {

// Its text names the culprit.
struct Lost : std::logic_error {
  using std::logic_error::logic_error;
};

// Watches one engine: each inference, failure, reason, clause, bound and cut, and the cost of each
// solution. It prunes nothing, and is a propagator only so that the engine owns it.
class Witness : public Propagator, private ChangeListener {
 public:
  // `values` has one for each variable that the engine will have.
  Witness(Engine& engine, const Context& context, const Instance& instance, vector<Value> values);

  bool propagate() override { return true; }

 private:
  void onChange(Atom atom, Cause cause) override;
  void onConflict() override;
  void onClause(const vector<Atom>& atoms) override;

  bool catchUp();
  void judgeSolution();
  bool isOfNeighbourhood(Cause cause) const;
  void checkRows();
  void checkReason(const Inference& inference);
  bool holds(Atom atom) const;
  bool isOnItsBranch() const { return leftAt_ >= engine().now(); }
  string textOf(Atom atom) const;
  string nameOf(Cause cause) const;

  const Context& context_;
  const Instance& instance_;
  vector<Value> values_;  // by variable of the engine
  bool isWanted_ = true;
  uint64_t solutions_ = 0;  // that have been judged
  Time leftAt_ = kNever;    // the first decision on this branch that it does not follow
  Time explained_ = 0;      // the reasons of earlier changes have been checked
  int propagators_ = 0;     // that have been looked at
  const Propagator* relaxation_ = nullptr;
  size_t rows_ = 0;  // of that, how many have been checked
};

}  // namespace mini::test
