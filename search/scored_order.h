#pragma once

#include "search/heap.h"
#include "search/variable_order.h"

namespace mini {

// Selects the free variable with the highest score, in logarithmic time. It rescores a variable
// when its domain changes, and when the subclass calls touch().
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

  Engine& engine() const { return engine_; }
  int variables() const { return narrow(isTouched_.size()); }
  bool isDecision(Var x) const { return x < variables() && x != cost_; }  // that follows from them
  double sizeOf(Var x) const { return real(engine_.domain(x).size); }

 private:
  double keyFor(double score) const;
  void touchChangesSince(Time time);

  Engine& engine_;
  Reads reads_;
  Var cost_;
  Heap heap_;  // no key is below its variable's score, unless that is touched or lowered
  vector<char> isTouched_;
  vector<Var> touched_;
  vector<Var> lowered_;  // from the estimate to the score, which may rise again on backtracking
  Time seen_ = 0;        // on the trail
};

// By variable: the number of its constraints.
vector<double> degrees(const Context& context);

}  // namespace mini
