#pragma once

#include "extras/techniques/portfolio/settings.h"
#include "extras/techniques/presolve/definitions.h"

namespace mini {

double sizeOf(const FullProblem& problem);  // see Workspace::size()

class Memory;

// What the arms on one engine share.
class Workspace {
 public:
  Workspace(Context& context, const Settings& settings, const Options& options)
      : context_(context), settings_(settings), options_(options) {}

  Context& context() const { return context_; }
  Engine& engine() const { return context_.engine; }
  const FullProblem& problem() const { return context_.problem; }
  const Settings& settings() const { return settings_; }
  const Options& options() const { return options_; }
  bool isOn(const string& name) const { return options_.get(name) == "on"; }

  // Of the best solution, by variable.
  vector<Value> bestValues() const {
    const auto valueOf = [&](Var x) { return engine().domain(x).value(context_.incumbent[x]); };
    return mapped(numbersBelow(problem().variables()), valueOf);
  }

  const Definitions& definitions() {
    if (!definitions_) definitions_.emplace(problem());
    return *definitions_;
  }

  shared_ptr<Memory>& memory() { return memory_; }  // see tree_search/memory.h

  // What it takes to read each primitive once, in work.
  double size() const { return size_; }

  // Of the arm whose turn it is. Each arm keeps the same one for life.
  Budget& budget() const { return *budget_; }
  void beginTurn(Budget& budget) { budget_ = &budget; }
  bool turnIsOver() const { return budget_->isSpent() || isCalled() || context_.finished(); }

  // Parts of the search space, added up.
  void noteRefuted(double part) { refuted_ += part; }
  double takeRefuted() { return std::exchange(refuted_, 0); }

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
  void canonicalise(vector<Value>& values) const {
    if (canonicaliser_) canonicaliser_(values);
  }

 private:
  static constexpr size_t kLongestShared = 30;

  Context& context_;
  const Settings& settings_;
  const Options& options_;
  double size_ = sizeOf(problem());
  optional<Definitions> definitions_;
  shared_ptr<Memory> memory_;
  double refuted_ = 0;
  Budget* budget_ = nullptr;
  const std::atomic<bool>* call_ = nullptr;
  vector<vector<Atom>> offered_;
  Canonicaliser canonicaliser_;
};

}  // namespace mini
