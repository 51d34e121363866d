// Holds the propagator of exactly.h against enumeration. It walks through every state that small
// domains can reach, backtracking as a search does, and reports the gravest fault on the fewest
// variables.
#include <exactly.h>

#include <iostream>

namespace {

using namespace mini;
using Tuple = vector<Value>;
using Domains = vector<std::set<Value>>;

constexpr int kMostVariables = 4;
constexpr Value kLeast = 1;  // not 0, so that mistaking an index for a value shows
constexpr Value kGreatest = 3;

enum class Fault : std::uint8_t { LosesSolution, AcceptsViolation, PrunesTooLittle };
using Findings = std::map<Fault, string>;  // the first of each kind

string spelt(const auto& values, const char* open, const char* close) {
  string text;
  for (const Value v : values) text += cat(text.empty() ? "" : ",", v);
  return cat(open, text, close);
}

class Trial {
 public:
  Trial(int variables, Value value, int count, Findings& findings)
      : value_(value), count_(count), findings_(findings) {
    for (int i = 0; i < variables; ++i) scope_.push_back(engine_.addVariable(kLeast, kGreatest));
    engine_.add<Exactly>(scope_, value, count);
  }

  void walk() {
    const Domains before = domains();
    const bool alive = engine_.propagate();
    if (!judge(before, alive) || !alive || !visited_.insert(domains()).second) return;
    const Domains now = domains();
    const int level = engine_.level();
    for (const Var x : scope_) {
      if (now[x].size() == 1) continue;
      for (const Value v : now[x]) {
        engine_.decide(!engine_.equals(x, v));
        walk();
        engine_.backtrack(level);
      }
    }
  }

 private:
  Domains domains() const {
    Domains all(scope_.size());
    for (const Var x : scope_)
      for (Value v = kLeast; v <= kGreatest; ++v)
        if (!engine_.isFalse(engine_.equals(x, v))) all[x].insert(v);
    return all;
  }

  vector<Tuple> solutionsWithin(const Domains& given) const {
    vector<Tuple> tuples = {{}};
    for (const std::set<Value>& domain : given) {
      vector<Tuple> longer;
      for (const Tuple& tuple : tuples)
        for (const Value v : domain) longer.push_back(appended(tuple, v));
      tuples = longer;
    }
    std::erase_if(tuples, [&](const Tuple& t) { return ranges::count(t, value_) != count_; });
    return tuples;
  }

  // False if a solution has been lost, since what follows would only repeat that.
  bool judge(const Domains& before, bool alive) {
    const vector<Tuple> solutions = solutionsWithin(before);
    const Domains after = domains();
    for (const Tuple& solution : solutions) {
      const auto lost = ranges::find_if(scope_,
                                        [&](Var x) { return !after[x].contains(solution[x]); });
      if (alive && lost == scope_.end()) continue;
      const string deed = alive ? cat("removes ", solution[*lost], " from x", *lost) : "fails";
      note(Fault::LosesSolution, before,
           cat(deed, ", but ", spelt(solution, "(", ")"), " is a solution"));
      return false;
    }
    if (alive) judgeLeftovers(before, after, solutions);
    return true;
  }

  void judgeLeftovers(const Domains& before, const Domains& after, const vector<Tuple>& solutions) {
    if (solutions.empty() && all_of(after, [](const auto& domain) { return domain.size() == 1; }))
      note(Fault::AcceptsViolation, before,
           "does not fail, though all is fixed and the count is wrong");
    for (const Var x : scope_)
      for (const Value v : after[x])
        if (ranges::none_of(solutions, [&](const Tuple& t) { return t[x] == v; }))
          note(Fault::PrunesTooLittle, before,
               cat("leaves ", v, " in x", x, ", which no solution has"));
  }

  void note(Fault fault, const Domains& before, const string& deed) {
    if (findings_.contains(fault)) return;
    string text = cat("Exactly ", count_, " must be ", value_, ". With");
    for (const Var x : scope_) text += cat(" x", x, " in ", spelt(before[x], "{", "},"));
    findings_.emplace(fault, cat(text, " your propagator ", deed, "."));
  }

  Value value_;
  int count_;
  Findings& findings_;
  Engine engine_;
  vector<Var> scope_;
  std::set<Domains> visited_;
};

}  // namespace

int main() {
  constexpr const char* kVerdicts[] = {"Unsound", "Incomplete", "Correct, but not arc consistent"};
  Findings findings;
  const auto isWrong = [&] {
    return findings.contains(Fault::LosesSolution) || findings.contains(Fault::AcceptsViolation);
  };
  for (int variables = 1; variables <= kMostVariables && !isWrong(); ++variables)
    for (Value value = kLeast; value <= kGreatest + 1; ++value)
      for (int count = 0; count <= variables + 1; ++count)
        Trial(variables, value, count, findings).walk();
  if (findings.empty()) {
    std::cout << "Passed: sound, complete and arc consistent.\n";
    return 0;
  }
  const auto& [fault, text] = *findings.begin();
  std::cout << kVerdicts[static_cast<int>(fault)] << ". " << text << "\n";
  return 1;
}
