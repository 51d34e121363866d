#include <bit>

#include "xcsp/source.h"

namespace mini {
namespace {

constexpr char32_t kByteOrderMark = 0xFEFF;

bool isControl(char32_t c) { return c < ' ' && (c < '\t' || c > '\r'); }
bool isNoBreakSpace(char32_t c) { return c == 0xA0 || c == 0x202F || c == 0x2007; }

// It has no early exit, so that the compiler can test many bytes at once.
bool isPlainAscii(string_view bytes) {
  constexpr size_t kBlock = 64;
  unsigned char odd = 0;
  const auto note = [&](unsigned char c) {
    const auto pastTab = static_cast<unsigned char>(c - '\t');
    odd |= static_cast<unsigned char>(int{static_cast<signed char>(c) < ' '} & int{pastTab > 4});
  };
  for (; bytes.size() >= kBlock; bytes.remove_prefix(kBlock))
    for (size_t i = 0; i < kBlock; ++i) note(bytes[i]);
  for (const char c : bytes) note(c);
  return odd == 0;
}

// Takes one UTF-8 character or, where the bytes are not UTF-8, one of Latin-1.
char32_t takeUtf8(string_view& bytes) {
  const auto lead = static_cast<unsigned char>(bytes[0]);
  bytes.remove_prefix(1);
  const int trailing = std::countl_one(lead) - 1;
  if (trailing < 1 || trailing > 3 || trailing > ssize(bytes)) return lead;
  char32_t c = lead & (0x3F >> trailing);
  for (const char byte : bytes.substr(0, trailing)) {
    if ((byte & 0xC0) != 0x80) return lead;
    c = c << 6 | (byte & 0x3F);
  }
  bytes.remove_prefix(trailing);
  return c;
}

char32_t takeUnit(string_view& bytes, bool bigEndian) {
  const char32_t first = bytes.empty() ? 0 : bytes[0] & 0xFF;
  const char32_t second = bytes.size() < 2 ? 0 : bytes[1] & 0xFF;
  bytes.remove_prefix(std::min<size_t>(bytes.size(), 2));
  return bigEndian ? first << 8 | second : second << 8 | first;
}

char32_t takeUtf16(string_view& bytes, bool bigEndian) {
  const char32_t unit = takeUnit(bytes, bigEndian);
  const bool startsPair = unit >= 0xD800 && unit < 0xDC00;
  if (!startsPair) return unit;
  return 0x10000 + ((unit & 0x3FF) << 10) + (takeUnit(bytes, bigEndian) & 0x3FF);
}

void appendUtf8(string& text, char32_t c) {
  int trailing = 0;
  for (const char32_t firstLonger : {0x80, 0x800, 0x10000})
    if (c >= firstLonger) ++trailing;
  const char32_t leadMark = trailing == 0 ? 0 : 0xFF80 >> trailing;
  text += static_cast<char>(leadMark | c >> (6 * trailing));
  for (int i = trailing - 1; i >= 0; --i) text += static_cast<char>(0x80 | (c >> (6 * i) & 0x3F));
}

}  // namespace

string toUtf8(string bytes, string_view name, char32_t tolerated) {
  if (isPlainAscii(bytes)) return bytes;
  const bool bigEndian = bytes.starts_with("\xFE\xFF") || bytes[0] == 0;
  const bool utf16 = bigEndian || bytes.starts_with("\xFF\xFE") || bytes[1] == 0;
  string text;
  for (string_view rest = bytes; !rest.empty();) {
    const char32_t c = utf16 ? takeUtf16(rest, bigEndian) : takeUtf8(rest);
    if (isControl(c) && c != tolerated)
      Location{name, ranges::count(text, '\n') + 1}.fail("this is binary data, not XML text");
    if (c != kByteOrderMark) appendUtf8(text, isNoBreakSpace(c) ? ' ' : c);
  }
  return text;
}

}  // namespace mini
