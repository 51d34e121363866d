#include "cli/arguments.h"

#include <charconv>
#include <cmath>

#include "api/settings.h"

namespace mini::cli {
namespace {

constexpr int kMostThreads = 1024;
constexpr const char* kUsage =
    R"(Usage: mini [OPTIONS] FILE|-   solves XCSP3, plain or lzma, xz, gzip
  --all, --count  print or count every solution   --why   a minimal clash
  --propagate     print the domains, no search    --check=FILE, --start=FILE
  --trace, --tree=FILE.html, --stats=FILE.json    --help, --version
  --skip-unused   leave unconstrained variables   --threads=N, --seed=N
  --mini-track    refuse what is beyond it        --improving  print each best
  --time-limit=S, --memory-limit=MIB, --node-limit=N, --solution-limit=N
Switches, each with its default first:
)";

double parseReal(const string& name, const string& text, const char* expected, double least) {
  char* end = nullptr;
  const double value = std::strtod(text.c_str(), &end);
  if (!text.empty() && *end == '\0' && value >= least) return value;
  throw Error(cat(name, " takes ", expected, ", not '", text, "'"));
}

template <class T>
T parseWhole(const string& name, const string& text, T least,
             T most = std::numeric_limits<T>::max()) {
  T value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc() && *end == '\0' && value >= least && value <= most) return value;
  throw Error(cat(name, " takes a number from ", least, " to ", most, ", not '", text, "'"));
}

void setGoal(Options& options, Goal goal) {
  const bool agree = options.goal == goal || (isEnumerating(options.goal) && isEnumerating(goal));
  if (options.goal != Goal::Best && !agree)
    throw Error("--why cannot go with --all or --count, nor --propagate with any of them");
  if (options.goal != Goal::All) options.goal = goal;  // --all counts too
}

class ArgumentParser {
 public:
  ArgumentParser(const vector<string>& words, const CustomCommand& custom)
      : rest_(words), custom_(custom), command_{.parameters = custom.parameters} {}

  Command parse() {
    while (!rest_.empty()) {
      const string word = takeWord();
      if (word.size() > 1 && word[0] == '-') parseOption(word);
      else if (command_.instance.empty()) command_.instance = word;
      else
        throw Error(
            cat("one instance at a time: '", command_.instance, "' and '", word, "' were given"));
      if (!command_.information.empty()) return command_;
    }
    if (command_.instance.empty())
      throw Error("no instance file was given; mini --help shows the usage");
    return command_;
  }

 private:
  string takeWord() {
    const string& word = rest_.front();
    rest_ = tail(rest_);
    return word;
  }

  // It follows an equals sign, or is the next word.
  string takeValue(const string& word) {
    if (word.find('=') != string::npos) return word.substr(word.find('=') + 1);
    return rest_.empty() || rest_.front().starts_with("--") ? "" : takeWord();
  }

  void parseOption(const string& word) {
    const string name = word.substr(0, word.find('='));
    const string bare = name.substr(std::min(name.find_first_not_of('-'), name.size()));
    if (parseFlag(name)) {
      if (word != name) throw Error(name + " takes no value");
      return;
    }
    const string value = takeValue(word);
    if (string* file = fileFor(name)) {
      const bool mayBeInstance = word == name && value.find(".xml") != string::npos;
      const bool isWritten = file == &command_.tree || file == &command_.stats;
      if (value.empty() || (mayBeInstance && isWritten))
        throw Error(name + " needs a file, as in " + name + "=FILE");
      *file = value;
    } else if (command_.options.switches().contains(bare)) {
      setSwitch(bare, value);
    } else if (!parseNumber(name, value)) {
      if (!custom_.parameters.contains(bare))
        refuseOption(name.starts_with("--") ? name : word, bare);
      *custom_.parameters.at(bare) = parseReal(name, value, "a number", -HUGE_VAL);
    }
  }

  // False if the name is not that of a number.
  bool parseNumber(const string& name, const string& value) {
    Options& o = command_.options;
    if (name == "--time-limit") o.timeLimit = parseReal(name, value, "a number of seconds", 0);
    else if (name == "--memory-limit") o.memoryLimit = parseReal(name, value, "a number of MiB", 1);
    else if (name == "--node-limit") o.nodeLimit = parseWhole<uint64_t>(name, value, 0);
    else if (name == "--solution-limit") o.solutionLimit = parseWhole<uint64_t>(name, value, 1);
    else if (name == "--threads") o.threads = parseWhole(name, value, 1, kMostThreads);
    else if (name == "--seed") o.seed = parseWhole<std::uint32_t>(name, value, 0);
    else return false;
    return true;
  }

  // False if the name is not that of a flag.
  bool parseFlag(const string& name) {
    if (name == "--all") setGoal(command_.options, Goal::All);
    else if (name == "--count") setGoal(command_.options, Goal::Count);
    else if (name == "--why") setGoal(command_.options, Goal::Why);
    else if (name == "--propagate") setGoal(command_.options, Goal::Propagate);
    else if (name == "--skip-unused") command_.options.skipUnused = true;
    else if (name == "--mini-track") command_.miniTrack = true;
    else if (name == "--improving") command_.improving = true;
    else if (name == "--trace") command_.trace = true;
    else if (name == "--help" || name == "-h") command_.information = help();
    else if (name == "--version") command_.information = cat("mini ", kVersion, "\n");
    else return false;
    return true;
  }

  string* fileFor(const string& name) {
    if (name == "--check") return &command_.check;
    if (name == "--start") return &command_.start;
    if (name == "--tree") return &command_.tree;
    return name == "--stats" ? &command_.stats : nullptr;
  }

  void setSwitch(const string& name, const string& value) {
    const bool mayBeCustom = name == "var" && !custom_.heuristics.empty();
    if (mayBeCustom) command_.heuristic = custom_.heuristics.contains(value) ? value : "";
    if (mayBeCustom && !command_.heuristic.empty()) return;
    try {
      command_.options.set(name, value);
    } catch (const Error& error) {
      throw Error(mayBeCustom ? cat(error.what(), "; this program adds ", customNames())
                              : error.what());
    }
  }

  string help() const {
    string text = kUsage + Options::help();
    if (!custom_.heuristics.empty())
      text += cat("  --var=", customNames(), "  this program's own\n");
    for (const auto& [name, value] : custom_.parameters)
      text += cat("  --", name, "=NUMBER (default ", *value, ")\n");
    return text;
  }

  string customNames() const {
    string names;
    for (const auto& [name, search] : custom_.heuristics)
      names += cat(names.empty() ? "" : "|", name);
    return names;
  }

  span<const string> rest_;  // the words that are yet to be read
  const CustomCommand& custom_;
  Command command_;
};

}  // namespace

Command parseArguments(const vector<string>& words, const CustomCommand& custom) {
  return ArgumentParser(words, custom).parse();
}

}  // namespace mini::cli
