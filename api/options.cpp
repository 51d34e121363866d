// The switches: their names, values, defaults and presets, in one table.
#include "api/catalogue.h"

namespace mini {
namespace {

struct Switch {
  string_view name;
  string_view values;   // the first is the default
  string_view classic;  // those that the classic build has; the first is --preset=classic's
  string_view meaning;
  string_view needs;  // a switch that must not be off
};

constexpr string_view kRetired = "has no effect any more";

constexpr Switch kSwitches[] = {
    {"preset", "default|classic", "classic", ""},
    {"algorithm", "mac|gt|bt|fc|sac", "mac", "the textbook's"},
    {"table", "auto|classic|ac3|ac2001|ac3rm|str1|str2|ct", "classic|ac3rm|str2", "tables"},
    {"alldiff", "auto|value|matching", "value", ""},
    {"globals", "auto|basic|full", "full", "filtering"},
    {"var", "auto", "wdeg", "variables"},  // and the names of variableOrders()
    {"val", "auto|min|max|random|cost|split", "min|max|random|cost|split", "value order"},
    {"saving", "auto|off|phase|best", "off|phase|best", "value remembered and tried first"},
    {"last-conflict", "auto|off|on|2", "on|off|2", "retry the variables that failed"},
    {"restarts", "auto|off|geometric|luby", "off|geometric|luby", ""},
    {"learn", "auto|off|on", "off", "clause learning"},
    {"presolve", "on|off", "off", "rewrite the problem first"},
    {"skip", "none|aliases|objective|tours|pairs|linearise|divisibility|counts|machines|guards",
     "none", "", "presolve"},
    {"parity", "on|off", "", "", "presolve"},
    {"clauses", "on|off", "", "parts of presolve", "presolve"},
    {"cliques", "on|off", "", "", "presolve"},
    {"symmetry", "on|off", "", "more parts of presolve", "presolve"},
    {"strides", "on|off", "off", "larger steps on the bound", "restarts"},
    {"lns", "on|off", "off", "", "restarts"},
    {"annealing", "on|off", "off", "neighbourhoods; local search", "restarts"},
    {"decompose", "on|off", "off", "solve parts apart", "restarts"},
    {"lagrange", "on|off", "off", "search on a linear relaxation", "restarts"},
    {"probing", "off|on", "off", kRetired},
    {"cores", "off|on", "off", kRetired},
};

constexpr string_view kOtherOptions[] = {
    "time-limit", "seed",         "all",        "count",          "check",
    "why",        "trace",        "tree",       "stats",          "help",
    "version",    "skip-unused",  "threads",    "mini-track",     "start",
    "improving",  "memory-limit", "node-limit", "solution-limit", "propagate"};
constexpr Value kHelpColumn = 39;
constexpr size_t kHelpWidth = 80;
constexpr int kMostSlips = 2;  // of the finger, in a name that is worth a hint

string_view firstOf(string_view values) { return values.substr(0, values.find('|')); }

bool isAmong(const string& value, string_view values) {
  const bool isWord = value.find('|') == string::npos;
  return isWord && cat("|", values, "|").find(cat("|", value, "|")) != string::npos;
}

// They are separated by commas.
bool areAmong(const string& list, string_view values) {
  const size_t comma = list.find(',');
  if (comma == string::npos) return isAmong(list, values);
  return isAmong(list.substr(0, comma), values) && areAmong(list.substr(comma + 1), values);
}

// The values that this build has.
string valuesOf(const Switch& s) {
  const bool classic = catalogue().isClassic;
  if (s.name == "var") {
    string names = classic ? "" : "auto";
    for (const NamedOrder& order : variableOrders())
      names += cat(names.empty() ? "" : "|", order.name);
    return names;
  }
  if (!classic) return string(s.values);
  return s.classic.empty() ? "off" : string(s.classic);
}

// Levenshtein's distance.
int editDistance(string_view a, string_view b) {
  vector<int> row = numbersBelow(b.size() + 1);
  for (const char c : a) {
    const vector<int> above = row;
    ++row[0];
    for (size_t j = 1; j < row.size(); ++j)
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (c == b[j - 1] ? 0 : 1)});
  }
  return row.back();
}

