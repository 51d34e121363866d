#include "extras/app/arguments.h"

#include <getopt.h>

#include <charconv>

#include "extras/app/spelling.h"
#include "extras/techniques/portfolio/limits.h"

namespace mini {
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

// It says what kind of number was expected.
struct BadNumber : Error {
  using Error::Error;
};

double parseReal(const string& text, const char* expected, double least) {
  char* end = nullptr;
  const double value = std::strtod(text.c_str(), &end);
  if (text.empty() || *end != '\0' || !(value >= least)) throw BadNumber(expected);
  return value;
}

template <class T>
T parseWhole(const string& text, T least, T most = std::numeric_limits<T>::max()) {
  T value{};
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc() && *end == '\0' && value >= least && value <= most) return value;
  throw BadNumber(cat("a number from ", least, " to ", most));
}

void setGoal(Options& options, Goal goal) {
  const bool agree = options.goal == goal || (isEnumerating(options.goal) && isEnumerating(goal));
  if (options.goal != Goal::Best && !agree)
    throw Error("--why cannot go with --all or --count, nor --propagate with any of them");
  if (options.goal != Goal::All) options.goal = goal;  // --all counts too
}

// The values that the program adds to a switch.
vector<string> ownValuesOf(const string& name, const CustomCommand& custom) {
  const auto namesIn = [](const auto& map) {
    return mapped(map, [](const auto& entry) { return entry.first; });
  };
  if (name == "var") return namesIn(custom.heuristics);
  if (name == "val") return namesIn(custom.valueOrders);
  return name == "restarts" ? namesIn(custom.restarts) : vector<string>();
}

string withBars(const vector<string>& names) {
  string text;
  for (const string& name : names) text += cat(text.empty() ? "" : "|", name);
  return text;
}

bool isValueOf(const string& name, const string& value) {
  try {
    Options().set(name, value);
    return true;
  } catch (const Error&) {
    return false;
  }
}

string helpFor(const CustomCommand& custom) {
  string text = kUsage + Options::help();
  for (const auto& [name, usual] : Options().switches())
    if (const string own = withBars(ownValuesOf(name, custom)); !own.empty())
      text += cat("  --", name, "=", own, "  this program's own\n");
  for (const auto& [name, value] : custom.parameters)
    text += cat("  --", name, "=NUMBER (default ", *value, ")\n");
  return text;
}

void setSwitch(Command& command, const CustomCommand& custom, const string& name,
               const string& value) {
  const vector<string> own = ownValuesOf(name, custom);
  if (ranges::count(own, value) > 0) {
    command.ownChoices[name] = value;
    if (name == "restarts") command.options.set(name, "geometric");
    return;
  }
  command.ownChoices.erase(name);
  try {
    command.options.set(name, value);
  } catch (const Error& error) {
    throw Error(own.empty() ? error.what()
                            : cat(error.what(), "; this program adds ", withBars(own)));
  }
}

struct Flag {
  enum class Takes : std::uint8_t { Nothing, Word, InputFile, OutputFile };

  string name;
  Takes takes;
  std::function<void(const string&)> set;
};

vector<Flag> flagsFor(Command& c, const CustomCommand& custom) {
  using enum Flag::Takes;
  Options& o = c.options;
  const auto goal = [&](Goal chosen) { return [&, chosen](auto&) { setGoal(o, chosen); }; };
  const auto on = [](bool& field) { return [&](auto&) { field = true; }; };
  const auto file = [](string& field) { return [&](auto& path) { field = path; }; };
  vector<Flag> flags = {
      {"time-limit", Word, [&](auto& v) { o.timeLimit = parseReal(v, "a number of seconds", 0); }},
      {"all", Nothing, goal(Goal::All)},
      {"count", Nothing, goal(Goal::Count)},
      {"why", Nothing, goal(Goal::Why)},
      {"propagate", Nothing, goal(Goal::Propagate)},
      {"skip-unused", Nothing, on(o.skipUnused)},
      {"mini-track", Nothing, on(c.miniTrack)},
      {"improving", Nothing, on(c.improving)},
      {"trace", Nothing, on(c.trace)},
      {"help", Nothing, [&](auto&) { c.information = helpFor(custom); }},
      {"version", Nothing, [&](auto&) { c.information = cat("mini ", kVersion, "\n"); }},
      {"check", InputFile, file(c.check)},
      {"start", InputFile, file(c.start)},
      {"tree", OutputFile, file(c.tree)},
      {"stats", OutputFile, file(c.stats)},
      {"memory-limit", Word, [&](auto& v) { o.memoryLimit = parseReal(v, "a number of MiB", 1); }},
      {"node-limit", Word, [&](auto& v) { o.nodeLimit = parseWhole<uint64_t>(v, 0); }},
      {"solution-limit", Word, [&](auto& v) { o.solutionLimit = parseWhole<uint64_t>(v, 1); }},
      {"threads", Word, [&](auto& v) { o.threads = parseWhole(v, 1, kMostThreads); }},
      {"seed", Word, [&](auto& v) { o.seed = parseWhole<std::uint32_t>(v, 0); }}};
  for (const auto& [name, usual] : o.switches())
    flags.push_back({name, Word, std::bind_front(setSwitch, std::ref(c), std::cref(custom), name)});
  for (const auto& [name, field] : custom.parameters)
    flags.push_back(
        {name, Word, [field = field](auto& v) { *field = parseReal(v, "a number", -HUGE_VAL); }});
  return flags;
}

