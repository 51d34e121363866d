// The switches: their names, values, defaults and presets, in one table.
#include "model/util.h"

namespace mini {

struct Switch {
  string_view name, values, classic, meaning;  // the first value is the default
};

constexpr std::array<Switch, 18> kSwitches = {{
    {"preset", "default|classic", "", "classic: textbook MAC with dom/wdeg"},
    {"table", "auto|classic|ac3rm|str2|ct", "classic", "table algorithm"},
    {"alldiff", "auto|value|matching", "value", "strength of allDifferent"},
    {"var", "auto|wdeg|cacd|failures|activity|activity-dom|dom|cost|lex", "wdeg", "variables"},
    {"val", "auto|min|max|random|cost", "min", "value order"},
    {"saving", "auto|off|phase|best", "off", "value remembered and tried first"},
    {"last-conflict", "auto|off|on|2", "on", "retry the variables that failed"},
    {"restarts", "auto|off|geometric|luby", "off", "restart policy"},
    {"learn", "auto|off|on", "off", "clause learning"},
    {"presolve", "on|off", "off", "all of it, the next three included"},
    {"clauses", "on|off", "", "recover clauses from sums and tables"},
    {"cliques", "on|off", "", "recover allDifferent from differences"},
    {"symmetry", "on|off", "", "break symmetry between values"},
    {"strides", "on|off", "", "larger steps on the bound"},
    {"lns", "on|off", "off", "large-neighbourhood search"},
    {"annealing", "on|off", "off", "local search"},
    {"cores", "on|off", "off", "core-guided lower bounds"},
    {"lagrange", "on|off", "off", "Lagrangian lower bounds"},
}};

// Levenshtein's distance.
static int distance(string_view a, string_view b) {
  vector<int> row = map(iota(b.size() + 1));
  for (const char c : a) {
    int diagonal = row[0]++;
    for (size_t j = 1; j < row.size(); ++j)
      diagonal = exchange(row[j], std::min({row[j] + 1, row[j - 1] + 1, diagonal + (c == b[j - 1] ? 0 : 1)}));
  }
  return row.back();
}

static const Switch& find(string_view name) {
  const auto* found = ranges::find(kSwitches, name, &Switch::name);
  if (found != kSwitches.end()) return *found;
  vector<string_view> names = map(kSwitches, &Switch::name);
  names.insert(names.end(), {"time-limit", "seed", "all", "count", "check", "why", "trace", "tree", "stats", "help"});
  const string_view nearest = ranges::min(appended(names, "version"), {}, std::bind_front(distance, name));
  throw Error(cat("unknown option '--", name, "'; did you mean '--", nearest, "'?"));
}

void Options::set(const string& name, const string& value) {
  const Switch& s = find(name);
  if (value.find('|') != string::npos || cat("|", s.values, "|").find("|" + value + "|") == string::npos)
    throw Error(cat("--", name, " takes ", s.values, ", not '", value, "'"));
  chosen_[name] = value;
}

string Options::get(const string& name) const {
  if (chosen_.contains(name)) return chosen_.at(name);
  const Switch& s = find(name);
  return string(!s.classic.empty() && get("preset") == "classic" ? s.classic : s.values.substr(0, s.values.find('|')));
}

std::map<string, string> Options::switches() const {
  std::map<string, string> all;
  for (const Switch& s : kSwitches) all.emplace(s.name, get(string(s.name)));
  return all;
}

string Options::help() {
  string text;
  for (const Switch& s : kSwitches) {
    const string left = cat("  --", s.name, "=", s.values);
    text += cat(left, string(std::max<Value>(39 - ssize(left), 2), ' '), s.meaning, "\n");
  }
  return text;
}

}  // namespace mini
