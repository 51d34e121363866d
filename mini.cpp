// The command line: arguments, signals, and the competition's output.
#include "mini.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <charconv>
#include <climits>
#include <cmath>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <mutex>
#include <sstream>
#include <thread>

namespace {

using namespace mini;
using namespace std::chrono_literals;
using std::optional, std::string, std::string_view, std::to_string;
using Clock = std::chrono::steady_clock;

enum ExitStatus : std::uint8_t { kAnswered, kInvalid, kBadInput, kUnsupported, kInternalError };

constexpr int kMostThreads = 1024;
constexpr const char* kStatuses[] = {"UNKNOWN", "SATISFIABLE", "UNSATISFIABLE", "OPTIMUM FOUND"};
constexpr const char* kUsage =
    R"(Usage: mini [OPTIONS] FILE|-   solves XCSP3, plain or lzma, xz, gzip
  --time-limit=S  seconds, reading included (default none)  --seed=N (default 0)
  --all, --count  print or count every solution   --why   a minimal clash
  --check=FILE    check a solution                --trace tell the search
  --tree=FILE.html, --stats=FILE.json             --help, --version
  --skip-unused   leave unconstrained variables   --threads=N (default 1)
  --mini-track    refuse whatever the mini track does not allow
Switches, each with its default first:
)";

// Arguments

struct Command {
  Options options;
  string instance;
  std::map<string, string> files = {{"--check", ""}, {"--tree", ""}, {"--stats", ""}};
  bool trace = false;
  bool miniTrack = false;
  string information;  // what --help or --version prints

  Model read() const { return miniTrack ? Model::readMiniTrack(instance) : Model::read(instance); }
};

template <class T>
T parseNumber(const string& name, const string& text, const char* expected, T least = 0,
              T most = std::numeric_limits<T>::max()) {
  T value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc() && *end == '\0' && value >= least && value <= most) return value;
  throw Error(name + " takes " + expected + ", not '" + text + "'");
}

void setGoal(Options& options, Goal goal) {
  if (options.goal != Goal::Best && (options.goal == Goal::Why) != (goal == Goal::Why))
    throw Error("--why cannot go with --all or --count");
  if (options.goal != Goal::All) options.goal = goal;  // --all counts too
}

// False if the name is not that of a flag.
bool parseFlag(Command& command, const string& name) {
  if (name == "--all") setGoal(command.options, Goal::All);
  else if (name == "--count") setGoal(command.options, Goal::Count);
  else if (name == "--why") setGoal(command.options, Goal::Why);
  else if (name == "--skip-unused") command.options.skipUnused = true;
  else if (name == "--mini-track") command.miniTrack = true;
  else if (name == "--trace") command.trace = true;
  else if (name == "--help" || name == "-h") command.information = kUsage + Options::help();
  else if (name == "--version") command.information = string("mini ") + kVersion + "\n";
  else return false;
  return true;
}

void parseOption(Command& command, const string& word) {
  const string name = word.substr(0, word.find('='));
  const string value = word.substr(std::min(name.size() + 1, word.size()));
  if (parseFlag(command, name)) {
    if (word != name) throw Error(name + " takes no value");
  } else if (command.files.contains(name)) {
    if (value.empty()) throw Error(name + " needs a file, as in " + name + "=FILE");
    command.files[name] = value;
  } else if (name == "--time-limit") {
    command.options.timeLimit = parseNumber<double>(name, value, "a number of seconds", 0,
                                                    HUGE_VAL);
  } else if (name == "--threads") {
    command.options.threads = parseNumber<int>(name, value, "a number from 1 to 1024", 1,
                                               kMostThreads);
  } else if (name == "--seed") {
    command.options.seed = parseNumber<std::uint32_t>(name, value, "a number from 0 to 4294967295");
  } else {
    command.options.set(name.substr(std::min(name.find_first_not_of('-'), name.size())), value);
  }
}

