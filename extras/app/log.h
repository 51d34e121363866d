// A solver's output, as a terminal, a script or a cluster has saved it.
#pragma once

#include "model/util.h"

namespace mini {

struct Log {
  string solution;       // the last whole <instantiation>, on its own line number
  optional<Value> cost;  // on the last o line
  bool claimsOptimum = false;
};

// The bytes may also be a bare <instantiation>. Errors call the file `name`.
Log readLog(string bytes, string_view name);

}  // namespace mini
