// One run from the command line: its signals, its time limit, and what it says on the way.
#include <unistd.h>

#include <csignal>
#include <iostream>
#include <sstream>
#include <thread>

#include "extras/app/answer.h"
#include "extras/app/files.h"
#include "extras/app/output.h"
#include "extras/app/statistics.h"
#include "extras/techniques/portfolio/limits.h"

namespace mini {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

Model readModel(const Command& command, const CustomCommand& custom) {
  Model model = command.miniTrack ? Model::readMiniTrack(command.instance)
                                  : Model::read(command.instance);
  if (custom.extend) custom.extend(model);
  return model;
}

// A second thread waits for signals and the limits, and prints the answer itself if the solver is
// slow to stop, as it is within a long read.
class Session {
 public:
  Session(Command command, const CustomCommand& custom, Output& out, std::atomic<bool>& stopping)
      : command_(std::move(command)), custom_(custom), out_(out), stopping_(stopping),
        trace_(&out) {}

  [[noreturn]] void run() {
    if (command_.trace) command_.options.trace = &trace_;
    if (!command_.tree.empty()) command_.options.tree = &tree_;
    command_.options.measureWidth = !command_.stats.empty();
    try {
      startWatchdog();
      const Model model = readModel(command_, custom_);
      if (!command_.check.empty()) check(model);
      prepare(model, command_.start.empty() ? StartValues() : model.readStart(command_.start));
      finish(solver_->solve());
    } catch (const std::bad_alloc&) {
      abandon(true);
    }
  }

 private:
  static constexpr auto kGrace = 200ms;  // for the solver to stop by itself

  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  void prepare(const Model& model, StartValues start) {
    const std::lock_guard lock(mutex_);
    model_ = model;
    readSeconds_ = seconds();
    solver_.emplace(model_, command_.options);
    if (!command_.ownChoices.empty()) solver_->use(searchOf(command_, custom_));
    solver_->startFrom(std::move(start));
    solver_->onSolution = [this](const Solution& solution) { onSolution(solution); };
    solver_->onProgress = [this](const Result& result) { onProgress(result); };
    solver_->onAnswer = [this](const Result& result) { onAnswer(result); };
  }

  void startWatchdog() {
    sigset_t signals;
    sigemptyset(&signals);
    for (const int signal : {SIGTERM, SIGINT, SIGXCPU}) sigaddset(&signals, signal);
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
    std::thread(&Session::watch, this, signals).detach();
  }

  // Memory can grow by a mebibyte in a millisecond, so at that limit there is no time for grace.
  [[noreturn]] void watch(sigset_t signals) {
    const Options& options = command_.options;
    const timespec tick = {
        .tv_nsec = narrow(std::chrono::nanoseconds(options.memoryLimit ? 1ms : 10ms).count())};
    while (seconds() < options.timeLimit.value_or(HUGE_VAL) &&
           sigtimedwait(&signals, nullptr, &tick) < 0)
      if (isAtMemoryLimit(options)) abandon(true);
    stopping_ = true;
    if (stopSolver()) std::this_thread::sleep_for(kGrace);
    abandon(false);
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
    announceCost(solution);
    if (goal == Goal::All || (solution.cost && goal != Goal::Count && command_.improving))
      out_.write([&](std::ostream& out) { writeSolution(out, model_, solution, false); });
    say();
  }

  void announceCost(const Solution& solution) {
    if (isEnumerating(command_.options.goal) || solution.cost == announced_) return;
    announced_ = solution.cost;
    say("o ", *solution.cost, "\n");
  }

  void announceSearch(const Result& result) {
    say(cat("c search starts after ", seconds(), " s\n"));
    for (const string& line : command_.options.advice()) say("c ", line, "\n");
    if (result.threads < command_.options.threads)
      say("c one thread only: more serve just the default search for one best solution, "
          "unobserved and without a node limit\n");
    if (!command_.start.empty() && !result.best && command_.options.goal == Goal::Best)
      say("c the start is no solution, so it is only a hint\n");
  }

  void onProgress(const Result& result) {
    const std::lock_guard lock(mutex_);
    if (!searching_) announceSearch(result);
    searching_ = true;
    if (result.bound && result.bound != latest_.bound) say("c bound ", *result.bound, "\n");
    latest_ = result;
    if (seconds() < nextProgress_) return;
    nextProgress_ = seconds() + 1;
    const string line = progressText(result, seconds());
    if (isatty(STDOUT_FILENO) != 0) say(line, "\n");
    else if (isatty(STDERR_FILENO) != 0) std::cerr << line << "\n";
  }

