#pragma once

#include "extras/learning/clauses.h"
#include "extras/learning/reasons.h"
#include "extras/observers/tree_page.h"
#include "search/observer.h"

namespace mini {

// Tells the search in the instance's own names: as the lines of a trace, as a tree page, or both.
class Narrator : public Observer, public TrailReader {
 public:
  // Either stream may be null.
  Narrator(const Instance& instance, const Problem& problem, Engine& engine, std::ostream* trace,
           std::ostream* tree);

  bool catchUp() override;
  void rewind(Time length) override;
  void onFailure() override;
  void onSolution() override;
  void onLastConflict(Var chosen) override {
    tell("last-conflict", {}, "chooses " + names_.nameOf(chosen));
  }
  void onRestart(size_t nogoods) override {
    tell("restart", {}, cat("with ", nogoods, " nogoods"));
  }
  void onLearnt(const vector<Atom>& clause) override { tell("learn", clause); }
  void onProgress(double seconds, Value cost, Value bound) override;
  void onEnd() override;

 private:
  bool hasAudience() const { return trace_ != nullptr || !page_.isFull(); }
  void read(const Change& change);
  void tell(string_view kind, const vector<Atom>& atoms = {}, const string& detail = "");
  void emit(const Step& step);
  void write(const Step& step);
  void introduce(Var x);
  void noteSlowConvergence();
  void flushInferences();
  string nameOf(Cause cause, Atom atom) const;
  string textOf(Atom atom) const;

  const Instance& instance_;
  const Problem& problem_;
  Engine& engine_;
  Time next_ = 0;  // on the trail
  std::ostream* trace_;
  std::ostream* tree_;
  Names names_;
  TreePage page_;
  std::set<Var> introduced_;     // in the trace
  std::map<int, int> failures_;  // by propagator
  bool hasNotedSlowness_ = false;
  bool isAtSolution_ = false;  // the demand for a better one fails there, which is no news

  // A run of inferences with one author makes one step.
  vector<Atom> inferences_;
  string author_;
  int level_ = 0;
};

}  // namespace mini
