// Costs, distances and products are variables in a flat model, but they follow from others. Knowing which lets the
// search work on the inputs alone. Models declare inputs before what is computed from them, so a primitive may only
// define its last-declared variable; that also rules out cycles.
#include <unordered_set>

#include "model/presolve.h"

namespace mini {
namespace {

// The other columns never repeat. A collision of hashes can only make this miss a function.
bool isFunctionOfOthers(const Table& table, int column) {
  std::unordered_set<std::uint64_t> seen;
  for (int row = 0; row < table.size(); ++row) {
    std::uint64_t hash = 0;
    for (int i = 0; i < table.arity(); ++i) {
      if (table.at(row, i) == Table::kStar) return false;
      if (i != column) hash = (hash + table.at(row, i)) * 0x9E3779B97F4A7C15;
    }
    if (!seen.insert(hash).second) return false;
  }
  return table.allowed();
}

// In x + y + z = 10 over equal domains, no variable is the result of the others.
bool isResultOfSum(const Problem& problem, const Primitive& p, int slot) {
  const auto width = [&](int x) { return problem.domains[x].max() - problem.domains[x].min(); };
  const auto asWide = std::ranges::count_if(p.vars, [&](int x) { return width(x) >= width(p.vars[slot]); });
  return p.kind == Primitive::kLinear && p.op == Op::Eq && std::abs(p.coeffs[slot]) == 1 &&
         (asWide == 1 || p.vars.size() <= 3);
}

}  // namespace

std::vector<int> findDefinitions(const Problem& problem) {
  std::vector<int> definitions(problem.domains.size(), kInput);
  std::map<std::pair<const Table*, int>, bool> functional;
  for (int number = 0; number < std::ssize(problem.primitives); ++number) {
    problem.poll();
    const Primitive& p = problem.primitives[number];
    if (p.vars.empty()) continue;
    const int slot = static_cast<int>(std::ranges::max_element(p.vars) - p.vars.begin()), x = p.vars[slot];
    if (definitions[x] != kInput || problem.domains[x].size() == 1 || std::ranges::count(p.vars, x) > 1) continue;
    bool defines = p.kind == Primitive::kFunction ? slot + 1 == std::ssize(p.vars) : isResultOfSum(problem, p, slot);
    // A table that allows few of its inputs' combinations is a constraint on them rather than a function.
    if (p.table &&
        tuplesOver(problem, p.vars) <= 2.0 * p.table->size() * static_cast<double>(problem.domains[x].size())) {
      const auto [entry, isNew] = functional.try_emplace({p.table.get(), slot});
      defines = entry->second = isNew ? isFunctionOfOthers(*p.table, slot) : entry->second;
    }
    if (defines) definitions[x] = number;
  }
  return definitions;
}

void expandObjective(Problem& problem) {
  if (problem.objective.size() != 1 || std::abs(problem.objective[0].coeff) != 1) return;
  const auto [sign, x] = problem.objective[0];
  for (const Primitive& p : problem.primitives) {
    const int slot = static_cast<int>(std::ranges::find(p.vars, x) - p.vars.begin());
    if (slot == std::ssize(p.vars) || p.vars.size() <= 2 || !isResultOfSum(problem, p, slot)) continue;
    double magnitude = std::abs(static_cast<double>(p.constant)) + std::abs(static_cast<double>(problem.offset));
    for (const auto [coeff, y] : p.terms())
      magnitude += static_cast<double>(std::abs(coeff) * problem.domains[y].hull().magnitude());
    if (magnitude > kMaxMagnitude) continue;
    const Value factor = sign * p.coeffs[slot];
    problem.offset += factor * p.constant;
    problem.objective = p.terms();
    problem.objective.erase(problem.objective.begin() + slot);
    for (Term& term : problem.objective) term.coeff *= -factor;
    return;
  }
}

}  // namespace mini
