// A result in the lines of the competition.
#pragma once

#include "model/util.h"

namespace mini {

const char* statusText(Status status);
// These two allocate nothing.
void writeSolution(std::ostream& out, const Model& model, const Solution& solution, bool optimal);
void writeAnswer(std::ostream& out, const Result& result, const Model& model, Goal goal);

string progressText(const Result& result, double seconds);

inline optional<Value> costOf(const Result& result) {
  return result.best ? result.best->cost : nullopt;
}
inline string textOr(optional<Value> value, const char* none) { return value ? cat(*value) : none; }

}  // namespace mini
