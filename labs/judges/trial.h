// Holds a student's propagator against enumeration. It walks through every state that small domains
// can reach, backtracking as a search does, and reports the gravest fault on the smallest exercise.
#pragma once

#include <mini.h>
#include <mini_extend.h>

#include <iostream>

namespace mini {

using Tuple = vector<Value>;
using Domains = vector<std::set<Value>>;

struct Exercise {
  string statement;
  int variables;
  Range values;
  std::function<bool(const Tuple&)> holds;
  std::function<void(Engine&, const vector<Var>&)> post;

  // What should have been pruned from a fixpoint, which has those solutions; or nothing.
  std::function<string(const Domains&, const vector<Tuple>&)> leftover;
  Rel decision = Rel::Ne;  // with Eq, there are far fewer states
};

enum class Fault : std::uint8_t { LosesSolution, AcceptsViolation, PrunesTooLittle };
using Findings = std::map<Fault, string>;  // the first of each kind

string spelt(const auto& values, const char* open, const char* close) {
  string text;
  for (const Value v : values) text += cat(text.empty() ? "" : ",", v);
  return cat(open, text, close);
}

class Trial {
 public:
  Trial(const Exercise& exercise, const char* violation, Findings& findings)
      : exercise_(exercise), violation_(violation), findings_(findings) {
    const auto [lo, hi] = exercise.values;
    vector<Tuple> tuples = {{}};
    for (int i = 0; i < exercise.variables; ++i) {
      scope_.push_back(engine_.addVariable(lo, hi));
      for (const Tuple& tuple : std::exchange(tuples, {}))
        for (Value v = lo; v <= hi; ++v) tuples.push_back(appended(tuple, v));
    }
    ranges::copy_if(tuples, std::back_inserter(solutions_), exercise.holds);
    exercise.post(engine_, scope_);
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
        engine_.decide({x, exercise_.decision, engine_.domain(x).find(v)});
        walk();
        engine_.backtrack(level);
      }
    }
  }

 private:
  Domains domains() const {
    Domains all(scope_.size());
    for (const Var x : scope_)
      for (Value v = exercise_.values.lo; v <= exercise_.values.hi; ++v)
        if (!engine_.isFalse(engine_.equals(x, v))) all[x].insert(v);
    return all;
  }

  auto firstOutside(const Tuple& tuple, const Domains& given) const {
    return ranges::find_if(scope_, [&](Var x) { return !given[x].contains(tuple[x]); });
  }

  // False if a solution has been lost, since what follows would only repeat that.
  bool judge(const Domains& before, bool alive) {
    vector<Tuple> solutions;
    for (const Tuple& solution : solutions_)
      if (firstOutside(solution, before) == scope_.end()) solutions.push_back(solution);
    const Domains after = domains();
    for (const Tuple& solution : solutions) {
      const auto lost = firstOutside(solution, after);
      if (alive && lost == scope_.end()) continue;
      const string deed = alive ? cat("removes ", solution[*lost], " from x", *lost) : "fails";
      note(Fault::LosesSolution, before,
           cat(deed, ", but ", spelt(solution, "(", ")"), " is a solution"));
      return false;
    }
    if (!alive) return true;
    if (solutions.empty() && all_of(after, [](const auto& domain) { return domain.size() == 1; }))
      note(Fault::AcceptsViolation, before,
           cat("does not fail, though all is fixed and ", violation_));
    if (const string deed = exercise_.leftover(after, solutions); !deed.empty())
      note(Fault::PrunesTooLittle, before, deed);
    return true;
  }

  void note(Fault fault, const Domains& before, const string& deed) {
    if (findings_.contains(fault)) return;
    string text = exercise_.statement + " With";
    for (const Var x : scope_) text += cat(" x", x, " in ", spelt(before[x], "{", "},"));
    findings_.emplace(fault, cat(text, " your propagator ", deed, "."));
  }

  const Exercise& exercise_;
  const char* violation_;
  Findings& findings_;
  Engine engine_;
  vector<Var> scope_;
  vector<Tuple> solutions_;
  std::set<Domains> visited_;
};

// The exercises must come smallest first. `strength` is what the propagator should be. Prints the
// verdict, and returns the exit status.
inline int judge(const vector<Exercise>& exercises, const char* violation, const char* strength) {
  Findings findings;
  int variables = 0;
  for (const Exercise& exercise : exercises) {
    const bool isWrong = !findings.empty() && findings.begin()->first != Fault::PrunesTooLittle;
    if (isWrong && exercise.variables > variables) break;
    variables = exercise.variables;
    Trial(exercise, violation, findings).walk();
  }
  if (findings.empty()) {
    std::cout << "Passed: sound, complete and " << strength << ".\n";
    return 0;
  }
  const vector<string> verdicts = {"Unsound", "Incomplete", cat("Correct, but not ", strength)};
  const auto& [fault, text] = *findings.begin();
  std::cout << verdicts[static_cast<int>(fault)] << ". " << text << "\n";
  return 1;
}

}  // namespace mini
