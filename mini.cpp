// The command line: arguments, signals, and the competition's output.
#include "mini.h"

#include <sys/resource.h>
#include <unistd.h>

#include <array>
#include <charconv>
#include <chrono>
#include <csignal>
#include <fstream>
#include <iostream>
#include <mutex>
#include <thread>
#include <utility>

namespace {

using namespace mini;
using namespace std::chrono_literals;

constexpr const char* kUsage = R"(Usage: mini [OPTIONS] FILE|-    Solves an XCSP3 instance, plain or lzma, xz, gzip.
  --time-limit=S  seconds, reading included (default none)    --seed=N (default 0)
  --all, --count  print or count all solutions    --why  a minimal clash, if UNSAT
  --check=FILE    check a solution                --trace  tell the search
  --tree=FILE.html, --stats=FILE.json             --help, --version
Switches, each with its default first:
)";

struct Command {
  Options options;
  std::string instance, check, tree, stats;
};

template <class T>
T number(const std::string& name, const std::string& text, const char* expected) {
  T value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc() && *end == '\0' && value + 1.0 >= 1) return value;
  throw Error(name + " takes " + expected + ", not '" + text + "'");
}

void parseOption(Command& command, const std::string& word) {
  const std::string name = word.substr(0, word.find('=')), value = word.substr(std::min(name.size() + 1, word.size()));
  const std::map<std::string, Goal> goals = {{"--all", Goal::All}, {"--count", Goal::Count}, {"--why", Goal::Why}};
  const std::map<std::string, std::string*> paths = {{"--check", &command.check}, {"--tree", &command.tree}, {"--stats", &command.stats}};
  Options& options = command.options;
  if (word != name && (goals.contains(name) || name == "--trace")) throw Error(name + " takes no value");
  if (goals.contains(name)) {
    if (options.goal != Goal::Best && (options.goal == Goal::Why) != (name == "--why")) throw Error("--why cannot go with --all or --count");
    if (options.goal != Goal::All) options.goal = goals.at(name);  // --all counts too
  } else if (paths.contains(name)) {
    if ((*paths.at(name) = value).empty()) throw Error(name + " needs a file, as in " + name + "=FILE");
  } else if (name == "--time-limit") {
    options.timeLimit = number<double>(name, value, "a number of seconds");
  } else if (name == "--seed") {
    options.seed = number<std::uint32_t>(name, value, "a number from 0 to 4294967295");
  } else if (name == "--trace") {
    options.trace = &std::cout;
  } else {
    options.set(name.substr(std::min(name.find_first_not_of('-'), name.size())), value);
  }
}

Command parse(const std::vector<std::string>& words) {
  Command command;
  for (const std::string& word : words) {
    if (word == "--help" || word == "-h") std::cout << kUsage << Options::help() << std::flush;
    if (word == "--version") std::cout << "mini " << kVersion << std::endl;
    if (word == "--help" || word == "-h" || word == "--version") std::_Exit(0);
    if (word.size() > 1 && word[0] == '-') parseOption(command, word);
    else if (command.instance.empty()) command.instance = word;
    else throw Error("one instance at a time: '" + command.instance + "' and '" + word + "' were given");
  }
  if (command.instance.empty()) throw Error("no instance file was given; mini --help shows the usage");
  return command;
}

// One run of the solver. A second thread waits for signals and the time limit, and prints the answer itself if the
// solver is slow to stop, as it is within a long read. Whoever prints holds the mutex.
struct Session {
  explicit Session(Command command) : command_(std::move(command)) {}

  [[noreturn]] void run() {
    startWatchdog();
    try {
      model_ = Model::read(command_.instance);
      readSeconds_ = seconds();
      if (open(tree_, command_.tree)) command_.options.tree = &tree_;
      open(stats_, command_.stats);
      const std::unique_lock<std::mutex> constructing(mutex_);
      solver_.emplace(model_, command_.options);
      solver_->onSolution = [this](const Solution& solution) { onSolution(solution); };
      solver_->onProgress = [this](const Result& result) { onProgress(result); };
    } catch (const std::bad_alloc&) {
      Result nothing;
      nothing.outOfMemory = true;
      finish(nothing);
    }
    finish(solver_->solve());
  }