Command parse(const std::vector<string>& words) {
  Command command;
  for (const string& word : words) {
    if (word.size() > 1 && word[0] == '-') parseOption(command, word);
    else if (command.instance.empty()) command.instance = word;
    else
      throw Error("one instance at a time: '" + command.instance + "' and '" + word +
                  "' were given");
    if (!command.information.empty()) return command;
  }
  if (command.instance.empty())
    throw Error("no instance file was given; mini --help shows the usage");
  return command;
}

// Output

// Writes to a descriptor, from any thread. Once `hurried` is set it waits only a second for a
// reader that has stalled. After any failure it drops the rest.
class Output : public std::streambuf {
 public:
  Output(int descriptor, const std::atomic<bool>& hurried)
      : descriptor_(descriptor), hurried_(hurried) {}

  // Writes the text at once, after whatever a stream has left here. False on failure.
  bool print(string_view text) {
    const std::lock_guard lock(mutex_);
    buffer_ += text;
    flush();
    return !failed_;
  }

 private:
  static constexpr int kPollMilliseconds = 100;
  static constexpr int kPatience = 10;  // polls

  std::streamsize xsputn(const char* text, std::streamsize length) override {
    const std::lock_guard lock(mutex_);
    buffer_.append(text, length);
    if (buffer_.size() >= PIPE_BUF) flush();
    return length;
  }

  // A pipe that polls as writable takes PIPE_BUF bytes without blocking.
  void flush() {
    int stalls = 0;
    for (string_view rest = buffer_; !rest.empty() && !failed_;) {
      pollfd writable = {descriptor_, POLLOUT, 0};
      if (poll(&writable, 1, kPollMilliseconds) <= 0) {
        if (hurried_) ++stalls;
        failed_ = stalls >= kPatience;
        continue;
      }
      const ssize_t count = write(descriptor_, rest.data(),
                                  std::min<size_t>(rest.size(), PIPE_BUF));
      if (count >= 0) rest.remove_prefix(count);
      else failed_ = errno != EINTR && errno != EAGAIN;
      stalls = 0;
    }
    buffer_.clear();
  }

  int descriptor_;
  const std::atomic<bool>& hurried_;
  std::mutex mutex_;
  string buffer_;
  bool failed_ = false;
};

// Leaves without unwinding, because freeing a large model takes longer than a signal allows.
[[noreturn]] void leave(ExitStatus status, const string& message = "") {
  const std::atomic<bool> hurried = true;
  if (!message.empty()) Output(STDERR_FILENO, hurried).print(message + "\n");
  std::_Exit(status);
}

[[noreturn]] void printAndLeave(Output& out, const string& text, ExitStatus status) {
  if (!out.print(text)) leave(kBadInput, "mini: cannot write to standard output");
  leave(status);
}

// Otherwise the next file to be opened would get the number, and with it the answer.
void plugClosedDescriptors() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    if (fcntl(descriptor, F_GETFD) < 0) open("/dev/null", O_RDONLY);
}

// Files

namespace fs = std::filesystem;

bool isSameFile(const fs::path& a, const fs::path& b) {
  std::error_code error;
  if (fs::exists(a, error)) return fs::is_regular_file(a, error) && fs::equivalent(a, b, error);
  return fs::weakly_canonical(fs::absolute(a), error) ==
         fs::weakly_canonical(fs::absolute(b), error);
}

// Refuses now what would fail, or do harm, after the search.
void checkOutputFiles(const Command& command) {
  const string input = command.instance == "-" ? "/dev/stdin" : command.instance;
  const string& tree = command.files.at("--tree");
  const string& stats = command.files.at("--stats");
  for (const string& path : {tree, stats}) {
    if (path.empty()) continue;
    if (isSameFile(path, input)) throw Error(path + ": writing it would destroy the instance");
    std::error_code error;
    const fs::path target = fs::exists(path, error) ? fs::path(path)
                                                    : fs::absolute(path).parent_path() / "";
    if (fs::is_directory(path, error) || access(target.c_str(), W_OK) != 0)
      throw Error(path + ": cannot write the file");
  }
  if (!tree.empty() && !stats.empty() && isSameFile(tree, stats))
    throw Error(tree + ": --tree and --stats need a file each");
}

