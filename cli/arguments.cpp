#include "cli/arguments.h"

#include <charconv>
#include <cmath>

#include "api/settings.h"

namespace mini::cli {
namespace {

constexpr int kMostThreads = 1024;
constexpr const char* kUsage =
    R"(Usage: mini [OPTIONS] FILE|-   solves XCSP3, plain or lzma, xz, gzip
  --time-limit=S  seconds, reading included (default none)  --seed=N (default 0)
  --all, --count  print or count every solution   --why   a minimal clash
  --check=FILE    check a solution                --start=FILE  begin with one
  --trace, --tree=FILE.html, --stats=FILE.json    --help, --version
  --skip-unused   leave unconstrained variables   --threads=N (default 1)
  --mini-track    refuse what is beyond it        --improving  print each best
  --memory-limit=MIB (default none).    Switches, each with its default first:
)";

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

class ArgumentParser {
 public:
  explicit ArgumentParser(const CustomCommand& custom) : custom_(custom) {}

  Command parse(const vector<string>& words) {
    for (const string& word : words) {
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
  void parseOption(const string& word) {
    const string name = word.substr(0, word.find('='));
    const string value = word.substr(std::min(name.size() + 1, word.size()));
    Options& options = command_.options;
    if (parseFlag(name)) {
      if (word != name) throw Error(name + " takes no value");
    } else if (string* file = fileFor(name)) {
      if (value.empty()) throw Error(name + " needs a file, as in " + name + "=FILE");
      *file = value;
    } else if (name == "--time-limit") {
      options.timeLimit = parseNumber<double>(name, value, "a number of seconds", 0, HUGE_VAL);
    } else if (name == "--memory-limit") {
      options.memoryLimit = parseNumber<double>(name, value, "a number of MiB", 1, HUGE_VAL);
    } else if (name == "--threads") {
      options.threads = parseNumber<int>(name, value, "a number from 1 to 1024", 1, kMostThreads);
    } else if (name == "--seed") {
      options.seed = parseNumber<std::uint32_t>(name, value, "a number from 0 to 4294967295");
    } else {
      const string bare = name.substr(std::min(name.find_first_not_of('-'), name.size()));
      if (!options.switches().contains(bare))
        refuseOption(name.starts_with("--") ? name : word, bare);
      setSwitch(bare, value);
    }
  }

  // False if the name is not that of a flag.
  bool parseFlag(const string& name) {
    if (name == "--all") setGoal(command_.options, Goal::All);
    else if (name == "--count") setGoal(command_.options, Goal::Count);
    else if (name == "--why") setGoal(command_.options, Goal::Why);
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
    if (custom_.heuristics.empty()) return text;
    return cat(text, "  --var=", customNames(), "  this program's own\n");
  }

  string customNames() const {
    string names;
    for (const auto& [name, search] : custom_.heuristics)
      names += cat(names.empty() ? "" : "|", name);
    return names;
  }

  const CustomCommand& custom_;
  Command command_;
};

}  // namespace

Command parseArguments(const vector<string>& words, const CustomCommand& custom) {
  return ArgumentParser(custom).parse(words);
}

}  // namespace mini::cli
