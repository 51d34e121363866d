#include "extras/app/answer.h"

#include "extras/techniques/context.h"

namespace mini {

const char* statusText(Status status) {
  constexpr const char* kTexts[] = {"UNKNOWN", "SATISFIABLE", "UNSATISFIABLE", "OPTIMUM FOUND"};
  return kTexts[static_cast<size_t>(status)];
}

void writeSolution(std::ostream& out, const Model& model, const Solution& solution, bool optimal) {
  out << "v ";
  model.write(out, solution, optimal);
  out << "\n";
}

void writeAnswer(std::ostream& out, const Result& result, const Model& model, Goal goal) {
  if (result.outOfMemory) out << "c stopped: out of memory\n";
  if (!result.clash.empty())
    out << (result.complete ? "c a minimal set of constraints that clash:\n"
                            : "c cut short, so perhaps not minimal: the smallest set so far:\n");
  for (const string& constraint : result.clash) out << "c   " << constraint << "\n";
  for (const string& domain : result.domains) out << "d DOMAIN " << domain << "\n";
  out << "s " << statusText(result.status) << "\n";
  if (result.best && goal != Goal::All)
    writeSolution(out, model, *result.best, result.status == Status::Optimal);
  if (result.bound) out << "d BOUND " << *result.bound << "\n";
  if (isEnumerating(goal)) {
    out << "d FOUND SOLUTIONS " << result.exactSolutions << "\n";
    if (!result.complete) out << "c the count is incomplete: the search was cut short\n";
  }
  out << "d NODES " << result.nodes << "\nd CONFLICTS " << result.conflicts << "\n";
  if (result.checks > 0)
    out << "d CHECKS " << result.checks << "\nd REVISIONS " << result.revisions << "\n";
}

string progressText(const Result& result, double seconds) {
  return cat("c ", static_cast<Value>(seconds), " s, ", result.nodes, " nodes, ", result.conflicts,
             " conflicts, best cost ", textOr(costOf(result), "none"), ", bound ",
             textOr(result.bound, "none"));
}

}  // namespace mini