bool writeFile(const fs::path& path, const string& text, std::ios::openmode mode = {}) {
  std::ofstream file(path, std::ios::binary | mode);
  file << text;
  file.close();
  return !file.fail();
}

// An earlier file is replaced only by a whole new one. Devices and pipes are written directly.
bool save(const string& path, const string& text) {
  std::error_code error;
  const fs::file_status status = fs::status(path, error);
  const bool isStream = isSameFile(path, "/dev/stdout") || isSameFile(path, "/dev/stderr");
  if (isStream || (fs::exists(status) && !fs::is_regular_file(status)))
    return writeFile(path, text, std::ios::app);
  const fs::path target = fs::weakly_canonical(fs::absolute(path), error);
  if (access(target.parent_path().c_str(), W_OK) != 0) return writeFile(target, text);
  const fs::path draft = target.parent_path() / (".mini-" + to_string(getpid()));
  bool saved = writeFile(draft, text);
  if (saved && fs::exists(status)) fs::permissions(draft, status.permissions(), error);
  saved = saved && rename(draft.c_str(), target.c_str()) == 0;
  fs::remove(draft, error);
  return saved;
}

// Results as text

optional<Value> costOf(const Result& result) {
  return result.best ? result.best->cost : std::nullopt;
}
string textOr(optional<Value> value, const char* none) { return value ? to_string(*value) : none; }

string answerText(const Result& result, const Model& model, Goal goal) {
  std::ostringstream out;
  if (result.outOfMemory) out << "c stopped: out of memory\n";
  if (!result.clash.empty())
    out << (result.complete ? "c a minimal set of constraints that clash:\n"
                            : "c cut short, so perhaps not minimal: the smallest set so far:\n");
  for (const string& constraint : result.clash) out << "c   " << constraint << "\n";
  out << "s " << kStatuses[static_cast<int>(result.status)] << "\n";
  if (result.best && goal != Goal::All)
    out << "v " << model.format(*result.best, result.status == Status::Optimal) << "\n";
  if (result.bound) out << "d BOUND " << *result.bound << "\n";
  if (goal == Goal::All || goal == Goal::Count) {
    out << "d FOUND SOLUTIONS " << result.exactSolutions << "\n";
    if (!result.complete) out << "c the count is incomplete: the search was cut short\n";
  }
  out << "d NODES " << result.nodes << "\nd CONFLICTS " << result.conflicts << "\n";
  return out.str();
}

// getrusage() would include the peak of the program that started mini.
string peakMemoryKib() {
  std::ifstream status("/proc/self/status");
  string word;
  while (status >> word)
    if (word == "VmHWM:" && status >> word) return word;
  return "null";
}

using JsonFields = std::vector<std::pair<string, string>>;

string jsonString(const string& text) { return '"' + text + '"'; }  // none here needs escapes

string jsonObject(const JsonFields& fields, const char* separator = ", ") {
  string text;
  for (const auto& [key, value] : fields)
    text += (text.empty() ? "" : separator) + jsonString(key) + ": " + value;
  return "{" + text + "}";
}

string statisticsText(const Result& result, const Options& options, double read, double total) {
  JsonFields switches;
  for (const auto& [name, value] : options.switches())
    switches.emplace_back(name, jsonString(value));
  JsonFields propagators;
  for (const auto& [name, activity] : result.propagators)
    propagators.emplace_back(name, jsonObject({{"calls", to_string(activity.calls)},
                                               {"removals", to_string(activity.removals)}}));
  const JsonFields seconds = {{"read", to_string(read)},
                              {"presolve", to_string(result.presolveSeconds)},
                              {"search", to_string(result.searchSeconds)},
                              {"total", to_string(total)}};
  const JsonFields fields = {{"version", jsonString(kVersion)},
                             {"status", jsonString(kStatuses[static_cast<int>(result.status)])},
                             {"complete", result.complete ? "true" : "false"},
                             {"cost", textOr(costOf(result), "null")},
                             {"bound", textOr(result.bound, "null")},
                             {"seed", to_string(options.seed)},
                             {"options", jsonObject(switches)},
                             {"seconds", jsonObject(seconds)},
                             {"solutions", result.exactSolutions},
                             {"width", textOr(result.width, "null")},
                             {"nodes", to_string(result.nodes)},
                             {"conflicts", to_string(result.conflicts)},
                             {"restarts", to_string(result.restarts)},
                             {"peak_memory_kib", peakMemoryKib()},
                             {"propagators", jsonObject(propagators, ",\n  ")}};
  return jsonObject(fields, ",\n ") + "\n";
}

