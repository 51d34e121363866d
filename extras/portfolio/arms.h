// Which arms a portfolio has, for a problem and a choice of switches.
#pragma once

#include "extras/portfolio/decomposer.h"
#include "search/restarts.h"

namespace mini {

// The switches, as typed values. Where one is empty, the arms differ.
struct ArmSettings {
  Toolbox::OrderFinder findOrder;
  bool oneOrder = false;  // findOrder gives the same for every name
  optional<bool> learn;
  optional<ValueRule> value;
  optional<Saving> saving;
  optional<size_t> lastConflict;
  optional<RestartPolicy> restarts;
  bool strides = true;
  bool lns = true;
  bool annealing = true;
  bool cores = true;
  bool lagrange = true;
  bool probing = true;
  Decomposer::MakeSolver makeSolver;  // null if it is not to decompose
  Decomposer::MakeSolver makeScout;   // null unless it enumerates, with presolve
  int threads = 1;
  std::function<void(Context&)> equip = [](Context&) {};  // before any arm works on an engine
};

struct ArmPlan {
  enum class Kind : std::uint8_t {
    Tree,
    Annealing,
    Tabu,
    Weighting,
    Lns,
    Cores,
    Lagrange,
    Decompose,
    Schedule,
    Scout,
    Probe,
  };

  enum class Aim : std::uint8_t { Proof, Solutions, Pruning };

  Kind kind = Kind::Tree;
  Recipe recipe;
  Aim aim = Aim::Proof;
  bool startsFirst = false;  // it has its first turn before the others
  double setUp = 0;          // work that cannot be split into turns, so the arm starts late

  bool needsSolution() const { return kind == Kind::Lns || kind == Kind::Cores; }
};

// The first is a complete search.
vector<ArmPlan> planArms(const Context& context, const ArmSettings& settings, int thread);
unique_ptr<Arm> makeArm(const ArmPlan& plan, Toolbox& toolbox, const ArmSettings& settings);

}  // namespace mini
