// Three small conveniences that the standard library lacks.
#pragma once

#include <algorithm>
#include <numeric>
#include <ranges>
#include <set>
#include <span>
#include <unordered_map>
#include <utility>

#include "mini.h"

namespace mini {

// Joins strings, characters and numbers.
std::string cat(const auto&... parts) {
  const auto text = []<class T>(const T& part) -> decltype(auto) {
    if constexpr (std::is_arithmetic_v<T> && !std::is_same_v<T, char>) return std::to_string(part);
    else return (part);
  };
  std::string all;
  return ((all += text(parts)), ...);
}

// The vector of f(item).
auto map(const auto& items, auto f) {
  std::vector<std::decay_t<decltype(std::invoke(f, *items.begin()))>> results;
  results.reserve(items.size());
  for (const auto& item : items) results.push_back(std::invoke(f, item));
  return results;
}

Value countDistinct(const auto& items) {
  std::vector sorted(items.begin(), items.end());
  std::ranges::sort(sorted);
  return std::unique(sorted.begin(), sorted.end()) - sorted.begin();
}

}  // namespace mini
