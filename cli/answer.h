// A result in the lines of the competition.
#pragma once

#include "model/util.h"

namespace mini::cli {

const char* statusText(Status status);
string answerText(const Result& result, const Model& model, Goal goal);
string progressText(const Result& result, double seconds);

inline optional<Value> costOf(const Result& result) {
  return result.best ? result.best->cost : nullopt;
}
inline string textOr(optional<Value> value, const char* none) { return value ? cat(*value) : none; }

}  // namespace mini::cli
