// A line of the user's file, and the ways of refusing what stands there.
#pragma once

#include "model/util.h"

namespace mini {

// A limit is passed. For the user's input that is an error, and a part of a problem is left alone.
struct TooLarge : Error {
  using Error::Error;
};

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
    if (amount <= most && amount >= -most) return;
    throw TooLarge(cat(prefix(), what, " passes the limit of ", most));
  }
};

// A few lines of a file can stand for billions of terms. One count serves all the ways in which
// they can, such as compact lists, groups and flattening. A term is what takes about 50 bytes.
class Expansion {
 public:
  static constexpr Value kTermsPerPrimitive = 10;  // with its propagator

  Expansion() = default;  // without a limit, for what is not read from a file
  explicit Expansion(Value fileBytes) : limit_(kMaxTerms + fileBytes) {}

  // Each throws TooLarge if so many more terms pass the limit.
  void expect(Int128 terms, const Location& where) const {
    where.limit("the number of terms that the file expands to", terms_ + terms, limit_);
  }
  void add(Value terms, const Location& where) {
    expect(terms, where);
    terms_ += terms;
  }

 private:
  static constexpr Value kMaxTerms = 20'000'000;

  Value terms_ = 0;
  Value limit_ = INT64_MAX;
};

}  // namespace mini
