// The classic solver: the whole way from a file to its answer. solve() reads the instance, flattens
// it, posts the propagators and searches. Each solution is checked before it is printed.
#include <getopt.h>
#include <sys/time.h>
#include <unistd.h>

#include <csignal>
#include <iostream>

#include "model/flatten.h"
#include "propagators/poster.h"
#include "search/branch_and_bound.h"
#include "search/dom_wdeg.h"
#include "search/last_conflict.h"
#include "search/simple_orders.h"
#include "xcsp/answer.h"
#include "xcsp/reader.h"

using namespace mini;

namespace {

enum ExitStatus : std::uint8_t { kAnswered = 0, kBadInput = 2, kUnsupported, kInternalError };

constexpr const char* kUsage =
    R"(Usage: mini-classic [OPTIONS] FILE|-    solves XCSP3 of the mini track
  --all, --count    print or count every solution
  --time-limit=S, --help, --version
Switches, each with its default first:
  --table=classic|ac3rm|str2    AC3rm, but STR2 on tables of 3 or more columns
  --var=wdeg|dom|lex  --val=min|max  --last-conflict=on|off|2
)";
constexpr const char* kFullSolver = "; the full solver has more: mini --preset=classic";

struct Command {
  string file;
  Goal goal = Goal::Best;
  optional<double> timeLimit;
  TableAlgorithm tables = TableAlgorithm::Classic;
  string variableOrder = "wdeg";
  bool prefersHigh = false;
  size_t lastConflict = 1;
};

// The place of the value in the list.
size_t choose(const string& name, const string& value, const vector<string>& values) {
  const auto found = ranges::find(values, value);
  if (found == values.end()) throw Error(cat("--", name, " cannot be '", value, "'", kFullSolver));
  return found - values.begin();
}

void setOption(Command& command, const string& name, const string& value) {
  const vector<string> orders = {"wdeg", "dom", "lex"};
  if (name == "all") command.goal = Goal::All;
  if (name == "count" && command.goal == Goal::Best) command.goal = Goal::Count;
  if (name == "table")
    command.tables = TableAlgorithm(choose(name, value, {"classic", "ac3rm", "str2"}));
  if (name == "var") command.variableOrder = orders[choose(name, value, orders)];
  if (name == "val") command.prefersHigh = choose(name, value, {"min", "max"}) == 1;
  if (name == "last-conflict") command.lastConflict = choose(name, value, {"off", "on", "2"});
  if (name != "time-limit") return;
  char* end = nullptr;
  command.timeLimit = std::strtod(value.c_str(), &end);
  if (value.empty() || *end != '\0' || !(*command.timeLimit >= 0))
    throw Error(cat("--time-limit takes a number of seconds, not '", value, "'"));
}

// Nothing if it only asks for the usage or the version, which is then printed.
optional<Command> parse(int argc, char** argv) {
  const option options[] = {{"all"},
                            {"count"},
                            {"help"},
                            {"version"},
                            {"time-limit", required_argument},
                            {"table", required_argument},
                            {"var", required_argument},
                            {"val", required_argument},
                            {"last-conflict", required_argument},
                            {}};
  Command command;
  int which = 0;
  for (int code = 0; (code = getopt_long_only(argc, argv, ":", options, &which)) != -1;) {
    if (code == ':') throw Error(cat(argv[optind - 1], " needs a value"));
    if (code != 0) throw Error(cat("unknown option '", argv[optind - 1], "'", kFullSolver));
    const string name = options[which].name;
    if (name == "help" || name == "version") {
      std::cout << (name == "help" ? kUsage : cat("mini-classic ", kVersion, "\n"));
      return nullopt;
    }
    setOption(command, name, optarg != nullptr ? optarg : "");
  }
  if (optind + 1 != argc) throw Error("give one instance file; --help shows the usage");
  command.file = argv[optind];
  return command;
}

constexpr std::array kStopSignals = {SIGTERM, SIGINT, SIGXCPU, SIGALRM};

// Until the search begins there is nothing to lose, so a signal or the time limit ends all at once.
void leaveAtSignal(optional<double> timeLimit) {
  for (const int signal : kStopSignals)
    std::signal(signal, [](int /*signal*/) {
      constexpr string_view kAnswer = "s UNKNOWN\n";
      _exit(write(STDOUT_FILENO, kAnswer.data(), kAnswer.size()) < 0 ? kBadInput : kAnswered);
    });
  constexpr Value kMillion = 1'000'000;
  const auto micros = static_cast<Value>(std::clamp(timeLimit.value_or(1e9) * kMillion, 1.0, 1e15));
  const itimerval timer = {.it_value = {micros / kMillion, micros % kMillion}};
  setitimer(ITIMER_REAL, &timer, nullptr);
}

// From now on a signal waits until the engine looks for it, about once a millisecond.
void interruptAtSignal(Engine& engine) {
  sigset_t signals;
  sigemptyset(&signals);
  for (const int signal : kStopSignals) sigaddset(&signals, signal);
  sigprocmask(SIG_BLOCK, &signals, nullptr);
  engine.work().setPoll([signals] {
    const timespec noWait = {};
    if (sigtimedwait(&signals, nullptr, &noWait) >= 0) throw Interrupted();
  });
}

// False if it is cut short.
bool search(SearchState& state, const Command& command) try {
  shared_ptr<VariableOrder> order = std::make_shared<DomWdeg>(state);
  if (command.variableOrder == "dom") order = std::make_shared<Dom>(state);
  if (command.variableOrder == "lex") order = std::make_shared<Lex>(state);
  Mac mac(state, std::make_shared<LastConflict>(state, order, command.lastConflict),
          std::make_shared<ValueOrder>(state, command.prefersHigh));
  branchAndBound(mac);
  return true;
} catch (const Interrupted&) {
  return false;
} catch (const std::bad_alloc&) {
  std::cout << "c stopped: out of memory\n";
  return false;
}

[[noreturn]] void solve(const Command& command) {
  leaveAtSignal(command.timeLimit);
  const Instance instance = readInstance(command.file);
  Problem problem = flatten(instance, command.goal == Goal::Best);
  Answer answer(instance, command.goal);
  if (command.goal == Goal::Count) answer.setAsideUnused(problem);

  Engine engine;
  Poster(problem, engine, command.tables).postAll(problem.primitives);

  SearchState state(problem, engine, std::bind_front(&Answer::add, &answer));
  state.enumerating = command.goal != Goal::Best;
  interruptAtSignal(engine);
  const bool isComplete = search(state, command);

  answer.print(state, isComplete);
  printStatistics(state);
  std::_Exit(std::cout.flush() ? kAnswered : kBadInput);  // to free a large model would take long
}

}  // namespace

int main(int argc, char** argv) try {
  if (const optional<Command> command = parse(argc, argv)) solve(*command);
  return kAnswered;
} catch (const Unsupported& error) {
  std::cout << "s UNSUPPORTED\n";
  std::cerr << error.what() << kFullSolver << "\n";
  return kUnsupported;
} catch (const Error& error) {
  std::cerr << error.what() << "\n";
  return kBadInput;
} catch (const std::bad_alloc&) {
  std::cout << "c stopped: out of memory\ns UNKNOWN\n";
  return kAnswered;
} catch (const std::exception& error) {
  std::cout << "s UNKNOWN\n";
  std::cerr << "mini-classic: internal error: " << error.what() << "\n";
  return kInternalError;
}
