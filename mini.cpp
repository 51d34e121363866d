// The command line: arguments, signals, and the competition's output.
#include "mini.h"

#include <unistd.h>

#include <charconv>
#include <csignal>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <mutex>
#include <thread>
#include <utility>

using namespace mini;
using std::cout, std::optional, std::string;

constexpr const char* kUsage = R"(Usage: mini [OPTIONS] FILE|-   solves XCSP3, plain or lzma, xz, gzip
  --time-limit=S  seconds, reading included (default none)  --seed=N (default 0)
  --all, --count  print or count every solution   --why   a minimal clash
  --check=FILE    check a solution                --trace tell the search
  --tree=FILE.html, --stats=FILE.json             --help, --version
Switches, each with its default first:
)";
constexpr const char* kStatuses[] = {"UNKNOWN", "SATISFIABLE", "UNSATISFIABLE", "OPTIMUM FOUND"};

struct Command {
  Options options;
  string instance;
  std::map<string, string> files = {{"--check", ""}, {"--tree", ""}, {"--stats", ""}};
};

template <class T> T number(const string& name, const string& text, const char* expected) {
  T value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc() && *end == '\0' && value + 1.0 >= 1) return value;
  throw Error(name + " takes " + expected + ", not '" + text + "'");
}

void parseOption(Command& command, const string& word) {
  const string name = word.substr(0, word.find('=')), value = word.substr(std::min(name.size() + 1, word.size()));
  const std::map<string, Goal> goals = {{"--all", Goal::All}, {"--count", Goal::Count}, {"--why", Goal::Why}};
  Options& options = command.options;
  if (word != name && (goals.contains(name) || name == "--trace")) throw Error(name + " takes no value");
  if (goals.contains(name)) {
    if (options.goal != Goal::Best && (options.goal == Goal::Why) != (name == "--why"))
      throw Error("--why cannot go with --all or --count");
    if (options.goal != Goal::All) options.goal = goals.at(name);  // --all counts too
  } else if (command.files.contains(name)) {
    if ((command.files[name] = value).empty()) throw Error(name + " needs a file, as in " + name + "=FILE");
  } else if (name == "--time-limit") {
    options.timeLimit = number<double>(name, value, "a number of seconds");
  } else if (name == "--seed") {
    options.seed = number<std::uint32_t>(name, value, "a number from 0 to 4294967295");
  } else if (name == "--trace") {
    options.trace = &cout;
  } else {
    options.set(name.substr(std::min(name.find_first_not_of('-'), name.size())), value);
  }
}

