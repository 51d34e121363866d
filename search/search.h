// The one search loop: propagate, branch, and at a failure either refute the last decision or learn a clause.
#pragma once

#include <random>

#include "search/observer.h"
#include "search/variable_order.h"

namespace mini {

enum class ValRule : std::uint8_t { Min, Max, Random, Cost };
inline constexpr std::array kValRules = {"min", "max", "random", "cost"};

// The value tried before the rule's: none, the variable's last one, or its value in the best solution.
enum class Memory : std::uint8_t { None, Phase, Best };

struct Strategy {
  bool learn;
  VarRule var;
  ValRule val;
  Memory memory;
  int lastConflict;  // how many variables that failed are retried first
};

class Search {
 public:
  enum Outcome : std::uint8_t { kSolution, kCutoff, kRefuted, kExhausted };

  // `onSolution` is given the values of the problem's variables. The engine holds the posted problem.
  Search(const Problem& problem, Engine& engine, const Options& options, Result& result, std::vector<Index> hints);

  void use(const Strategy& strategy);

  // Searches from the root, taking the assumptions as its first decisions, and returns to the root. kRefuted means
  // that the assumptions cannot all hold. If `lenient`, those that are false before any conflict are skipped.
  Outcome run(std::span<const Atom> assumptions, std::uint64_t conflicts, bool lenient = false);

  // Takes a solution, as indices, and from then on demands a better one.
  void accept(const std::vector<Index>& solution);

  bool finished() const { return engine.refuted() || (cost < 0 && !enumerating_ && result.solutions > 0); }
  std::size_t below(std::size_t n) { return random() % n; }

  const Problem& problem;
  Engine& engine;
  Result& result;
  Var cost = -1;  // at least the objective; never branched on
  std::mt19937_64 random;
  std::vector<Index> phases, best;  // by variable
  Value bestCost = 0;
  std::vector<Atom> core;  // after kRefuted with learning: assumptions that cannot all hold
  double glueRatio = 0.5, glue = 0, depth = 0, length = 0;
  std::function<void(const std::vector<Value>&)> onSolution;
  Observer* observer = nullptr;

 private:
  Outcome explore(std::span<const Atom> assumptions, std::uint64_t conflicts, bool lenient);
  std::optional<Atom> branch();
  Index chooseValue(Var x);
  void decide(Atom atom, std::size_t assumed);
  void resolveConflict();
  void blame(const std::vector<Atom>& involved);
  void refute(int level);
  void backtrack(int level);
  void restart(bool keepNogoods);

  bool enumerating_;
  Strategy strategy_{};
  Analysis analysis_;
  VariableOrder order_;
  std::vector<std::int8_t> direction_;  // by variable: -1 if the objective prefers large values
  std::vector<Atom> lastAtoms_;         // by variable: its atom in the latest conflict
  std::vector<Var> culprits_;           // for last-conflict
  std::vector<std::size_t> assumed_;    // by level: how many assumptions are dealt with
  Var justDecided_ = -1;
  int floor_ = 0;  // a backjump below this level would lose a refutation
};

}  // namespace mini
