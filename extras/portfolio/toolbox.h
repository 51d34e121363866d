#pragma once

#include <map>

#include "extras/learning/forgetting.h"
#include "extras/learning/learner.h"
#include "extras/learning/vivification.h"
#include "extras/presolve/definitions.h"

namespace mini {

class Searcher;

// How one tree search chooses, and what it does at a failure.
struct Recipe {
  bool learn = false;
  string_view variable;  // the name of an order
  ValueRule value = ValueRule::Min;
  Saving saving = Saving::Off;
  size_t lastConflict = 0;
  bool eager = false;  // it restarts as soon as its clauses get worse (Audemard and Simon, CP 2012)
  bool splits = false;  // it decides on the bounds that its conflicts have met
};

// What the arms of a portfolio share beyond the context. Each part is built when it is first asked
// for, since an easy problem needs few.
class Toolbox {
 public:
  using OrderFinder = std::function<OrderFactory(string_view name)>;

  Toolbox(Context& context, OrderFinder findOrder)
      : context_(context), findOrder_(std::move(findOrder)),
        learner_(std::make_shared<Learner>(context.engine)), forgetting_(context.engine.clauses()) {
  }

  Context& context() const { return context_; }
  const shared_ptr<Learner>& learner() const { return learner_; }
  Forgetting& forgetting() { return forgetting_; }

  // At a fixpoint of the root.
  void tidyClauses() {
    Engine& engine = context_.engine;
    vivify(engine, learner_->analysis(), (engine.work().total() - lastTidied_) / kWorkPerVivifying);
    lastTidied_ = engine.work().total();
    if (engine.propagate()) forgetting_.reduce();
  }

  // Notes who searches now. True if that was someone else.
  bool handTo(const Searcher* searcher) { return std::exchange(searcher_, searcher) != searcher; }

  void beginTurn(uint64_t length) { turnEnd_ = context_.engine.work().total() + length; }
  bool turnIsOver() const {
    return context_.finished() || isCalled() || context_.engine.work().total() >= turnEnd_;
  }

  // From now on, short clauses are kept for other threads, and a turn ends when the flag is set.
  void share(const std::atomic<bool>& call) {
    call_ = &call;
    learner_->keepShortClauses();
  }
  bool isCalled() const { return call_ != nullptr && *call_; }
  vector<vector<Atom>> takeShortClauses() { return learner_->takeShortClauses(); }

  shared_ptr<VariableOrder> order(string_view name) {
    if (!orders_.contains(name)) orders_[name] = findOrder_(name)(context_);
    return orders_[name];
  }

  const Definitions& definitions() {
    if (!definitions_) definitions_.emplace(context_.problem);
    return *definitions_;
  }

  template <class T> const T& anyOf(const vector<T>& items) {
    return items[context_.random() % items.size()];
  }

 private:
  static constexpr uint64_t kWorkPerVivifying = 7;

  Context& context_;
  OrderFinder findOrder_;
  shared_ptr<Learner> learner_;
  Forgetting forgetting_;
  std::map<string_view, shared_ptr<VariableOrder>> orders_;
  optional<Definitions> definitions_;
  const std::atomic<bool>* call_ = nullptr;
  const Searcher* searcher_ = nullptr;
  uint64_t turnEnd_ = 0;
  uint64_t lastTidied_ = 0;
};

}  // namespace mini
