// One run from the command line: its signals, its time limit, and what it says on the way.
#include <unistd.h>

#include <csignal>
#include <iostream>
#include <sstream>
#include <thread>

#include "api/limits.h"
#include "cli/answer.h"
#include "cli/files.h"
#include "cli/output.h"
#include "cli/statistics.h"

namespace mini::cli {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

Model readModel(const Command& command, const CustomCommand& custom) {
  Model model = command.miniTrack ? Model::readMiniTrack(command.instance)
                                  : Model::read(command.instance);
  if (custom.extend) custom.extend(model);
  return model;
}

// A second thread waits for signals and the time limit, and prints the answer itself if the solver
// is slow to stop, as it is within a long read.
class Session {
 public:
  Session(Command command, const CustomCommand& custom, Output& out, std::atomic<bool>& stopping)
      : command_(std::move(command)), custom_(custom), out_(out), stopping_(stopping),
        trace_(&out) {}

  [[noreturn]] void run() {
    startWatchdog();
    enforceMemoryLimit(command_.options);
    if (command_.trace) command_.options.trace = &trace_;
    if (!command_.tree.empty()) command_.options.tree = &tree_;
    command_.options.measureWidth = !command_.stats.empty();
    try {
      const Model model = readModel(command_, custom_);
      prepare(model, command_.start.empty() ? StartValues() : model.readStart(command_.start));
    } catch (const std::bad_alloc&) {
      finish(Result{.outOfMemory = true});
    }
    finish(solver_->solve());
  }

 private:
  static constexpr auto kGrace = 200ms;  // for the solver to stop by itself

  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  void prepare(const Model& model, StartValues start) {
    const std::lock_guard lock(mutex_);
    model_ = model;
    readSeconds_ = seconds();
    solver_.emplace(model_, command_.options);
    if (!command_.heuristic.empty()) solver_->use(custom_.heuristics.at(command_.heuristic));
    solver_->startFrom(std::move(start));
    solver_->onSolution = [this](const Solution& solution) { onSolution(solution); };
    solver_->onProgress = [this](const Result& result) { onProgress(result); };
  }

  void startWatchdog() {
    sigset_t signals;
    sigemptyset(&signals);
    for (const int signal : {SIGTERM, SIGINT, SIGXCPU}) sigaddset(&signals, signal);
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
    std::thread([this, signals, limit = command_.options.timeLimit] {
      const timespec tick = {.tv_sec = 0, .tv_nsec = std::chrono::nanoseconds(10ms).count()};
      while (!limit || seconds() < *limit)
        if (sigtimedwait(&signals, nullptr, &tick) >= 0) break;
      stopping_ = true;
      if (stopSolver()) std::this_thread::sleep_for(kGrace);
      finish(nullopt);
    }).detach();
  }

  // False if there is none yet.
  bool stopSolver() {
    const std::lock_guard lock(mutex_);
    if (solver_) solver_->stop();
    return solver_.has_value();
  }

  void onSolution(const Solution& solution) {
    const std::lock_guard lock(mutex_);
    latest_.best = solution;
    latest_.status = Status::Satisfiable;
    if (latest_.solutions < UINT64_MAX) {
      ++latest_.solutions;
      latest_.exactSolutions = cat(latest_.solutions);
    }
    const Goal goal = command_.options.goal;
    const bool improves = solution.cost && !isEnumerating(goal);
    if (improves) say(cat("o ", *solution.cost));
    if (goal == Goal::All || (improves && command_.improving)) say("v " + model_.format(solution));
  }

  void announceSearch(const Result& result) {
    say(cat("c search starts after ", seconds(), " s"));
    for (const string& line : command_.options.advice()) say("c " + line);
    if (result.threads < command_.options.threads)
      say("c one thread only: more serve just the default search for one best solution, "
          "unobserved and without a node limit");
    if (!command_.start.empty() && !result.best && command_.options.goal == Goal::Best)
      say("c the start is no solution, so it is only a hint");
  }