  // A search that nobody can hear is stopped.
  void say(const auto&... parts) {
    if (!out_.print(parts...)) solver_->stop();
  }

  void onAnswer(const Result& result) {
    const std::lock_guard lock(mutex_);
    answer(result);
    latest_ = result;
  }

  // Once only. It allocates nothing.
  void answer(const Result& result) {
    if (hasAnswered_) return;
    hasAnswered_ = true;
    if (result.best) announceCost(*result.best);
    if (result.outOfMemory && command_.options.memoryLimit)
      out_.print("c the search needs more than --memory-limit allows\n");
    out_.write([&](std::ostream& out) { writeAnswer(out, result, model_, command_.options.goal); });
  }

  // Of the three ways out, whichever is taken first keeps the lock.
  [[noreturn]] void finish(const Result& result) {
    mutex_.lock();
    const double total = readSeconds_ + result.presolveSeconds + result.searchSeconds;
    const bool hasPage = tree_.good() && !tree_.view().empty();
    saveAndLeave(result, result.searchSeconds > 0 ? total : seconds(), hasPage);
  }

  [[noreturn]] void abandon(bool outOfMemory) {
    mutex_.lock();
    if (!command_.check.empty())
      leave(kBadInput, outOfMemory ? "mini: out of memory: the solution was not checked"
                                   : "mini: stopped: the solution was not checked");
    latest_.outOfMemory = outOfMemory;
    answer(latest_);
    saveAndLeave(latest_, seconds(), false);
  }

  [[noreturn]] void check(const Model& model) {
    bool claimsOptimum = false;
    const optional<string> fault = model.checkFile(command_.check, &claimsOptimum);
    mutex_.lock();
    if (claimsOptimum && !fault) out_.print("c the claim of optimality was not checked\n");
    out_.print("c ", fault ? string_view(*fault) : "the solution is valid", "\n");
    printAndLeave(out_, "", fault ? kInvalid : kAnswered);
  }

  [[noreturn]] void saveAndLeave(const Result& result, double totalSeconds, bool hasPage) {
    const string& stats = command_.stats;
    const string& tree = command_.tree;
    if (!tree.empty() && !hasPage) out_.print("c no page was written: the run was cut short\n");
    std::set_terminate([] { leave(kAnswered); });  // even to destroy a JSON value takes memory
    try {
      const bool hasStats = stats.empty() ||
                            save(stats,
                                 statisticsText(result, command_, readSeconds_, totalSeconds));
      if (hasPage && !save(tree, tree_.view())) leave(kBadInput, tree + ": cannot write the file");
      if (!hasStats) leave(kBadInput, stats + ": cannot write the file");
    } catch (const std::bad_alloc&) {
      out_.print("c out of memory: the statistics or the page were not written\n");
    }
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
  optional<Value> announced_;  // on the last o line
  bool searching_ = false;
  bool hasAnswered_ = false;
  double nextProgress_ = 1;
};

}  // namespace
}  // namespace mini

namespace mini {

int runCommandLine(int argc, char** argv, const CustomCommand& custom) {
  plugClosedDescriptors();
  for (const int signal : {SIGXFSZ, SIGPIPE}) std::signal(signal, SIG_IGN);  // the write just fails
  makeNaturalsThrow();
  std::atomic<bool> stopping = false;
  Output out(STDOUT_FILENO, stopping);
  optional<Session> session;  // its watchdog outlives any exception
  try {
    const Command command = parseArguments({argv, argv + argc}, custom);
    if (!command.information.empty()) printAndLeave(out, command.information, kAnswered);
    if (command.check.empty()) checkOutputFiles(command);
    session.emplace(command, custom, out, stopping).run();
  } catch (const Unsupported& error) {
    out.print("s UNSUPPORTED\n");
    leave(kUnsupported, error.what());
  } catch (const Error& error) {
    leave(kBadInput, error.what());
  } catch (const std::bad_alloc&) {
    printAndLeave(out, "c stopped: out of memory\ns UNKNOWN\n", kAnswered);
  } catch (const std::exception& error) {
    out.print("s UNKNOWN\n");
    leave(kInternalError, string("mini: internal error: ") + error.what());
  }
}

}  // namespace mini