// A common beginning says more than the distance, if it is long or is all that was typed.
pair<int, int> unlikeness(string_view typed, string_view option) {
  constexpr int kTelling = 4;
  const auto common = narrow(ranges::mismatch(typed, option).in1 - typed.begin());
  if (common == ssize(typed)) return {-common, 0};
  return {common >= kTelling ? -common : 0, editDistance(typed, option)};
}

const Switch& switchNamed(string_view name) {
  const auto* found = ranges::find(kSwitches, name, &Switch::name);
  if (found == std::end(kSwitches)) refuseOption(cat("--", name), name);
  return *found;
}

bool suitsAlgorithm(const string& name, const string& value, const Options& options) {
  if (options.get("algorithm") == "mac" || isAmong(name, "preset|algorithm|var")) return true;
  if (onlyChecks(options)) return name == "val" && !isAmong(value, "cost|split");
  return !isAmong(name, "restarts|learn|symmetry") && switchNamed(name).needs != "restarts";
}

}  // namespace

void refuseOption(string_view typed, string_view name) {
  vector<string_view> names(std::begin(kOtherOptions), std::end(kOtherOptions));
  for (const Switch& s : kSwitches) names.push_back(s.name);
  const string_view nearest = ranges::min(names, {}, std::bind_front(unlikeness, name));
  const auto [beginning, slips] = unlikeness(name, nearest);
  const bool isNear = beginning < 0 ||
                      (slips > 0 && slips <= kMostSlips && 2 * slips < ssize(name));
  if (!isNear) throw Error(cat("unknown option '", typed, "'; mini --help lists them"));
  throw Error(cat("unknown option '", typed, "'; did you mean '--", nearest, "'?"));
}

bool onlyChecks(const Options& options) { return isAmong(options.get("algorithm"), "gt|bt|fc"); }

void Options::set(const string& name, const string& value) {
  const string values = valuesOf(switchNamed(name));
  if (!(name == "skip" ? areAmong(value, values) : isAmong(value, values))) {
    const char* advice = catalogue().isClassic ? "; the full build, ./mini, has more: run make"
                                               : "";
    throw Error(cat("--", name, " takes ", values, ", not '", value, "'", advice));
  }
  chosen_[name] = value;
}

string Options::get(const string& name) const {
  if (chosen_.contains(name)) return chosen_.at(name);
  const Switch& s = switchNamed(name);
  if (name == "algorithm") return "mac";
  if (name == "preset" && (goal == Goal::Propagate || get("algorithm") != "mac")) return "classic";
  if (name == "var" && onlyChecks(*this)) return "lex";
  if (name != "preset" && !s.classic.empty() && get("preset") == "classic")
    return string(firstOf(s.classic));
  return string(firstOf(valuesOf(s)));
}

std::map<string, string> Options::switches() const {
  std::map<string, string> all;
  for (const Switch& s : kSwitches) all.emplace(s.name, get(string(s.name)));
  return all;
}

vector<string> Options::advice() const {
  vector<string> lines;
  for (const auto& [name, value] : chosen_) {
    const Switch& s = switchNamed(name);
    if (value == "off" || value == "none") continue;
    if (s.meaning == kRetired) lines.push_back(cat("--", name, "=", value, " ", kRetired));
    if (!suitsAlgorithm(name, value, *this)) {
      lines.push_back(cat("--", name, "=", value, " needs --algorithm=mac"));
      continue;
    }
    if (s.needs.empty() || get(string(s.needs)) != "off") continue;
    const char* remedy = s.needs == "restarts" ? "geometric" : "on";
    lines.push_back(
        cat("--", name, "=", value, " needs ", s.needs, ": add --", s.needs, "=", remedy));
  }
  return lines;
}

// Switches without a meaning of their own share the line of the next.
string Options::help() {
  string text;
  string left;
  for (const Switch& s : kSwitches) {
    if (s.meaning == kRetired) continue;
    left += cat("  --", s.name, "=", s.name == "skip" ? "PASS,..." : valuesOf(s));
    if (s.meaning.empty()) continue;
    if (left.size() >= kHelpWidth) {
      const size_t fold = left.rfind('|', kHelpWidth - 1) + 1;
      text += left.substr(0, fold) + "\n";
      left = "        " + left.substr(fold);
    }
    text += cat(left, string(std::max<Value>(kHelpColumn - ssize(left), 2), ' '), s.meaning, "\n");
    left.clear();
  }
  return text;
}

}  // namespace mini