  void onProgress(const Result& result) {
    const std::lock_guard lock(mutex_);
    if (!searching_) announceSearch(result);
    searching_ = true;
    if (result.bound && result.bound != latest_.bound) say(cat("c bound ", *result.bound));
    latest_ = result;
    if (seconds() < nextProgress_) return;
    nextProgress_ = seconds() + 1;
    const string line = progressText(result, seconds());
    if (isatty(STDOUT_FILENO) != 0) say(line);
    else if (isatty(STDERR_FILENO) != 0) std::cerr << line << "\n";
  }

  // A search that nobody can hear is stopped.
  void say(const string& line) {
    if (!out_.print(line + "\n")) solver_->stop();
  }

  // Whichever thread comes first keeps the lock. Only the solver's own has a final result.
  [[noreturn]] void finish(const optional<Result>& final) {
    mutex_.lock();
    if (command_.options.memoryLimit) liftMemoryLimit();
    const Result& result = final ? *final : latest_;
    if (result.outOfMemory && command_.options.memoryLimit)
      out_.print("c the search needs more than --memory-limit allows\n");
    out_.print(answerText(result, model_, command_.options.goal));
    const string& stats = command_.stats;
    const string& tree = command_.tree;
    const bool hasSearched = final && final->searchSeconds > 0;
    const double total = hasSearched ? readSeconds_ + result.presolveSeconds + result.searchSeconds
                                     : seconds();
    string unsaved;
    if (!stats.empty() && !save(stats, statisticsText(result, command_, readSeconds_, total)))
      unsaved = stats;
    if (final && !tree_.view().empty() && !save(tree, tree_.str())) unsaved = tree;
    if (!unsaved.empty()) leave(kBadInput, unsaved + ": cannot write the file");
    printAndLeave(out_, "", kAnswered);
  }

  Command command_;
  const CustomCommand& custom_;
  Output& out_;
  std::atomic<bool>& stopping_;
  std::ostream trace_;
  std::ostringstream tree_;
  Clock::time_point start_ = Clock::now();
  std::mutex mutex_;  // guards all that follows
  double readSeconds_ = 0;
  Model model_;
  optional<Solver> solver_;
  Result latest_;
  bool searching_ = false;
  double nextProgress_ = 1;
};

[[noreturn]] void check(const Command& command, const CustomCommand& custom, Output& out) {
  bool claimsOptimum = false;
  const optional<string> fault =
      readModel(command, custom).checkFile(command.check, &claimsOptimum);
  if (claimsOptimum && !fault) out.print("c the claim of optimality was not checked\n");
  printAndLeave(out, "c " + fault.value_or("the solution is valid") + "\n",
                fault ? kInvalid : kAnswered);
}

}  // namespace
}  // namespace mini::cli

namespace mini {

int runCommandLine(int argc, char** argv, const CustomCommand& custom) {
  using namespace cli;
  plugClosedDescriptors();
  std::signal(SIGXFSZ, SIG_IGN);  // a file past its size limit is then an ordinary failure
  std::atomic<bool> stopping = false;
  Output out(STDOUT_FILENO, stopping);
  optional<Session> session;  // its watchdog outlives any exception
  try {
    const Command command = parseArguments({argv + 1, argv + argc}, custom);
    if (!command.information.empty()) printAndLeave(out, command.information, kAnswered);
    if (!command.check.empty()) check(command, custom, out);
    checkOutputFiles(command);
    session.emplace(command, custom, out, stopping).run();
  } catch (const Unsupported& error) {
    out.print("s UNSUPPORTED\n");
    leave(kUnsupported, error.what());
  } catch (const Error& error) {
    leave(kBadInput, error.what());
  } catch (const std::exception& error) {
    out.print("s UNKNOWN\n");
    leave(kInternalError, string("mini: internal error: ") + error.what());
  }
}

}  // namespace mini
