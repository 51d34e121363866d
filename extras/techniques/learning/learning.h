#pragma once

#include "extras/techniques/learning/analysis.h"

namespace mini {

// What an engine needs to explain its changes, and to learn from them. It must be made at the root.
// The history reads the trail before the clauses do.
struct Learning {
  explicit Learning(Engine& engine)
      : history(engine), reasons(engine, history), clauses(reasons), analysis(reasons, clauses) {}
  Learning(const Learning&) = delete;

  History history;
  Reasons reasons;
  Clauses clauses;
  Analysis analysis;
};

}  // namespace mini
