// Conflict analysis: turns a failure into a clause that prevents it and its like.
#pragma once

#include "engine/engine.h"

namespace mini {

struct Lesson {
  std::vector<Atom> clause;    // empty if the conflict needs no decision; else the first atom is the one to assert
  std::vector<Atom> involved;  // every atom that the analysis met
  int conflictLevel = 0, backjumpLevel = 0, glue = 0;
};

class Analysis {
 public:
  explicit Analysis(Engine& engine) : engine_(engine) {}

  // Analyses the engine's conflict.
  const Lesson& analyse();

  // The decisions from which a true atom follows.
  std::vector<Atom> decisionsBehind(Atom atom);

 private:
  enum Verdict : char { kUnknown, kRedundant, kNeeded };

  void reset();
  bool hold(Atom atom, Time time);
  Inference inferenceAt(Time time) const;
  template <class Visit>
  void forEachReason(const Inference& inference, int depth, Visit visit);
  Time findUip();
  void minimise();
  bool isRedundant(const Inference& inference, int depth);
  void dropWeakerAtoms();
  int levelAt(Time time) const { return engine_.trail()[time].level; }
  int countLevels(const std::vector<Time>& times);

  static constexpr int kMaxDepth = 24;
  Engine& engine_;
  Lesson lesson_;
  std::vector<Atom> held_;         // by time: what the conflict needs of that trail entry
  std::vector<Verdict> verdicts_;  // by time
  std::vector<Time> touched_, kept_, times_;
  std::vector<std::uint64_t> levelStamps_;
  std::uint64_t stamp_ = 0;
  std::array<std::vector<Atom>, kMaxDepth + 1> reasons_;  // by depth of recursion
};

}  // namespace mini
