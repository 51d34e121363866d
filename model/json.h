#pragma once

#include "model/util.h"

namespace mini {

// A JSON string that is safe inside a <script> element.
inline string jsonString(string_view text) {
  constexpr string_view kHex = "0123456789abcdef";
  string out = "\"";
  for (const char c : text) {
    const bool special = (c >= 0 && c < ' ') || c == '"' || c == '<' || c == '\\';
    if (special) out += cat("\\u00", kHex[c / kHex.size()], kHex[c % kHex.size()]);
    else out += c;
  }
  return out + '"';
}

}  // namespace mini
