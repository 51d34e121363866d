// From the bytes of a file, as people save them, to plain UTF-8 text. Errors go through an Instance for its file name.
#pragma once

#include <lzma.h>
#include <zlib.h>

#include <filesystem>
#include <fstream>

#include "model/instance.h"

namespace mini::source {

constexpr Value kMaxBytes = 2'000'000'000, kMaxUnpackedBytes = 1'000'000'000;

// Calls produce(buffer, capacity, bytes so far) until it returns 0. Chunks avoid the doubled peak of a growing string.
string collect(const Instance& file, Value limit, auto produce) {
  vector<string> chunks;
  Value total = 0;
  do {
    string& chunk = chunks.emplace_back(std::clamp<Value>(total, 1 << 14, 1 << 22), '\0');
    chunk.resize(produce(reinterpret_cast<std::uint8_t*>(chunk.data()), chunk.size(), total));
    file.limit(1, "the size of the text, in bytes,", total += ssize(chunk), limit);
  } while (!chunks.back().empty());
  string text;
  text.reserve(total);
  for (string& chunk : chunks) text += string(std::move(chunk));
  return text;
}

inline string read(const string& path, const Instance& file) {
  std::ifstream in(path == "-" ? "/dev/stdin" : path, std::ios::binary);
  std::error_code error;
  if (const auto n = std::filesystem::file_size(path, error); !error) file.limit(1, "the file's size", n, kMaxBytes);
  return collect(file, kMaxBytes, [&](std::uint8_t* buffer, size_t capacity, Value /*total*/) {
    in.read(reinterpret_cast<char*>(buffer), static_cast<std::streamsize>(capacity));
    if (!in && !in.eof()) throw Error(cat(file.file, ": cannot read it: ", std::system_category().message(errno)));
    return in.gcount();
  });
}

// zlib's and liblzma's streams have the same fields. step() advances one, and says whether it is sound and has ended.
// Only one short pattern, repeated without end, unpacks to `ratio` times its size, so it is refused before it fills
// the memory.
string unpack(string& bytes, const Instance& file, auto& stream, Value ratio, auto step) {
  stream.next_in = reinterpret_cast<std::uint8_t*>(bytes.data());
  stream.avail_in = bytes.size();
  bool sound = true, ended = false;
  return collect(file, kMaxUnpackedBytes, [&](std::uint8_t* buffer, size_t capacity, Value total) {
    std::tie(stream.next_out, stream.avail_out) = pair(buffer, capacity);
    while (stream.avail_out > 0 && sound && !ended) std::tie(sound, ended) = step();
    if (!sound) file.fail(1, "the compressed archive is truncated or corrupt");
    const size_t consumed = bytes.size() - stream.avail_in;
    if (total > 100'000'000) file.limit(1, "the ratio of the decompressed size to the file's", total / consumed, ratio);
    return capacity - stream.avail_out;
  });
}

// Unpacks gzip, xz and lzma, told apart by content. Other bytes come back as they are.
inline string decompress(string bytes, const Instance& file) {
  if (bytes.starts_with("\x1F\x8B")) {
    z_stream stream{};
    const std::unique_ptr<z_stream, int (*)(z_stream*)> guard(&stream, inflateEnd);
    inflateInit2(&stream, MAX_WBITS + 16);
    return unpack(bytes, file, stream, 500, [&] {
      const int status = inflate(&stream, Z_NO_FLUSH);
      if (status == Z_STREAM_END) inflateReset(&stream);  // another member may follow
      return pair(status == Z_OK || status == Z_STREAM_END, status == Z_STREAM_END && stream.avail_in == 0);
    });
  }
  if (!bytes.starts_with("\xFD\x37zXZ") && !bytes.starts_with(string_view("\x5D\0", 2))) return bytes;
  lzma_stream stream{};
  const std::unique_ptr<lzma_stream, void (*)(lzma_stream*)> guard(&stream, lzma_end);
  if (lzma_auto_decoder(&stream, 1 << 30, LZMA_CONCATENATED) != LZMA_OK) throw std::bad_alloc();
  return unpack(bytes, file, stream, 4000, [&] {
    const lzma_ret status = lzma_code(&stream, LZMA_FINISH);
    return pair(status == LZMA_OK || status == LZMA_STREAM_END, status == LZMA_STREAM_END);
  });
}

// Takes one UTF-8 character or, where the bytes are not UTF-8, one of Latin-1.
inline char32_t nextUtf8(const string& bytes, size_t& at) {
  const auto lead = static_cast<unsigned char>(bytes[at++]);
  const int trailing = std::countl_one(lead) - 1;
  if (trailing < 1 || trailing > 3) return lead;
  char32_t c = lead & (0x3F >> trailing);
  for (int i = 0; i < trailing; c = c << 6 | (bytes[at + i++] & 0x3F))
    if ((bytes[at + i] & 0xC0) != 0x80) return lead;
  at += trailing;
  return c;
}

inline char32_t nextUtf16(const string& bytes, size_t& at, int highByte) {
  const auto byte = [&](size_t i) { return i < bytes.size() ? bytes[i] & 0xFF : 0; };
  const auto unit = [&](size_t i) { return byte(i + highByte) << 8 | byte(i + 1 - highByte); };
  const char32_t c = unit(exchange(at, at + 2));
  return c >> 10 == 0xD800 >> 10 ? 0x10000 + ((c & 0x3FF) << 10) + (unit(exchange(at, at + 2)) & 0x3FF) : c;
}

// Decompresses, converts UTF-16 and Latin-1, drops a byte-order mark and turns no-break spaces into plain ones.
inline string decode(string bytes, const Instance& file) {
  bytes = decompress(std::move(bytes), file);
  const auto isControl = [](auto c) { return c < ' ' && (c < '\t' || c > '\r'); };
  if (ranges::count_if(bytes, [&](signed char c) { return isControl(c); }) == 0) return bytes;  // plain ASCII
  const bool bigEndian = bytes.starts_with("\xFE\xFF") || bytes[0] == 0;
  const bool utf16 = bigEndian || bytes.starts_with("\xFF\xFE") || bytes[1] == 0;
  string text;
  for (size_t at = 0; at < bytes.size();) {
    char32_t c = utf16 ? nextUtf16(bytes, at, bigEndian ? 0 : 1) : nextUtf8(bytes, at);
    if (isControl(c)) file.fail(ranges::count(text, '\n') + 1, "this is binary data, not XML text");
    if (c == 0xA0 || c == 0x202F || c == 0x2007) c = ' ';
    const int trailing = c < 0x80 ? 0 : c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;
    if (c != 0xFEFF) text += static_cast<char>(trailing == 0 ? c : (0xFF80 >> trailing) | (c >> (6 * trailing)));
    for (int i = trailing - 1; i >= 0 && c != 0xFEFF; --i) text += static_cast<char>(0x80 | ((c >> (6 * i)) & 0x3F));
  }
  return text;
}

}  // namespace mini::source
