// Conflict analysis. A conflict is a set of true atoms that cannot hold together. The latest is
// replaced by its reason until one atom of the last level is left, the first unique implication
// point (Marques-Silva and Sakallah, "GRASP", 1996). Atoms that follow from the others are then
// dropped (Sörensson and Biere, SAT 2009). The cost is that of the reasons visited.
#pragma once

#include "extras/techniques/learning/clauses.h"

namespace mini {

struct Lesson {
  vector<Atom> clause;  // empty if the conflict needs no decision; else the first is to be asserted
  vector<Atom> involved;  // every atom that the analysis met
  int conflictLevel = 0;  // it may be below the current one
  int backjumpLevel = 0;
  vector<int> levels;  // of the clause, from the deepest
  int glue() const { return narrow(levels.size()); }
};

// Atoms are identified by the time at which they became true.
class Analysis {
 public:
  Analysis(Reasons& reasons, Clauses& clauses)
      : engine_(reasons.engine()), history_(reasons.history()), clauses_(clauses),
        explainer_(reasons) {}

  const Lesson& lesson() const { return lesson_; }    // the last
  const Lesson& analyse();                            // the engine's conflict
  vector<Atom> decisionsBehind(const Reason& atoms);  // from which these true atoms follow

 private:
  enum class Verdict : std::uint8_t { Unknown, Redundant, Needed };
  static constexpr int kMaxDepth = 24;

  int levelAt(Time time) const { return engine_.trail()[time].level; }
  void begin(const Reason& conflict);
  void hold(Atom atom, Time time);
  Inference inferenceAt(Time time) const;
  bool allOfReason(const Inference& inference, int depth, auto test);
  Time findUip(Time start);
  Time blameDecisions();
  bool isRedundant(const Inference& inference, int depth);
  bool follows(Atom atom, Time time, int depth);
  int countLevels(const vector<Time>& times);

  Engine& engine_;
  History& history_;
  Clauses& clauses_;
  Reasons& explainer_;
  Lesson lesson_;
  vector<char> inConflict_;   // by time
  vector<Atom> held_;         // by time: what the conflict needs of that change
  vector<Verdict> verdicts_;  // by time
  vector<Time> touched_;      // where those three have entries
  vector<Time> times_;
  vector<uint64_t> levelStamps_;
  uint64_t stamp_ = 0;
  std::array<Reason, kMaxDepth + 1> reasons_;  // by depth of recursion
};

}  // namespace mini
