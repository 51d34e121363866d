// A line of the user's file, and the three ways of refusing what stands there.
#pragma once

#include "model/util.h"

namespace mini {

struct Location {
  string_view file;  // empty for a model built in code
  Value line = 1;

  string prefix() const { return file.empty() ? "" : cat(file, ":", line, ": "); }

  [[noreturn]] void fail(const auto&... cause) const { throw Error(cat(prefix(), cause...)); }

  [[noreturn]] void unsupported(const auto&... form) const {
    throw Unsupported(cat(prefix(), "unsupported: ", form...));
  }

  // Fails if the amount, of either sign, is larger than `most`.
  void limit(string_view what, Int128 amount, Value most) const {
    if (amount > most || amount < -most) fail(what, " passes the limit of ", most);
  }
};

}  // namespace mini
