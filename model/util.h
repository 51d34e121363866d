// The names used everywhere, and a few small conveniences that the standard library lacks.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>
#include <ranges>
#include <span>
#include <string_view>

#include "engine/narrow.h"
#include "mini.h"

namespace mini {

namespace ranges = std::ranges;
using ranges::all_of, ranges::any_of, ranges::none_of;
using std::nullopt, std::optional, std::pair, std::shared_ptr, std::unique_ptr;
using std::size_t, std::span, std::ssize, std::string, std::string_view, std::vector;

using Int128 = __int128;  // holds the product of any two values

struct Interrupted {};  // is thrown when a limit cuts a run short

double real(auto number) { return static_cast<double>(number); }

// 0, 1, ..., count - 1.
inline vector<int> numbersBelow(size_t count) {
  vector<int> numbers(count);
  std::iota(numbers.begin(), numbers.end(), 0);
  return numbers;
}

// All the items but the first.
auto tail(const auto& items) { return span(items).subspan(1); }

template <class T> vector<T> appended(vector<T> items, std::type_identity_t<T> last) {
  items.push_back(std::move(last));
  return items;
}

// The vector of f(item). As in the standard library, f may also name a member.
auto mapped(const auto& items, auto f) {
  vector<std::decay_t<decltype(std::invoke(f, *items.begin()))>> results;
  results.reserve(items.size());
  for (const auto& item : items) results.push_back(std::invoke(f, item));
  return results;
}

// Sorted, and each once.
auto distinct(const auto& items) {
  vector sorted(items.begin(), items.end());
  std::sort(sorted.begin(), sorted.end());
  sorted.erase(std::unique(sorted.begin(), sorted.end()), sorted.end());
  return sorted;
}

Value countDistinct(const auto& items) { return ssize(distinct(items)); }

template <class T> void appendText(string& text, const T& part) {
  if constexpr (std::is_arithmetic_v<T> && !std::is_same_v<T, char>) text += std::to_string(part);
  else text += part;
}

// Joins strings, characters and numbers.
string cat(const auto&... parts) {
  string text;
  (appendText(text, parts), ...);
  return text;
}

}  // namespace mini
