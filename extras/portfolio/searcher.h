#pragma once

#include "extras/portfolio/toolbox.h"
#include "search/restarts.h"

namespace mini {

// Runs of MAC, with or without learning, each of which ends at a fixpoint of the root.
class Searcher {
 public:
  Searcher(Toolbox& toolbox, const Recipe& recipe, Guide guide = nullptr);

  // A complete search: each call is a run of so many times the policy's cutoff. Without learning,
  // a run may pause when the turn is over, and then the next call resumes it where it stood.
  Mac::Outcome explore(RestartPolicy policy, Value stretch = 1);
  Value cutoff(RestartPolicy policy) const { return cutoffOf(policy, runs_, context_); }

  // Takes the assumptions as its first decisions, and stops after so many conflicts. Exhausted
  // means that nothing is left under them.
  Mac::Outcome runUnder(const vector<Atom>& assumptions, Value conflicts);

  // The same below one level that holds all those of the atoms that are open. That is far cheaper
  // than a fixpoint for each, but rules out learning. It calls `leave` before it goes back.
  Mac::Outcome runWithin(const vector<Atom>& atoms, Value conflicts,
                         const std::function<void()>& leave = nullptr);

  // Takes values that were found elsewhere, by variable, for those that are given. If they are
  // part of a better solution, that is recorded.
  void propose(vector<Value> values, const vector<Var>& given);

  // After an exhausted run with learning: some of the assumptions that cannot all hold.
  const vector<Atom>& core() const { return core_; }

  // The work that explore() still needs for a proof, judging by the last few runs.
  double estimate() const { return logEstimate_ ? std::exp(*logEstimate_) : HUGE_VAL; }

 private:
  struct Progress {
    double work = 0;
    double explored = 0;  // the part of the tree
  };

  // One of explore(). A *stint* is its part within one call.
  struct Run {
    Value cutoff;
    Value conflicts = 0;  // before this stint
    double work = 0;
    Progress checkpoint = {};  // at its last cutoff
    vector<Change> branch;     // its decisions and refutations, while it is paused
  };

  optional<Atom> split();
  void beginStint();
  Value conflictsInStint() const;
  double workInStint() const { return real(engine_.work().total() - firstWork_); }
  bool isInterrupted() const { return toolbox_.forgetting().isDue() || toolbox_.isCalled(); }
  bool canPause() const { return !learns_ && !context_.enumerating; }
  bool isAtCutoff();
  bool extend();
  Progress progress() const;
  void noteEstimate();
  void pause();
  void replay();
  optional<Atom> nextAssumption(const vector<Atom>& assumptions);
  void finish(Mac::Outcome outcome, bool keepNogoods);
  void settle();

  Toolbox& toolbox_;
  Context& context_;
  Engine& engine_;
  bool learns_;
  bool eager_;
  Guide guide_;
  Mac mac_;
  vector<size_t> holding_;  // by level: how many assumptions are known to hold
  vector<Atom> core_;
  optional<Run> run_;
  uint64_t runs_ = 0;  // that have reached their cutoff
  uint64_t firstWork_ = 0;
  uint64_t firstConflict_ = 0;
  optional<double> logEstimate_;
};

}  // namespace mini
