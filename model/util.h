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

namespace ranges = std::ranges;
namespace views = std::views;
using ranges::all_of, ranges::any_of, ranges::none_of, std::exchange, std::nullopt, std::optional, std::pair;
using std::shared_ptr, std::size_t, std::ssize, std::string, std::string_view, std::uint64_t, std::vector;

double real(auto number) { return static_cast<double>(number); }

// 0, 1, ..., n - 1.
auto iota(auto n) { return views::iota(0, static_cast<int>(n)); }

// All the items but the first.
auto tail(const auto& items) { return std::span(items).subspan(1); }

template <class T> vector<T> appended(vector<T> items, std::type_identity_t<T> last) {
  items.push_back(std::move(last));
  return items;
}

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

// Sorted, and each once.
auto distinct(const auto& items) {
  vector sorted(items.begin(), items.end());
  ranges::sort(sorted);
  sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
  return sorted;
}

Value countDistinct(const auto& items) { return ssize(distinct(items)); }

}  // namespace mini
