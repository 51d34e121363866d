// Judges one_cycle.h, on up to five nodes, beside an allDifferent.
#include <one_cycle.h>

#include "labs/judges/trial.h"
#include "propagators/all_different_value.h"

namespace {

using namespace mini;

constexpr int kMostNodes = 5;

bool isOneCycle(const Tuple& next) {
  std::set<Value> seen;
  Value node = 0;
  while (seen.insert(node).second) node = next[node];
  return node == 0 && seen.size() == next.size();
}

string shortCycleIn(const Domains& next, const vector<Tuple>& /*solutions*/) {
  for (Value first = 0; first < ssize(next); ++first) {
    for (Tuple path = {first}; path.size() < next.size();
         path.push_back(*next[path.back()].begin())) {
      if (next[path.back()].contains(first))
        return cat("leaves ", first, " in x", path.back(), ", which closes the cycle ",
                   spelt(path, "(", ")"));
      if (next[path.back()].size() > 1) break;
    }
  }
  return "";
}

void post(Engine& engine, const vector<Var>& next) {
  engine.add<AllDifferentValue>(next);
  engine.add<OneCycle>(next);
}

}  // namespace

int main() {
  vector<Exercise> exercises;
  for (int nodes = 2; nodes <= kMostNodes; ++nodes)
    exercises.push_back({.statement = cat("There are ", nodes, " nodes."),
                         .variables = nodes,
                         .values = {0, nodes - 1},
                         .holds = isOneCycle,
                         .post = post,
                         .leftover = shortCycleIn,
                         .decision = nodes < kMostNodes ? Rel::Ne : Rel::Eq});
  return judge(exercises, "there are several cycles", "free of short cycles");
}
