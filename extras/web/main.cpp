// The command line for a browser, which has neither signals nor threads. The page's worker gives it
// the instance as a file, and takes the files that it writes. It may be ended at any moment, so it
// also prints each solution, and keeps the statistics up to date.
#include <fstream>
#include <iostream>
#include <sstream>

#include "cli/answer.h"
#include "cli/output.h"
#include "cli/statistics.h"
#include "xcsp/source.h"

namespace mini::cli {
namespace {

constexpr std::streamoff kLongestTrace = 1'000'000;  // then the search goes on unheard

void unpack(const string& name) {
  const string text = toUtf8(decompress(readBytes(name, name), name), name);
  std::ofstream("/out/text") << text;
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
  std::ofstream("/out/answer") << answerText(result, model, goal);
  solver.onProgress(result);
}

ExitStatus run(const vector<string>& words) {
  try {
    if (words.at(0) == "--unpack") unpack(words.at(1));
    else solve(parseArguments(words, {}));
    return kAnswered;
  } catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return dynamic_cast<const Unsupported*>(&error) != nullptr ? kUnsupported : kBadInput;
  }
}

}  // namespace
}  // namespace mini::cli

int main(int argc, char** argv) { return mini::cli::run({argv + 1, argv + argc}); }
