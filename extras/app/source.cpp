#include "extras/app/source.h"

#include <archive.h>
#include <endian.h>
#include <fcntl.h>
#include <unistd.h>
#include <utf8cpp/utf8.h>
#include <zlib.h>

#include <cstring>

namespace mini {
namespace {

constexpr Value kMaxBytes = 2'000'000'000;
constexpr Value kMaxUnpackedBytes = 1'000'000'000;
constexpr size_t kChunkBytes = 1 << 22;
constexpr size_t kBlockBytes = 1 << 16;

// Only one short pattern, repeated without end, unpacks to so many times its size. It is refused
// before it fills the memory.
constexpr Value kMaxGzipRatio = 500;
constexpr Value kMaxLzmaRatio = 4000;
constexpr Value kRatioCountsFrom = 100'000'000;

constexpr const char* kCorrupt = "the compressed archive is truncated or corrupt";

using Archive = unique_ptr<archive, int (*)(archive*)>;

Archive archiveWith(std::initializer_list<int (*)(archive*)> filters) {
  Archive file(archive_read_new(), archive_read_free);
  if (!file) throw std::bad_alloc();
  archive_read_support_format_raw(file.get());
  archive_read_support_format_empty(file.get());
  for (const auto support : filters) support(file.get());
  return file;
}

[[noreturn]] void refuse(archive* file, const Location& where) {
  const int error = archive_errno(file);
  if (error == ENOMEM) throw std::bad_alloc();
  if (error <= 0 || error == EILSEQ) where.fail(kCorrupt);
  throw Error(cat(where.file, ": cannot read it: ", std::system_category().message(error)));
}

void checkSize(archive* file, Value size, const Location& where) {
  const int filter = archive_filter_code(file, 0);
  where.limit("the size of the text, in bytes,", size,
              filter == ARCHIVE_FILTER_NONE ? kMaxBytes : kMaxUnpackedBytes);
  if (size <= kRatioCountsFrom) return;
  where.limit("the ratio of the decompressed size to the file's",
              size / archive_filter_bytes(file, -1),
              filter == ARCHIVE_FILTER_GZIP ? kMaxGzipRatio : kMaxLzmaRatio);
}

// The chunks spare it the doubled peak of a growing string.
string contentOf(archive* file, const Location& where) {
  archive_entry* entry = nullptr;
  const int status = archive_read_next_header(file, &entry);
  if (status == ARCHIVE_EOF) return "";
  if (status != ARCHIVE_OK) refuse(file, where);
  vector<string> chunks;
  Value size = 0;
  for (Value count = 1; count > 0; size += count) {
    string& chunk = chunks.emplace_back(std::clamp<size_t>(size, kBlockBytes, kChunkBytes), '\0');
    count = archive_read_data(file, chunk.data(), chunk.size());
    if (count < 0) refuse(file, where);
    chunk.resize(count);
    checkSize(file, size + count, where);
  }
  string text;
  text.reserve(size + kBlockBytes);  // with room for the parser's end mark
  for (string& chunk : chunks) text += std::exchange(chunk, {});
  return text;
}

// Each member of a gzip file ends with the checksum and the length of its text.
bool hasChecksumOf(string_view gzip, string_view text) {
  for (size_t end = gzip.size(); end >= sizeof(uint64_t) && !text.empty(); --end) {
    std::array<std::uint32_t, 2> trailer = {};
    std::memcpy(trailer.data(), &gzip[end - sizeof(trailer)], sizeof(trailer));
    const size_t length = le32toh(trailer[1]);
    const bool endsMember = length == text.size() || end == gzip.size() ||
                            gzip.substr(end).starts_with("\x1F\x8B\x08");
    if (!endsMember || length > text.size()) continue;
    const auto* member = reinterpret_cast<const Bytef*>(text.data() + text.size() - length);
    if (crc32_z(0, member, length) == le32toh(trailer[0])) text.remove_suffix(length);
  }
  return text.empty();
}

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

std::u32string charactersOf(string_view bytes) {
  const bool isBigEndian = bytes.starts_with("\xFE\xFF") || bytes[0] == 0;
  const span octets(reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
  if (!isBigEndian && !bytes.starts_with("\xFF\xFE") && (bytes.size() < 2 || bytes[1] != 0))
    return utf8::is_valid(bytes) ? utf8::utf8to32(bytes)
                                 : std::u32string(octets.begin(), octets.end());
  std::u16string units;
  for (size_t i = 0; i + 1 < octets.size(); i += 2)
    units += static_cast<char16_t>(octets[i + (isBigEndian ? 0 : 1)] << CHAR_BIT |
                                   octets[i + (isBigEndian ? 1 : 0)]);
  return utf8::utf8to32(utf8::utf16to8(units));
}

}  // namespace

// The file is read as it is first, since libarchive does not hold gzip to its checksum.
string readBytes(const string& path) {
  const string name = displayName(path);
  if (path == "-") fcntl(STDIN_FILENO, F_SETFL, fcntl(STDIN_FILENO, F_GETFL) & ~O_NONBLOCK);
  const Archive file = archiveWith({});
  if (archive_read_open_filename(file.get(), path == "-" ? nullptr : path.c_str(), kBlockBytes) !=
      ARCHIVE_OK)
    refuse(file.get(), {name});
  string bytes = contentOf(file.get(), {name});
  const bool isXz = bytes.starts_with("\3757zXZ");  // it ends with a letter, and then any padding
  if (isXz) bytes.resize(bytes.find_last_not_of('\0') + 1);
  const Archive packed = archiveWith({archive_read_support_filter_gzip,
                                      archive_read_support_filter_xz,
                                      archive_read_support_filter_lzma});
  if (archive_read_open_memory(packed.get(), bytes.data(), bytes.size()) != ARCHIVE_OK)
    refuse(packed.get(), {name});
  const int filter = archive_filter_code(packed.get(), 0);
  if (filter == ARCHIVE_FILTER_NONE) return bytes;
  string text = contentOf(packed.get(), {name});
  if (filter == ARCHIVE_FILTER_GZIP && !hasChecksumOf(bytes, text)) Location{name}.fail(kCorrupt);
  return text;
}

string toUtf8(string bytes, string_view name, char tolerated) try {
  if (isPlainAscii(bytes)) return bytes;
  string text;
  for (const char32_t c : charactersOf(bytes)) {
    const bool isControl = c < ' ' && (c < '\t' || c > '\r') && c != char32_t(tolerated);
    if (isControl)
      Location{name, ranges::count(text, '\n') + 1}.fail("this is binary data, not XML text");
    const bool isNoBreakSpace = c == U'\u00A0' || c == U'\u202F' || c == U'\u2007';
    if (c != U'\uFEFF') utf8::append(isNoBreakSpace ? U' ' : c, text);
  }
  return text;
} catch (const utf8::exception&) {
  Location{name}.fail("this is binary data, not XML text");
}

}  // namespace mini