 private:
  double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }

  static bool open(std::ofstream& file, const std::string& path) {
    if (!path.empty()) file.open(path);
    if (!file) throw Error(path + ": cannot write the file");
    return file.is_open();
  }

  void startWatchdog() {
    sigset_t signals;
    sigemptyset(&signals);
    for (const int signal : {SIGTERM, SIGINT, SIGXCPU}) sigaddset(&signals, signal);
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
    std::thread([this, signals] {
      const timespec tick = {0, 10'000'000};
      while (seconds() < command_.options.timeLimit.value_or(1e300) && sigtimedwait(&signals, nullptr, &tick) < 0) {
      }
      if (const std::lock_guard lock(mutex_); solver_) solver_->stop();
      std::this_thread::sleep_for(readSeconds_ > 0 ? 200ms : 0ms);
      finish(std::nullopt);
    }).detach();
  }

  void onSolution(const Solution& solution) {
    const std::lock_guard lock(mutex_);
    latest_.best = solution;
    latest_.status = Status::Satisfiable;
    ++latest_.solutions;
    if (command_.options.goal == Goal::All) std::cout << "v " + model_.format(solution) + "\n" << std::flush;
    else if (solution.cost && command_.options.goal != Goal::Count) std::cout << "o " << *solution.cost << std::endl;
  }

  void onProgress(const Result& result) {
    const std::lock_guard lock(mutex_);
    if (!std::exchange(searching_, true)) std::cout << "c search starts after " << seconds() << " s" << std::endl;
    latest_ = result;
    if (result.bound && result.bound != printedBound_) std::cout << "c bound " << *(printedBound_ = result.bound) << std::endl;
    if (seconds() < nextProgress_ || (isatty(STDOUT_FILENO) == 0 && isatty(STDERR_FILENO) == 0)) return;
    nextProgress_ = seconds() + 1;
    std::ostream& terminal = isatty(STDOUT_FILENO) != 0 ? std::cout : std::cerr;
    terminal << "c " << static_cast<long>(seconds()) << " s, " << result.conflicts << " conflicts, best cost " << text(cost(result), "none")
             << ", bound " << text(result.bound, "none") << std::endl;
  }

  static std::optional<Value> cost(const Result& result) { return result.best ? result.best->cost : std::nullopt; }
  static std::string text(std::optional<Value> v, const char* none) { return v ? std::to_string(*v) : none; }
  static const char* text(Status status) { return std::array{"UNKNOWN", "SATISFIABLE", "UNSATISFIABLE", "OPTIMUM FOUND"}[int(status)]; }

  // Leaves without unwinding, because freeing a large model takes longer than a signal allows.
  [[noreturn]] void finish(const std::optional<Result>& final) {
    mutex_.lock();
    flockfile(stdout);  // a trace may still be running
    const Result& result = final ? *final : latest_;
    const Goal goal = command_.options.goal;
    if (result.outOfMemory) std::cout << "c stopped: out of memory\n";
    if (!result.clash.empty()) std::cout << (result.complete ? "c a minimal set" : "c cut short, so perhaps not minimal: the smallest set so far") << " of constraints that clash:\n";
    for (const std::string& constraint : result.clash) std::cout << "c   " << constraint << "\n";
    std::cout << "s " << text(result.status) << "\n";
    if (result.best && goal != Goal::All) std::cout << "v " << model_.format(*result.best, result.status == Status::Optimal) << "\n";
    if (result.bound) std::cout << "d BOUND " << *result.bound << "\n";
    if (goal == Goal::All || goal == Goal::Count) {
      std::cout << "d FOUND SOLUTIONS " << result.solutions << (result.complete ? "\n" : "\nc the count is incomplete: the search was cut short\n");
    }
    std::cout << "d NODES " << result.nodes << "\nd CONFLICTS " << result.conflicts << std::endl;
    if (!command_.stats.empty()) writeStatistics(result);
    if (!stats_ || !tree_) std::cerr << (stats_ ? command_.tree : command_.stats) << ": cannot write the file\n";
    std::_Exit(stats_ && tree_ ? 0 : 2);
  }

  void writeStatistics(const Result& r) {
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    if (!stats_.is_open()) stats_.open(command_.stats);
    stats_ << "{\"status\": \"" << text(r.status) << "\", \"complete\": " << std::boolalpha << r.complete << ", \"cost\": " << text(cost(r), "null")
           << ", \"bound\": " << text(r.bound, "null") << ", \"seed\": " << command_.options.seed << ",\n \"options\": {";
    for (const auto& [name, value] : command_.options.switches()) stats_ << '"' << name << "\": \"" << value << "\", ";
    stats_ << "\"version\": \"" << kVersion << "\"},\n \"seconds\": {\"read\": " << readSeconds_ << ", \"presolve\": " << r.presolveSeconds
           << ", \"search\": " << r.searchSeconds << ", \"total\": " << seconds() << "},\n \"solutions\": " << r.solutions << ", \"nodes\": " << r.nodes
           << ", \"conflicts\": " << r.conflicts << ", \"restarts\": " << r.restarts << ", \"peak_memory_kib\": " << usage.ru_maxrss << ",\n \"propagators\": {";
    for (const char* comma = ""; const auto& [name, activity] : r.propagators) {
      stats_ << std::exchange(comma, ",") << "\n  \"" << name << "\": {\"calls\": " << activity.calls << ", \"removals\": " << activity.removals << "}";
    }
    stats_ << "}}" << std::endl;
  }

  Command command_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::atomic<double> readSeconds_ = 0;
  Model model_;
  std::optional<Solver> solver_;
  std::ofstream tree_, stats_;
  std::mutex mutex_;
  Result latest_;
  std::optional<Value> printedBound_;
  bool searching_ = false;
  double nextProgress_ = 1;
};

int check(const Command& command) {
  const std::optional<std::string> fault = Model::read(command.instance).checkFile(command.check);
  std::cout << "c " << fault.value_or("the solution is valid") << "\n";
  return fault ? 1 : 0;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    const Command command = parse({argv + 1, argv + argc});
    if (!command.check.empty()) return check(command);
    (new Session(command))->run();  // never freed, because the watchdog outlives any exception
  } catch (const Unsupported& error) {
    std::cout << "s UNSUPPORTED" << std::endl;
    std::cerr << error.what() << "\n";
    std::_Exit(3);
  } catch (const Error& error) {
    std::cerr << error.what() << "\n";
    std::_Exit(2);
  } catch (const std::exception& error) {
    std::cout << "s UNKNOWN" << std::endl;
    std::cerr << "mini: internal error: " << error.what() << "\n";
    std::_Exit(4);
  }
}
