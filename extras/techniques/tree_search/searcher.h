#pragma once

#include "extras/techniques/tree_search/coverage.h"
#include "extras/techniques/tree_search/memory.h"

namespace mini {

// How one tree search chooses, and what it does at a failure.
struct Configuration {
  bool learn = false;
  string_view variable;  // the name of an order
  ValueRule value = ValueRule::Min;
  Saving saving = Saving::Off;
  size_t lastConflict = 0;
  bool eager = false;  // it restarts as soon as its clauses get worse (Audemard and Simon, CP 2012)
  bool splits = false;  // it decides on the bounds that its conflicts have met

  Configuration overriddenBy(const Settings& settings) const;
  bool operator==(const Configuration&) const = default;
};

// For the specialists: the value that the objective prefers, or that of the best solution.
constexpr Configuration kCheapest = {
    .variable = "cacd", .value = ValueRule::Cost, .lastConflict = 1};
constexpr Configuration kNearBest = {
    .variable = "cacd", .value = ValueRule::Cost, .saving = Saving::Best, .lastConflict = 1};

// Runs of MAC, with or without learning, with heuristics and saved values of its own. Each call
// ends at the root.
class Searcher {
 public:
  // The switches override the configuration.
  Searcher(Workspace& workspace, const Configuration& configuration, Guide guide = nullptr);

  // Searches until the run has had so many conflicts, and restarts. If the turn ends first, the run
  // pauses, and the next call resumes it where it stood.
  Mac::Outcome run(Value cutoff);
  bool isPaused() const { return paused_; }

  // Searches below one level that holds all those of the atoms that are open. That is far cheaper
  // than a fixpoint for each, but rules out learning. Exhausted means that nothing is left there.
  Mac::Outcome runWithin(const vector<Atom>& atoms, Value cutoff);

  // Takes values that were found elsewhere, by variable, for those that are given. If they are
  // part of a better solution, that is recorded.
  void propose(vector<Value> values, const vector<Var>& given);

 private:
  struct Step {
    Atom atom;
    Index refutedIn;  // a domain of that size; 0 for a decision
  };

  optional<Atom> advice() const;
  optional<Atom> nextDecision();
  void begin();
  Value conflictsInRun() const;
  bool isAtCutoff(Value cutoff) const;
  uint64_t earliestPause(uint64_t start) const;
  bool isTrailTooLong() const;
  void pause();
  void replay();
  void restartWith(const vector<vector<Atom>>& nogoods);

  Workspace& workspace_;
  Context& context_;
  Engine& engine_;
  Memory& memory_;
  Configuration configuration_;
  Guide guide_;
  shared_ptr<Coverage> coverage_;
  shared_ptr<SavingOrder> values_;
  Mac mac_;
  bool paused_ = false;
  uint64_t restarts_ = 0;       // at a cutoff
  std::deque<Step> branch_;     // the decisions and refutations of the paused run
  Value earlierConflicts_ = 0;  // of this run, before its last pause
  uint64_t firstConflict_ = 0;  // since then
};

}  // namespace mini
