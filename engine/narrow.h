// Values have 64 bits, and numbers of variables, cells of tables and the like have fewer. This is
// the only way from the one to the other: the compiler refuses an implicit narrowing, and
// tools/layout.py a cast.
#pragma once

#include <concepts>
#include <stdexcept>
#include <utility>

namespace mini {

[[noreturn, gnu::cold]] inline void refuseToNarrow() {
  throw std::logic_error("a number is too large for its place");
}

template <std::integral Narrow = int> constexpr Narrow narrow(std::integral auto number) {
  if (!std::in_range<Narrow>(number)) refuseToNarrow();
  return static_cast<Narrow>(number);
}

}  // namespace mini
