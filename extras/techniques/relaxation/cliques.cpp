// Clique cuts (Padberg, 1973). From each column in use, a clique of exclusions is grown greedily,
// heaviest columns first. If it weighs more than 1, it is made maximal and becomes a row.
#include "extras/techniques/relaxation/program.h"

namespace mini {
namespace {

constexpr double kInUse = 0.02;
constexpr double kViolated = 1.03;

// With the other columns of its own block.
vector<int> rivalsOf(const Program& program, int column) {
  vector<int> rivals;
  ranges::merge(program.exclusions[column], program.blocks[program.columns[column].block].columns(),
                std::back_inserter(rivals));
  std::erase(rivals, column);
  return rivals;
}

// Empty unless it is violated.
vector<int> heavyClique(const Program& program, const vector<double>& values, int seed,
                        Budget& budget) {
  double weight = values[seed];
  const auto heaviest = [&](const vector<int>& candidates) -> optional<int> {
    const int next = ranges::max(candidates, {}, [&](int column) { return values[column]; });
    if (values[next] < kInUse && weight < kViolated) return nullopt;
    weight += values[next];
    budget.spend(2 * (candidates.size() + program.exclusions[next].size()) + Work::kPerNode);
    return next;
  };
  const auto rivals = std::bind_front(rivalsOf, std::cref(program));
  const vector<int> clique = growClique({seed}, rivals(seed), rivals, heaviest);
  return weight < kViolated ? vector<int>() : clique;
}

}  // namespace

void separateCliques(Program& program, const vector<double>& values, Budget& budget) {
  for (int seed = 0; seed < ssize(values); ++seed) {
    if (values[seed] < kInUse || program.exclusions[seed].empty()) continue;
    const vector<int> clique = heavyClique(program, values, seed, budget);
    if (!clique.empty())
      program.addCut(mapped(clique, [](int column) { return Term{1, column}; }), 1);
  }
}

}  // namespace mini
