// The names used everywhere, and a few small conveniences that the standard library lacks.
#pragma once

#include <algorithm>
#include <numeric>
#include <ranges>
#include <set>
#include <span>
#include <utility>

#include "mini.h"

namespace mini {

using std::exchange, std::nullopt, std::optional, std::shared_ptr, std::ssize, std::string, std::string_view;
using std::ranges::all_of, std::ranges::any_of, std::ranges::none_of, std::vector;

double real(auto number) { return static_cast<double>(number); }

// 0, 1, ..., n - 1.
auto iota(auto n) { return std::views::iota(0, static_cast<int>(n)); }

// Joins strings, characters and numbers.
string cat(const auto&... parts) {
  const auto text = []<class T>(const T& part) -> decltype(auto) {
    if constexpr (std::is_arithmetic_v<T> && !std::is_same_v<T, char>) return std::to_string(part);
    else return (part);
  };
  string all;
  return ((all += text(parts)), ...);
}

// The vector of f(item).
template <class F = std::identity> auto map(const auto& items, F f = {}) {
  vector<std::decay_t<decltype(std::invoke(f, *items.begin()))>> results;
  results.reserve(items.size());
  for (const auto& item : items) results.push_back(std::invoke(f, item));
  return results;
}

Value countDistinct(const auto& items) {
  vector sorted(items.begin(), items.end());
  std::ranges::sort(sorted);
  return std::unique(sorted.begin(), sorted.end()) - sorted.begin();
}

}  // namespace mini
