#pragma once

#include "extras/techniques/context.h"
#include "extras/techniques/orders/heap.h"

namespace mini {

// Selects the first of the free variables with the highest score, as leastFree() would, but in
// logarithmic time. A heap holds a key for each variable that is never below its score. So the top
// is the answer if its key is its score; and otherwise it gets that as its key, and sinks. A score
// can rise only when its domain changes, when the search backtracks, or when the subclass says so.
class ScoredOrder : public VariableOrder {
 public:
  Var select() final;
  void beforeBacktrack(int level) final;
  void onResume() final;

 protected:
  static constexpr double kTieBreak = 1e-4;  // a first weight that any failure outweighs

  // Saying that the scores ignore the domains saves time.
  enum class Reads : std::uint8_t { Domains, Nothing };
  explicit ScoredOrder(Context& context, Reads reads = Reads::Domains);

  virtual double score(Var x) const = 0;  // any number; NaN is an error

  // If the score is costly: a cheap bound from above. Only the best few are then scored exactly.
  virtual double estimate(Var x) const { return score(x); }

  void touch(Var x) {
    if (!isDecision(x) || isTouched_[x] != 0) return;
    isTouched_[x] = 1;
    touched_.push_back(x);
  }

  void ignorePostponement() { postpones_ = false; }

  Engine& engine() const { return engine_; }
  Reasons& reasons() const { return reasons_; }
  int variables() const { return narrow(isTouched_.size()); }
  bool isDecision(Var x) const { return x < variables() && x != problem_.cost; }
  double sizeOf(Var x) const { return real(engine_.domain(x).size); }

 private:
  double keyFor(Var x, double score) const;
  void raiseTouchedKeys();
  void touchChangesSince(Time time);

  const FullProblem& problem_;
  Engine& engine_;
  History& history_;
  Reasons& reasons_;
  Reads reads_;
  bool postpones_ = true;
  Heap heap_;  // no key is below its variable's score, unless that is touched or lowered
  vector<char> isTouched_;
  vector<Var> touched_;
  vector<Var> lowered_;  // from the estimate to the score, which may rise again on backtracking
  Time seen_ = 0;        // on the trail
};

// By variable: the number of its constraints.
vector<double> degrees(const Context& context);

}  // namespace mini
