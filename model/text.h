#pragma once

#include <string>

namespace mini {

// Joins strings, characters and numbers.
template <class... Parts>
std::string cat(const Parts&... parts) {
  const auto text = []<class T>(const T& part) -> decltype(auto) {
    if constexpr (std::is_arithmetic_v<T> && !std::is_same_v<T, char>) return std::to_string(part);
    else return (part);
  };
  std::string all;
  return ((all += text(parts)), ...);
}

}  // namespace mini
