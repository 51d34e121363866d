// The option that a user may have meant.
#pragma once

#include "model/util.h"

namespace mini {

// Levenshtein's distance.
inline int editDistance(string_view a, string_view b) {
  vector<int> row = numbersBelow(b.size() + 1);
  for (const char c : a) {
    const vector<int> above = row;
    ++row[0];
    for (size_t j = 1; j < row.size(); ++j)
      row[j] = std::min({above[j] + 1, row[j - 1] + 1, above[j - 1] + (c == b[j - 1] ? 0 : 1)});
  }
  return row.back();
}

// A common beginning says more than the distance, if it is long or is all that was typed.
inline pair<int, int> unlikeness(string_view typed, string_view option) {
  constexpr int kTelling = 4;
  const auto common = narrow(ranges::mismatch(typed, option).in1 - typed.begin());
  if (common == ssize(typed)) return {-common, 0};
  return {common >= kTelling ? -common : 0, editDistance(typed, option)};
}

// `name` is what was typed, less its dashes and its value.
[[noreturn]] inline void refuseOption(string_view typed, string_view name,
                                      const vector<string>& known) {
  constexpr int kMostSlips = 2;  // of the finger, in a name that is worth a hint
  const string nearest = ranges::min(known, {}, std::bind_front(unlikeness, name));
  const auto [beginning, slips] = unlikeness(name, nearest);
  const bool isNear = beginning < 0 ||
                      (slips > 0 && slips <= kMostSlips && 2 * slips < ssize(name));
  if (!isNear) throw Error(cat("unknown option '", typed, "'; mini --help lists them"));
  throw Error(cat("unknown option '", typed, "'; did you mean '--", nearest, "'?"));
}

}  // namespace mini
