// The command line for a browser, which has neither signals nor threads. The page's worker gives it
// the instance as a file, and takes the files that it writes. It may be ended at any moment, so it
// also prints each solution, and keeps the statistics up to date.
#include <fstream>
#include <iostream>
#include <sstream>

#include "extras/app/answer.h"
#include "extras/app/output.h"
#include "extras/app/source.h"
#include "extras/app/statistics.h"
#include "extras/globals/reading/full_reader.h"
#include "extras/teaching/observers/inspection.h"

namespace mini {
namespace {

constexpr std::streamoff kLongestTrace = 1'000'000;  // then the search goes on unheard

void unpack(const string& name) {
  const string text = toUtf8(readBytes(name), name);
  std::ofstream("/out/text") << text;
}

// The words are the job, the decisions or the values, and the instance.
void inspect(const vector<string>& words) {
  const string& name = words.back();
  const FullInstance instance = readFullInstance(toUtf8(readBytes(name), name), name, Track::Main);
  const vector<string> rest(words.begin() + 1, words.end() - 1);
  vector<pair<int, Value>> decisions;
  for (size_t i = 0; i + 1 < rest.size() && words[0] == "--steps"; i += 2)
    decisions.emplace_back(std::stoi(rest[i]), std::stoll(rest[i + 1]));
  const string json = words[0] == "--steps" ? propagationOf(instance, decisions)
                                            : verdictOn(instance, rest);
  std::ofstream("/out/json") << json;
}

void solve(Command command) {
  std::ostringstream trace;
  std::ofstream tree("/out/tree");
  if (command.trace) command.options.trace = &trace;
  if (command.trace) command.options.tree = &tree;
  command.options.threads = 1;
  const Goal goal = command.options.goal;
  const Model model = command.miniTrack ? Model::readMiniTrack(command.instance)
                                        : Model::read(command.instance);
  for (const string& line : command.options.advice()) std::cout << "c " << line << '\n';
  Solver solver(model, command.options);
  solver.onSolution = [&](const Solution& solution) {
    if (goal != Goal::Count) std::cout << "v " << model.format(solution) << '\n';
  };
  solver.onProgress = [&](const Result& result) {
    const double seconds = result.presolveSeconds + result.searchSeconds;
    std::ofstream("/out/statistics") << statisticsText(result, command, 0, seconds);
    std::cout << "p " << progressText(result, seconds) << '\n';
    if (trace.tellp() > kLongestTrace) trace.setstate(std::ios::failbit);
  };
  const Result result = solver.solve();
  std::ofstream("/out/trace") << trace.str() << (trace.good() ? "" : "c ... and so on\n");
  std::ofstream answer("/out/answer");
  writeAnswer(answer, result, model, goal);
  solver.onProgress(result);
}

ExitStatus run(span<char*> words) {
  try {
    const string_view job = words.size() >= 3 ? words[1] : "";
    if (job == "--unpack") unpack(words[2]);
    else if (job == "--steps" || job == "--verdict") inspect({words.begin() + 1, words.end()});
    else solve(parseArguments(words, {}));
    return kAnswered;
  } catch (const Unsupported& error) {
    std::cerr << error.what() << '\n';
    return kUnsupported;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return kBadInput;
  }
}

}  // namespace
}  // namespace mini

int main(int argc, char** argv) { return mini::run({argv, argv + argc}); }