void refuseClashes(const vector<Flag>& flags, const CustomCommand& custom) {
  for (const Flag& flag : flags) {
    if (ranges::count(flags, flag.name, &Flag::name) > 1)
      throw Error(
          cat("this program's parameter '", flag.name, "' has the name of an option of mini"));
    for (const string& value : ownValuesOf(flag.name, custom))
      if (isValueOf(flag.name, value))
        throw Error(
            cat("this program's --", flag.name, "=", value, " has the name of one of mini's"));
  }
}

// A value in a word of its own is no option, and no instance to be overwritten.
void apply(const Flag& flag, const string& word, string value) {
  const bool isApart = word.find('=') == string::npos;
  const bool mayBeInstance = flag.takes == Flag::Takes::OutputFile &&
                             value.find(".xml") != string::npos;
  if (isApart && (value.starts_with("--") || mayBeInstance)) value.clear();
  if (flag.takes == Flag::Takes::Nothing && !isApart)
    throw Error(cat("--", flag.name, " takes no value"));
  if (flag.takes >= Flag::Takes::InputFile && value.empty())
    throw Error(cat("--", flag.name, " needs a file, as in --", flag.name, "=FILE"));
  try {
    flag.set(value);
  } catch (const BadNumber& error) {
    throw Error(cat("--", flag.name, " takes ", error.what(), ", not '", value, "'"));
  }
}

}  // namespace

CustomSearch searchOf(const Command& command, const CustomCommand& custom) {
  const std::map<string, string>& chosen = command.ownChoices;
  CustomSearch search = chosen.contains("var") ? custom.heuristics.at(chosen.at("var"))
                                               : CustomSearch();
  if (chosen.contains("val")) search.valueOrder = custom.valueOrders.at(chosen.at("val"));
  if (chosen.contains("restarts")) search.restartsNow = custom.restarts.at(chosen.at("restarts"));
  return search;
}

static vector<option> longOptions(const vector<Flag>& flags) {
  vector<option> options;
  for (const Flag& flag : flags) {
    const int argument = flag.takes == Flag::Takes::Nothing ? no_argument : required_argument;
    options.push_back({flag.name.c_str(), argument});
  }
  return appended(options, {});
}

// getopt_long() would take the beginning of a name for all of it, so the word itself is looked up.
static const Flag& flagNamedIn(const string& word, const vector<Flag>& flags) {
  const string name = word.substr(0, word.find('='));
  const string bare = name.substr(std::min(name.find_first_not_of('-'), name.size()));
  const auto flag = ranges::find(flags, bare, &Flag::name);
  if (flag == flags.end() || name != "--" + bare)
    refuseOption(name.starts_with("--") ? name : word, bare, mapped(flags, &Flag::name));
  return *flag;
}

Command parseArguments(span<char*> words, const CustomCommand& custom) {
  constexpr int kNoOption = 1;
  Command command = {.parameters = custom.parameters};
  const vector<Flag> flags = flagsFor(command, custom);
  refuseClashes(flags, custom);
  const vector<option> options = longOptions(flags);
  vector<string> files;
  for (int at = 1;; at = optind) {
    const int code = getopt_long(narrow(words.size()), words.data(), "-:", options.data(), nullptr);
    if (code == -1) break;
    const string word = string_view(words[at]) == "-h" ? "--help" : words[at];
    const char* value = code == 0 && optarg != nullptr ? optarg : "";
    if (code == kNoOption) files.push_back(word);
    else apply(flagNamedIn(word, flags), word, value);
    if (!command.information.empty()) return command;
  }
  files.insert(files.end(), words.begin() + optind, words.end());
  if (files.empty()) throw Error("no instance file was given; mini --help shows the usage");
  if (files.size() > 1)
    throw Error(cat("one instance at a time: '", files[0], "' and '", files[1], "' were given"));
  command.instance = files[0];
  return command;
}

}  // namespace mini