// Solving

// One run of the solver. A second thread waits for signals and the time limit, and prints the
// answer itself if the solver is slow to stop, as it is within a long read.
class Session {
 public:
  Session(Command command, Output& out, std::atomic<bool>& stopping)
      : command_(std::move(command)), out_(out), stopping_(stopping), trace_(&out) {}

  [[noreturn]] void run() {
    startWatchdog();
    if (command_.trace) command_.options.trace = &trace_;
    if (!command_.files.at("--tree").empty()) command_.options.tree = &tree_;
    command_.options.measureWidth = !command_.files.at("--stats").empty();
    try {
      prepare(command_.read());
    } catch (const std::bad_alloc&) {
      finish(Result{.outOfMemory = true});
    }
    finish(solver_->solve());
  }

 private:
  static constexpr auto kGrace = 200ms;  // for the solver to stop by itself

  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  void prepare(const Model& model) {
    const std::lock_guard lock(mutex_);
    model_ = model;
    readSeconds_ = seconds();
    solver_.emplace(model_, command_.options);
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
      finish(std::nullopt);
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
      latest_.exactSolutions = to_string(latest_.solutions);
    }
    const Goal goal = command_.options.goal;
    if (goal == Goal::All) say("v " + model_.format(solution));
    else if (solution.cost && goal != Goal::Count) say("o " + to_string(*solution.cost));
  }

  void onProgress(const Result& result) {
    const std::lock_guard lock(mutex_);
    if (!searching_) say("c search starts after " + to_string(seconds()) + " s");
    if (!searching_ && result.threads < command_.options.threads)
      say("c one thread only: more serve just the default search for one best solution, "
          "unobserved");
    searching_ = true;
    if (result.bound && result.bound != latest_.bound) say("c bound " + to_string(*result.bound));
    latest_ = result;
    if (seconds() < nextProgress_) return;
    nextProgress_ = seconds() + 1;
    const string line = "c " + to_string(static_cast<long>(seconds())) + " s, " +
                        to_string(result.nodes) + " nodes, " + to_string(result.conflicts) +
                        " conflicts, best cost " + textOr(costOf(result), "none") + ", bound " +
                        textOr(result.bound, "none");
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
    const Result& result = final ? *final : latest_;
    out_.print(answerText(result, model_, command_.options.goal));
    const string& stats = command_.files.at("--stats");
    const string& tree = command_.files.at("--tree");
    string unsaved;
    if (!stats.empty() &&
        !save(stats, statisticsText(result, command_.options, readSeconds_, seconds())))
      unsaved = stats;
    if (final && !tree_.view().empty() && !save(tree, tree_.str())) unsaved = tree;
    if (!unsaved.empty()) leave(kBadInput, unsaved + ": cannot write the file");
    printAndLeave(out_, "", kAnswered);
  }

  Command command_;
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

[[noreturn]] void check(const Command& command, Output& out) {
  const optional<string> fault = command.read().checkFile(command.files.at("--check"));
  printAndLeave(out, "c " + fault.value_or("the solution is valid") + "\n",
                fault ? kInvalid : kAnswered);
}

}  // namespace

int main(int argc, char** argv) {
  plugClosedDescriptors();
  std::signal(SIGXFSZ, SIG_IGN);  // a file past its size limit is then an ordinary failure
  std::atomic<bool> stopping = false;
  Output out(STDOUT_FILENO, stopping);
  optional<Session> session;  // its watchdog outlives any exception
  try {
    const Command command = parse({argv + 1, argv + argc});
    if (!command.information.empty()) printAndLeave(out, command.information, kAnswered);
    if (!command.files.at("--check").empty()) check(command, out);
    checkOutputFiles(command);
    session.emplace(command, out, stopping).run();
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
