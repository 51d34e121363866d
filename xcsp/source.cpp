#include "xcsp/source.h"

#include <lzma.h>
#include <zlib.h>

#include <algorithm>
#include <cstring>
#include <filesystem>
#include <fstream>
#include <iostream>

#include "mini.h"

namespace mini {
namespace {

constexpr std::size_t kMaxBytes = 2'000'000'000, kMaxUnpackedBytes = 1'000'000'000;

// Calls produce(buffer, capacity) until it returns 0. Chunks avoid the doubled peak of a growing string.
template <class Produce>
std::string collect(Produce produce, std::size_t limit, const std::string& name) {
  std::vector<std::string> chunks;
  std::size_t total = 0;
  do {
    std::string& chunk = chunks.emplace_back(std::clamp<std::size_t>(total, 1 << 14, 1 << 22), '\0');
    chunk.resize(produce(chunk.data(), chunk.size()));
    total += chunk.size();
    if (total > limit) throw Error(name + ":1: the text passes the limit of " + std::to_string(limit) + " bytes");
  } while (!chunks.back().empty());
  std::string text;
  text.reserve(total);
  for (std::string& chunk : chunks) text += std::string(std::move(chunk));
  return text;
}

// Only one short pattern repeated without end packs this well, so it is refused long before it fills the memory.
void checkExpansion(std::size_t in, std::size_t out, std::size_t ratio, const std::string& name) {
  if (out < 100'000'000 || out / ratio < in) return;
  throw Error(name + ":1: the archive passes the limit of " + std::to_string(ratio) +
              " bytes unpacked for each byte, on its way to the limit of " + std::to_string(kMaxUnpackedBytes) +
              " bytes; if it is genuine, unpack it first");
}

[[noreturn]] void failArchive(const std::string& name) {
  throw Error(name + ":1: the compressed archive is truncated or corrupt");
}

std::string gunzip(std::string& bytes, const std::string& name) {
  z_stream stream{};
  if (inflateInit2(&stream, MAX_WBITS + 16) != Z_OK) throw std::bad_alloc();
  const std::unique_ptr<z_stream, int (*)(z_stream*)> guard(&stream, inflateEnd);
  stream.next_in = reinterpret_cast<Bytef*>(bytes.data());
  stream.avail_in = bytes.size();
  int status = Z_OK;
  std::size_t produced = 0;
  const auto produce = [&](char* buffer, std::size_t capacity) {
    stream.next_out = reinterpret_cast<Bytef*>(buffer);
    stream.avail_out = capacity;
    while (stream.avail_out > 0 && (status != Z_STREAM_END || stream.avail_in > 0)) {
      if (status == Z_STREAM_END) inflateReset(&stream);  // another member follows
      status = inflate(&stream, Z_NO_FLUSH);
      if (status != Z_OK && status != Z_STREAM_END) failArchive(name);
    }
    checkExpansion(bytes.size() - stream.avail_in, produced += capacity - stream.avail_out, 500, name);
    return capacity - stream.avail_out;
  };
  return collect(produce, kMaxUnpackedBytes, name);
}

std::string unxz(const std::string& bytes, const std::string& name) {
  lzma_stream stream{};
  if (lzma_auto_decoder(&stream, std::uint64_t{1} << 30, LZMA_CONCATENATED) != LZMA_OK) throw std::bad_alloc();
  const std::unique_ptr<lzma_stream, void (*)(lzma_stream*)> guard(&stream, lzma_end);
  stream.next_in = reinterpret_cast<const std::uint8_t*>(bytes.data());
  stream.avail_in = bytes.size();
  lzma_ret status = LZMA_OK;
  const auto produce = [&](char* buffer, std::size_t capacity) {
    stream.next_out = reinterpret_cast<std::uint8_t*>(buffer);
    stream.avail_out = capacity;
    while (stream.avail_out > 0 && status == LZMA_OK) status = lzma_code(&stream, LZMA_FINISH);
    if (status == LZMA_MEM_ERROR) throw std::bad_alloc();
    if (status != LZMA_OK && status != LZMA_STREAM_END) failArchive(name);
    checkExpansion(stream.total_in, stream.total_out, 4000, name);
    return capacity - stream.avail_out;
  };
  return collect(produce, kMaxUnpackedBytes, name);
}

void appendCharacter(std::string& text, char32_t c) {
  if (c == 0xA0 || c == 0x202F || c == 0x2007) c = ' ';  // the no-break spaces
  if (c == 0xFEFF) return;
  const int trailing = c < 0x80 ? 0 : c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;
  text += static_cast<char>(trailing == 0 ? c : (0xFF80 >> trailing) | (c >> (6 * trailing)));
  for (int i = trailing - 1; i >= 0; --i) text += static_cast<char>(0x80 | ((c >> (6 * i)) & 0x3F));
}

// Reads one UTF-8 character or, where the bytes are not UTF-8, one of Latin-1.
char32_t nextUtf8(std::string_view bytes, std::size_t& at) {
  const auto lead = static_cast<unsigned char>(bytes[at++]);
  const int trailing = std::countl_one(lead) - 1;
  if (trailing < 1 || trailing > 3 || at + trailing > bytes.size()) return lead;
  char32_t c = lead & (0x3F >> trailing);
  for (const char byte : bytes.substr(at, trailing)) {
    if ((byte & 0xC0) != 0x80) return lead;
    c = c << 6 | (byte & 0x3F);
  }
  at += trailing;
  return c;
}

char32_t nextUtf16(std::string_view bytes, std::size_t& at, int highByte) {
  char32_t c = 0;
  for (const int byte : {highByte, 1 - highByte}) c = c << 8 | (at + byte < bytes.size() ? bytes[at + byte] & 0xFF : 0);
  at += 2;
  return c >> 10 == 0xD800 >> 10
             ? 0x10000 + ((c & 0x3FF) << 10) + (nextUtf16(bytes.substr(0, at + 2), at, highByte) & 0x3FF)
             : c;
}

bool isControl(char32_t c) { return c < ' ' && (c < '\t' || c > '\r'); }

}  // namespace

std::string displayName(const std::string& path) { return path == "-" ? "<stdin>" : path; }

std::string readBytes(const std::string& path) {
  std::ifstream file;
  if (path != "-") file.open(path, std::ios::binary);
  std::istream& in = path == "-" ? std::cin : file;
  std::error_code notRegular;
  if (const auto size = std::filesystem::file_size(path, notRegular); !notRegular && size > kMaxBytes) {
    throw Error(path + ":1: the file passes the limit of " + std::to_string(kMaxBytes) + " bytes");
  }
  const auto produce = [&](char* buffer, std::size_t capacity) {
    in.read(buffer, static_cast<std::streamsize>(capacity));
    if (in.fail() && !in.eof())
      throw Error(displayName(path) + ": cannot read the file: " + std::generic_category().message(errno));
    return in.gcount();
  };
  return collect(produce, kMaxBytes, displayName(path));
}

std::string decompress(std::string bytes, const std::string& name) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\x1F\x8B")) return gunzip(bytes, name);
  if (bytes.starts_with("\xFD\x37zXZ") || bytes.starts_with("\x5D\0"sv)) return unxz(bytes, name);
  if (bytes.starts_with("PK\3\4") || bytes.starts_with("BZh"))
    throw Error(name + ":1: unpack this zip or bzip2 archive first; mini reads gzip, xz and lzma");
  return bytes;
}

std::string decode(std::string bytes, const std::string& name) {
  unsigned char unusual = 0;  // no early exit, so that the loop is vectorised
  for (const char c : bytes)
    unusual |= static_cast<unsigned char>(c < ' ' && static_cast<unsigned char>(c - '\t') > 4) | (c & 0x80);
  if (unusual == 0) return bytes;
  const bool bigEndian = bytes.starts_with("\xFE\xFF") || bytes[0] == 0;
  const bool utf16 = bigEndian || bytes.starts_with("\xFF\xFE") || bytes[1] == 0;
  std::string text;
  text.reserve(bytes.size());
  for (std::size_t at = 0; at < bytes.size();) {
    const char32_t c = utf16 ? nextUtf16(bytes, at, bigEndian ? 0 : 1) : nextUtf8(bytes, at);
    if (isControl(c))
      throw Error(name + ":" + std::to_string(std::ranges::count(text, '\n') + 1) +
                  ": this is binary data, not XML text");
    appendCharacter(text, c);
  }
  return text;
}

}  // namespace mini
