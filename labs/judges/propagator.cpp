// Judges exactly.h, on up to four variables.
#include <exactly.h>

#include "labs/judges/trial.h"

namespace {

using namespace mini;

constexpr int kMostVariables = 4;
constexpr Range kValues = {1, 3};  // not from 0, so that mistaking an index for a value shows

string unsupportedIn(const Domains& domains, const vector<Tuple>& solutions) {
  for (size_t x = 0; x < domains.size(); ++x)
    for (const Value v : domains[x])
      if (none_of(solutions, [&](const Tuple& t) { return t[x] == v; }))
        return cat("leaves ", v, " in x", x, ", which no solution has");
  return "";
}

Exercise exactly(int variables, Value value, int count) {
  return {
      .statement = cat("Exactly ", count, " must be ", value, "."),
      .variables = variables,
      .values = kValues,
      .holds = [=](const Tuple& t) { return ranges::count(t, value) == count; },
      .post = [=](Engine& engine, const vector<Var>& xs) { engine.add<Exactly>(xs, value, count); },
      .leftover = unsupportedIn};
}

}  // namespace

int main() {
  vector<Exercise> exercises;
  for (int variables = 1; variables <= kMostVariables; ++variables)
    for (Value value = kValues.lo; value <= kValues.hi + 1; ++value)
      for (int count = 0; count <= variables + 1; ++count)
        exercises.push_back(exactly(variables, value, count));
  return judge(exercises, "the count is wrong", "arc consistent");
}
