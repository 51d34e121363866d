// The switches: their names, values, defaults and presets, in one table.
#include "extras/app/spelling.h"
#include "extras/teaching/lectures/lectures.h"

namespace mini {
namespace {

struct Switch {
  string_view name;
  string_view values;   // the first is the default
  string_view classic;  // its value with --preset=classic, if that has one
  string_view meaning;
  string_view needs;  // a switch that must not be off
};

constexpr Switch kSwitches[] = {
    {"preset", "default|classic", "classic", ""},
    {"algorithm", "auto|mac|gt|bt|cbj|fc|sac", "mac", "the search"},
    {"table", "auto|classic|ac3|ac2001|ac3rm|str1|str2|ct", "classic", "tables"},
    {"alldiff", "auto|value|matching", "value", ""},
    {"globals", "auto|basic|full", "full", "filtering"},
    {"var", "auto", "wdeg", "variables"},  // and the names of variableOrders()
    {"val", "auto|min|max|random|cost|split", "min", "value order"},
    {"saving", "auto|off|phase|best", "off", "value remembered and tried first"},
    {"last-conflict", "auto|off|on|2", "on", "retry the variables that failed"},
    {"restarts", "auto|off|geometric|luby", "off", ""},
    {"learn", "auto|off|on", "off", "clause learning"},
    {"presolve", "on|off", "off", "rewrite the problem first"},
    {"skip",
     "none|aliases|objective|tours|pairs|linearise|divisibility|counts|machines|shadows|guards|"
     "permutations",
     "none", "", "presolve"},
    {"parity", "on|off", "", "", "presolve"},
    {"clauses", "on|off", "", "parts of presolve", "presolve"},
    {"cliques", "on|off", "", "", "presolve"},
    {"symmetry", "on|off", "", "more parts of presolve", "presolve"},
    {"strides", "on|off", "off", "larger steps on the bound", "restarts"},
    {"lns", "on|off", "off", "", "restarts"},
    {"annealing", "on|off", "off", "neighbourhoods; local search", "restarts"},
    {"decompose", "on|off", "off", "", "restarts"},
    {"beliefs", "on|off", "off", "parts apart; belief propagation", "restarts"},
    {"lattice", "on|off", "off", "", "restarts"},
    {"lagrange", "on|off", "off", "equations; a relaxation", "restarts"},
};

constexpr Value kHelpColumn = 39;
constexpr size_t kHelpWidth = 80;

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

string valuesOf(const Switch& s) {
  string values(s.values);
  if (s.name != "var") return values;
  for (const NamedOrder& order : variableOrders()) values += cat("|", order.name);
  return values;
}

const Switch& switchNamed(string_view name) {
  const auto* found = ranges::find(kSwitches, name, &Switch::name);
  if (found == std::end(kSwitches))
    refuseOption(cat("--", name), name,
                 mapped(span(kSwitches), [](const Switch& s) { return string(s.name); }));
  return *found;
}

// It brings in methods that are none of the textbook's algorithms.
bool isForPortfolio(const Switch& s) {
  return s.name == "restarts" || s.name == "learn" || s.needs == "restarts";
}

bool suitsAlgorithm(const string& name, const string& value, const Options& options) {
  if (isAmong(options.get("algorithm"), "auto|mac") || isAmong(name, "preset|algorithm|var"))
    return true;
  if (lectures::onlyChecks(options)) return name == "val" && !isAmong(value, "cost|split");
  return name != "symmetry" && !isForPortfolio(switchNamed(name));
}

}  // namespace

void Options::set(const string& name, const string& value) {
  const string values = valuesOf(switchNamed(name));
  if (!(name == "skip" ? areAmong(value, values) : isAmong(value, values)))
    throw Error(cat("--", name, " takes ", values, ", not '", value, "'"));
  chosen_[name] = value;
}

string Options::get(const string& name) const {
  if (chosen_.contains(name)) return chosen_.at(name);
  const Switch& s = switchNamed(name);
  const bool isTextbook = chosen_.contains("algorithm") && chosen_.at("algorithm") != "auto";
  if (name == "preset" && (goal == Goal::Propagate || isTextbook)) return "classic";
  if (name == "var" && lectures::onlyChecks(*this)) return "lex";
  const bool isClassic = name != "preset" &&
                         (get("preset") == "classic" || (isTextbook && isForPortfolio(s)));
  if (isClassic && !s.classic.empty()) return string(s.classic);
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