Command parse(const std::vector<string>& words) {
  Command command;
  for (const string& word : words) {
    if (word == "--help" || word == "-h") cout << kUsage << Options::help() << std::flush;
    if (word == "--version") cout << "mini " << kVersion << std::endl;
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
      if (tree_.is_open()) command_.options.tree = &tree_;
      const std::unique_lock<std::mutex> constructing(mutex_);
      solver_.emplace(model_, command_.options);
      solver_->onSolution = [this](const Solution& solution) { onSolution(solution); };
      solver_->onProgress = [this](const Result& result) { onProgress(result); };
    } catch (const std::bad_alloc&) {
      finish(Result{.outOfMemory = true});
    }
    finish(solver_->solve());
  }

 private:
  double seconds() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count(); }

  static std::ofstream create(const string& path) {
    std::ofstream file = path.empty() ? std::ofstream() : std::ofstream(path);
    return file ? std::move(file) : throw Error(path + ": cannot write the file");
  }

  void startWatchdog() {
    sigset_t signals;
    sigemptyset(&signals);
    for (const int signal : {SIGTERM, SIGINT, SIGXCPU}) sigaddset(&signals, signal);
    pthread_sigmask(SIG_BLOCK, &signals, nullptr);
    std::thread([this, signals] {
      const timespec tick = {0, 10'000'000};
      while (seconds() < command_.options.timeLimit.value_or(1e300))
        if (sigtimedwait(&signals, nullptr, &tick) >= 0) break;
      if (const std::lock_guard lock(mutex_); solver_) solver_->stop();
      std::this_thread::sleep_for(std::chrono::milliseconds(readSeconds_ > 0 ? 200 : 0));
      finish(std::nullopt);
    }).detach();
  }

  void onSolution(const Solution& solution) {
    const std::lock_guard lock(mutex_);
    latest_.best = solution;
    latest_.status = Status::Satisfiable;
    ++latest_.solutions;
    if (command_.options.goal == Goal::All) cout << "v " + model_.format(solution) + "\n" << std::flush;
    else if (solution.cost && command_.options.goal != Goal::Count) cout << "o " << *solution.cost << std::endl;
  }

  void onProgress(const Result& result) {
    const std::lock_guard lock(mutex_);
    if (!std::exchange(searching_, true)) cout << "c search starts after " << seconds() << " s" << std::endl;
    if (result.bound && result.bound != latest_.bound) cout << "c bound " << *result.bound << std::endl;
    latest_ = result;
    if (seconds() < nextProgress_ || (isatty(STDOUT_FILENO) == 0 && isatty(STDERR_FILENO) == 0)) return;
    nextProgress_ = seconds() + 1;
    std::ostream& terminal = isatty(STDOUT_FILENO) != 0 ? cout : std::cerr;
    terminal << "c " << static_cast<long>(seconds()) << " s, " << result.conflicts << " conflicts, best cost "
             << text(cost(result), "none") << ", bound " << text(result.bound, "none") << std::endl;
  }

  static optional<Value> cost(const Result& result) { return result.best ? result.best->cost : std::nullopt; }
  static string text(optional<Value> v, const char* none) { return v ? std::to_string(*v) : none; }

  // Leaves without unwinding, because freeing a large model takes longer than a signal allows.
  [[noreturn]] void finish(const optional<Result>& final) {
    mutex_.lock();
    flockfile(stdout);  // a trace may still be running
    print(final ? *final : latest_, command_.options.goal);
    if (stats_.is_open()) writeStatistics(final ? *final : latest_);
    if (!stats_ || !tree_) std::cerr << command_.files[stats_ ? "--tree" : "--stats"] << ": cannot write the file\n";
    std::_Exit(stats_ && tree_ ? 0 : 2);
  }

  void print(const Result& r, Goal goal) const {
    const bool counting = goal == Goal::All || goal == Goal::Count;
    if (r.outOfMemory) cout << "c stopped: out of memory\n";
    if (!r.clash.empty() && r.complete) cout << "c a minimal set of constraints that clash:\n";
    if (!r.clash.empty() && !r.complete) cout << "c cut short, so perhaps not minimal: the smallest set so far:\n";
    for (const string& constraint : r.clash) cout << "c   " << constraint << "\n";
    cout << "s " << kStatuses[int(r.status)] << "\n";
    if (r.best && goal != Goal::All) cout << "v " << model_.format(*r.best, r.status == Status::Optimal) << "\n";
    if (r.bound) cout << "d BOUND " << *r.bound << "\n";
    if (counting) cout << "d FOUND SOLUTIONS " << r.solutions << "\n";
    if (counting && !r.complete) cout << "c the count is incomplete: the search was cut short\n";
    cout << "d NODES " << r.nodes << "\nd CONFLICTS " << r.conflicts << std::endl;
  }

  void writeStatistics(const Result& r) {
    std::ifstream status("/proc/self/status");  // getrusage() would include the peak of the program that started mini
    string peak = "null";
    for (string word; status >> word;) word == "VmHWM:" ? status >> peak : status;
    stats_ << R"({"version": ")" << kVersion << R"(", "status": ")" << kStatuses[int(r.status)] << R"(", "complete": )"
           << std::boolalpha << r.complete << R"(, "cost": )" << text(cost(r), "null") << R"(, "bound": )"
           << text(r.bound, "null") << R"(, "seed": )" << command_.options.seed << ",\n \"options\": {";
    for (const char* comma = ""; const auto& [name, value] : command_.options.switches())
      stats_ << std::exchange(comma, ", ") << quoted(name) << ": " << quoted(value);
    stats_ << "},\n \"seconds\": {\"read\": " << readSeconds_ << R"(, "presolve": )" << r.presolveSeconds
           << R"(, "search": )" << r.searchSeconds << R"(, "total": )" << seconds()
           << "},\n \"solutions\": " << r.solutions << R"(, "nodes": )" << r.nodes << R"(, "conflicts": )"
           << r.conflicts << R"(, "restarts": )" << r.restarts << R"(, "peak_memory_kib": )" << peak
           << ",\n \"propagators\": {";
    for (const char* comma = "\n  "; const auto& [name, tally] : r.propagators)
      stats_ << std::exchange(comma, ",\n  ") << quoted(name) << R"(: {"calls": )" << tally.calls << R"(, "removals": )"
             << tally.removals << "}";
    stats_ << "}}" << std::endl;
  }

  Command command_;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  std::atomic<double> readSeconds_ = 0;
  Model model_;
  optional<Solver> solver_;
  std::ofstream tree_ = create(command_.files["--tree"]), stats_ = create(command_.files["--stats"]);
  std::mutex mutex_;
  Result latest_;
  bool searching_ = false;
  double nextProgress_ = 1;
};

int main(int argc, char** argv) {
  try {
    const Command command = parse({argv + 1, argv + argc});
    if (command.files.at("--check").empty()) (new Session(command))->run();  // the watchdog outlives any exception
    const optional<string> fault = Model::read(command.instance).checkFile(command.files.at("--check"));
    cout << "c " << fault.value_or("the solution is valid") << "\n";
    return fault ? 1 : 0;
  } catch (const Unsupported& error) {
    cout << "s UNSUPPORTED" << std::endl;
    std::cerr << error.what() << "\n";
    std::_Exit(3);
  } catch (const Error& error) {
    std::cerr << error.what() << "\n";
    std::_Exit(2);
  } catch (const std::exception& error) {
    cout << "s UNKNOWN" << std::endl;
    std::cerr << "mini: internal error: " << error.what() << "\n";
    std::_Exit(4);
  }
}
