// MAC, maintaining arc consistency (Sabin and Freuder, 1994), with binary branching. Propagate;
// then decide x = a and go deeper; at a failure, take back the last decision and post x != a. It is
// complete, and exponential in the worst case. The tree is the engine's trail, so there is no
// recursion, and a search can be left and taken up again.
#pragma once

#include "search/value_order.h"
#include "search/variable_order.h"

namespace mini {

class Mac;

// Returns the next decision, or nothing to leave the choice to the usual orders.
using Guide = std::function<optional<Atom>()>;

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

  Mac(SearchState& state, shared_ptr<VariableOrder> variables, shared_ptr<ValueOrder> values,
      shared_ptr<FailureHandler> handler = std::make_shared<FailureHandler>())
      : state_(state), engine_(state.engine), variables_(std::move(variables)),
        values_(std::move(values)), handler_(std::move(handler)) {}

  // Searches on from where the engine stands, and never backtracks above the level `top`. It asks
  // `stop` before each decision. When enumerating, it carries on past each solution.
  Outcome search(const std::function<bool()>& stop, const Guide& guide = nullptr, int top = 0) {
    while (true) {
      if (!propagate()) {
        if (engine_.level() <= top) return Outcome::Exhausted;
        onFailure();
      } else if (stop()) {
        return Outcome::Stopped;
      } else if (const optional<Atom> decision = nextDecision(guide)) {
        state_.decide(*decision);
      } else if (!engine_.reachedFixpoint()) {
        engine_.scheduleAll();
      } else {
        onSolution();
        if (!state_.enumerating) return Outcome::Solution;
        refute(engine_.level());
      }
    }
  }

  // From now on the atom must hold, even after backtracking.
  void demand(Atom atom) { demand_ = atom; }

  // As the engine's methods, but the orders hear of it.
  void backtrack(int level) {
    beforeBacktrack(level);
    engine_.backtrack(level);
  }

  void refute(int level) {
    beforeBacktrack(std::max(level - 1, 0));
    engine_.refute(level);
  }

  SearchState& state() const { return state_; }
  VariableOrder& variableOrder() const { return *variables_; }

 private:
  bool propagate() {
    if (demand_ && !engine_.refuted() && !engine_.post(*demand_)) return false;
    if (!engine_.propagate()) return false;
    if (justDecided_ != kNoVar) variables_->onSuccess(justDecided_);
    justDecided_ = kNoVar;
    return true;
  }

  void onFailure() {
    state_.countFailure();
    variables_->onFailure({.culprit = justDecided_, .involved = handler_->analyse()});
    if (justDecided_ != kNoVar) values_->onFailure(justDecided_);
    justDecided_ = kNoVar;
    handler_->recover(*this);
  }

  void onSolution() {
    state_.observer->onSolution();
    const span domains = span(engine_.domains()).first(state_.space.variables());
    state_.record(mapped(domains, &Domain::lo));
  }

  // Nothing if every variable is fixed.
  optional<Atom> nextDecision(const Guide& guide) {
    if (const optional<Atom> advice = guide ? guide() : nullopt) return advice;
    const Var x = select();
    if (x == kNoVar) return nullopt;
    justDecided_ = x;
    variables_->onDecision(x);
    return values_->decisionOn(x);
  }

  // An order may change the time that the search takes, but never its answer. So it is not trusted
  // to say that all is fixed.
  Var select() {
    const Var x = variables_->select();
    if (state_.space.hasVariable(x) && state_.isFree(x)) return x;
    return leastFree(state_, [](Var /*y*/) { return 0; });
  }

  void beforeBacktrack(int level) {
    if (level >= engine_.level()) return;
    variables_->beforeBacktrack(level);
    values_->beforeBacktrack(level);
  }

  SearchState& state_;
  Engine& engine_;
  shared_ptr<VariableOrder> variables_;
  shared_ptr<ValueOrder> values_;
  shared_ptr<FailureHandler> handler_;
  optional<Atom> demand_;
  Var justDecided_ = kNoVar;  // until its propagation has ended
};

inline void FailureHandler::recover(Mac& mac) { mac.refute(mac.state().engine.level()); }

}  // namespace mini
