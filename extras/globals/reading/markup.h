// The parts of XML that no XCSP3 file needs, but that some editors write.
#pragma once

#include "xcsp/scanner.h"

namespace mini {

constexpr size_t kNowhere = string_view::npos;

inline size_t past(string_view text, string_view closer, size_t from) {
  const size_t at = text.find(closer, from);
  return at == kNowhere ? kNowhere : at + closer.size();
}

// A doctype's declarations nest, and its comments and quoted strings may hold any character.
inline size_t doctypeLength(string_view text) {
  int depth = 0;
  for (size_t at = 0; at < text.size();) {
    const string_view rest = text.substr(at);
    if (rest.starts_with("<!--")) {
      at = past(text, "-->", at + 4);
    } else if (rest.starts_with("<?")) {
      at = past(text, "?>", at + 2);
    } else if (rest[0] == '"' || rest[0] == '\'') {
      at = past(text, rest.substr(0, 1), at + 1);
    } else {
      ++at;
      if (rest[0] == '<') ++depth;
      if (rest[0] == '>') --depth;
      if (depth == 0) return at;
    }
  }
  return kNowhere;
}

// Leaves the text within CDATA, and of a doctype its line ends. No entity is ever defined or
// loaded.
inline string withoutDoctypeAndCdata(string text, string_view name) {
  constexpr string_view kOpener = "<![CDATA[";
  constexpr string_view kCloser = "]]>";
  string plain;
  size_t copied = 0;
  for (size_t at = text.find('!'); at != kNowhere; at = text.find('!', at)) {
    const string_view rest = string_view(text).substr(std::max<size_t>(at, 1) - 1);
    if (!rest.starts_with("<!") || rest.starts_with("<!--")) {
      at = rest.starts_with("<!--") ? past(text, "-->", at + 3) : at + 1;
      continue;
    }
    const bool isData = rest.starts_with(kOpener);
    const size_t length = isData ? past(rest, kCloser, kOpener.size()) : doctypeLength(rest);
    plain += string_view(text).substr(copied, at - 1 - copied);
    if (length == kNowhere)
      Location{name, countLineEnds(plain) + 1}.fail("malformed XML: ", quote(rest),
                                                    " is not closed");
    string remains(countLineEnds(rest.substr(0, length)), '\n');
    if (isData) remains = rest.substr(kOpener.size(), length - kOpener.size() - kCloser.size());
    ranges::replace_if(
        remains, [](char c) { return c == '<' || c == '&'; }, '?');
    plain += remains;
    copied = at - 1 + length;
    at = copied;
  }
  return copied == 0 ? std::move(text) : plain.append(text, copied);
}

}  // namespace mini
