#pragma once

#include <typeindex>

#include "api/settings.h"
#include "extras/portfolio/budget.h"

namespace mini {

// What the arms on one engine share.
class Workspace {
 public:
  Workspace(Context& context, const Settings& settings, const Options& options)
      : context_(context), settings_(settings), options_(options) {}

  Context& context() const { return context_; }
  Engine& engine() const { return context_.engine; }
  const Problem& problem() const { return context_.problem; }
  const Settings& settings() const { return settings_; }
  const Options& options() const { return options_; }
  bool isOn(const string& name) const { return options_.get(name) == "on"; }

  // The one T of this engine. It is made from the arguments when it is first asked for.
  template <class T> T& shared(auto&... arguments) {
    shared_ptr<void>& object = shared_[typeid(T)];
    if (!object) object = std::make_shared<T>(arguments...);
    return *static_cast<T*>(object.get());
  }

  // Of the arm whose turn it is. Each arm keeps the same one for life.
  Budget& budget() const { return *budget_; }
  void beginTurn(Budget& budget) { budget_ = &budget; }
  bool turnIsOver() const { return budget_->isSpent() || isCalled() || context_.finished(); }

  // Another thread has news. The flag must outlive the workspace.
  bool isCalled() const { return call_ != nullptr && *call_; }
  void listenTo(const std::atomic<bool>& call) { call_ = &call; }

  // Short clauses are kept for the other threads, if there are any.
  void offer(const vector<Atom>& clause) {
    if (call_ != nullptr && clause.size() <= kLongestShared) offered_.push_back(clause);
  }
  vector<vector<Atom>> takeOffered() { return std::exchange(offered_, {}); }

  // Once symmetries are broken, the engine admits only some images of a solution. This turns the
  // values of any solution into those of such an image, which is no worse.
  using Canonicaliser = std::function<void(vector<Value>&)>;
  void setCanonicaliser(Canonicaliser canonicaliser) { canonicaliser_ = std::move(canonicaliser); }
  void canonicalise(vector<Value>& values) const { canonicaliser_(values); }

 private:
  static constexpr size_t kLongestShared = 30;

  Context& context_;
  const Settings& settings_;
  const Options& options_;
  std::map<std::type_index, shared_ptr<void>> shared_;
  Budget* budget_ = nullptr;
  const std::atomic<bool>* call_ = nullptr;
  vector<vector<Atom>> offered_;
  Canonicaliser canonicaliser_ = [](vector<Value>& /*values*/) {};
};

}  // namespace mini
