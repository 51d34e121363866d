#include "cli/statistics.h"

#include <fstream>

#include "cli/answer.h"
#include "model/json.h"

namespace mini::cli {
namespace {

// getrusage() would include the peak of the program that started mini.
string peakMemoryKib() {
  std::ifstream status("/proc/self/status");
  string word;
  while (status >> word)
    if (word == "VmHWM:" && status >> word) return word;
  return "null";
}

using JsonFields = vector<pair<string, string>>;

string jsonObject(const JsonFields& fields, const char* separator = ", ") {
  string text;
  for (const auto& [key, value] : fields)
    text += (text.empty() ? "" : separator) + jsonString(key) + ": " + value;
  return "{" + text + "}";
}

JsonFields switchesOf(const Command& command) {
  std::map<string, string> values = command.options.switches();
  if (!command.heuristic.empty()) values["var"] = command.heuristic;
  for (const auto& [name, value] : command.parameters) values[name] = cat(*value);
  JsonFields switches;
  for (const auto& [name, value] : values) switches.emplace_back(name, jsonString(value));
  return switches;
}

}  // namespace

string statisticsText(const Result& result, const Command& command, double read, double total) {
  JsonFields propagators;
  for (const auto& [name, activity] : result.propagators)
    propagators.emplace_back(
        name, jsonObject({{"calls", cat(activity.calls)}, {"removals", cat(activity.removals)}}));
  const JsonFields seconds = {{"read", cat(read)},
                              {"presolve", cat(result.presolveSeconds)},
                              {"search", cat(result.searchSeconds)},
                              {"total", cat(total)}};
  const JsonFields fields = {{"version", jsonString(kVersion)},
                             {"status", jsonString(statusText(result.status))},
                             {"complete", result.complete ? "true" : "false"},
                             {"cost", textOr(costOf(result), "null")},
                             {"bound", textOr(result.bound, "null")},
                             {"seed", cat(command.options.seed)},
                             {"options", jsonObject(switchesOf(command))},
                             {"seconds", jsonObject(seconds)},
                             {"solutions", result.exactSolutions},
                             {"width", textOr(result.width, "null")},
                             {"nodes", cat(result.nodes)},
                             {"conflicts", cat(result.conflicts)},
                             {"restarts", cat(result.restarts)},
                             {"checks", cat(result.checks)},
                             {"revisions", cat(result.revisions)},
                             {"peak_memory_kib", peakMemoryKib()},
                             {"propagators", jsonObject(propagators, ",\n  ")}};
  return jsonObject(fields, ",\n ") + "\n";
}

}  // namespace mini::cli
