// MAC, maintaining arc consistency (Sabin and Freuder, 1994), with binary branching. Propagate;
// then decide x = a and go deeper; at a failure, take back the last decision and post x != a. It is
// complete, and exponential in the worst case. The tree is the engine's trail, so there is no
// recursion, and a search can be left and taken up again.
#pragma once

#include "search/value_order.h"
#include "search/variable_order.h"

namespace mini {

class Mac;

// What to do at a failure. This one is the textbook's: it refutes the last decision.
class FailureHandler {
 public:
  virtual ~FailureHandler() = default;

  // Called first. It may return the atoms behind the conflict, for the variable order.
  virtual span<const Atom> analyse() { return {}; }

  // Backtracks, and posts something that keeps the search from coming back.
  virtual void recover(Mac& mac);
};

class Mac {
 public:
  enum class Outcome : std::uint8_t {
    Solution,  // the incumbent has it, and the engine still stands on it
    Stopped,
    Exhausted,  // nothing is left to find
  };

  Mac(Context& context, shared_ptr<VariableOrder> variables, ValueOrder values,
      shared_ptr<FailureHandler> handler = std::make_shared<FailureHandler>())
      : context_(context), engine_(context.engine), variables_(std::move(variables)),
        values_(std::move(values)), handler_(std::move(handler)) {}

  // Searches on from where the engine stands, and never backtracks above the level `top`. It asks
  // `stop` before each decision. When enumerating, it carries on past each solution.
  Outcome search(const std::function<bool()>& stop, const Guide& guide = nullptr, int top = 0);

  // From now on the atom must hold, even after backtracking.
  void demand(Atom atom) { demand_ = atom; }

  // As the engine's methods, but the orders hear of it.
  void backtrack(int level);
  void refute(int level);

  Context& context() const { return context_; }
  VariableOrder& variableOrder() const { return *variables_; }
  const ValueOrder& valueOrder() const { return values_; }

 private:
  bool propagate();
  void onFailure();
  void onSolution();
  optional<Atom> nextDecision(const Guide& guide);
  Var select();
  void beforeBacktrack(int level);

  Context& context_;
  Engine& engine_;
  shared_ptr<VariableOrder> variables_;
  ValueOrder values_;
  shared_ptr<FailureHandler> handler_;
  optional<Atom> demand_;
  Var justDecided_ = kNoVar;  // until its propagation has ended
};

}  // namespace mini
