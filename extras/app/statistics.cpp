#include "extras/app/statistics.h"

#include <fstream>
#include <nlohmann/json.hpp>

#include "extras/app/answer.h"

namespace mini {
namespace {

using Json = nlohmann::ordered_json;

Json orNull(const auto& value) { return value ? Json(*value) : Json(); }

// getrusage() would include the peak of the program that started mini.
Json peakMemoryKib() {
  std::ifstream status("/proc/self/status");
  Value peak = 0;
  for (string word; status >> word;)
    if (word == "VmHWM:" && status >> peak) return peak;
  return {};
}

Json switchesOf(const Command& command) {
  std::map<string, string> values = command.options.switches();
  for (const auto& [name, value] : command.ownChoices) values[name] = value;
  for (const auto& [name, value] : command.parameters) values[name] = Json(*value).dump();
  return values;
}

Json methodsOf(const Result& result) {
  double total = 0;
  for (const auto& [name, method] : result.methods) total += real(method.work);
  Json methods = Json::object();
  for (const auto& [name, method] : result.methods)
    methods[name] = {{"share", real(method.work) / std::max(total, 1.0)},
                     {"solutions", method.solutions},
                     {"bounds", method.bounds},
                     {"ended_run", method.endedRun}};
  return methods;
}

}  // namespace

// The count may have more digits than the library's numbers do, so it is put in afterwards.
string statisticsText(const Result& result, const Command& command, double read, double total) {
  Json propagators = Json::object();
  for (const auto& [name, activity] : result.propagators)
    propagators[name] = {{"calls", activity.calls}, {"removals", activity.removals}};
  const Json seconds = {{"read", read},
                        {"presolve", result.presolveSeconds},
                        {"search", result.searchSeconds},
                        {"total", total}};
  const Json statistics = {{"version", kVersion},
                           {"status", statusText(result.status)},
                           {"complete", result.complete},
                           {"solutions", "?"},
                           {"cost", orNull(costOf(result))},
                           {"bound", orNull(result.bound)},
                           {"seed", command.options.seed},
                           {"options", switchesOf(command)},
                           {"seconds", seconds},
                           {"width", orNull(result.width)},
                           {"nodes", result.nodes},
                           {"conflicts", result.conflicts},
                           {"restarts", result.restarts},
                           {"checks", result.checks},
                           {"revisions", result.revisions},
                           {"peak_memory_kib", peakMemoryKib()},
                           {"propagators", propagators},
                           {"methods", methodsOf(result)}};
  string text = statistics.dump(1, ' ', false, Json::error_handler_t::replace) + "\n";
  return text.replace(text.find("\"?\""), 3, result.exactSolutions);
}

}  // namespace mini
