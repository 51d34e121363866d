#include <lzma.h>
#define ZLIB_CONST
#include <zlib.h>

#include <array>

#include "xcsp/source.h"

namespace mini {
namespace {

constexpr Value kMaxUnpackedBytes = 1'000'000'000;

// Only one short pattern, repeated without end, unpacks to so many times its size. It is refused
// before it fills the memory.
constexpr Value kMaxGzipRatio = 500;
constexpr Value kMaxLzmaRatio = 4000;
constexpr Value kRatioCountsFrom = 100'000'000;

enum class Format : std::uint8_t { Plain, Gzip, Xz, Lzma };
enum class Progress : std::uint8_t { More, End, Corrupt };

// An lzma file has no magic number. Its header ends in the unpacked size, as 8 bytes, which is
// either unknown (all ones) or far below 2^40; no text looks like that.
Format formatOf(string_view bytes) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\x1F\x8B")) return Format::Gzip;
  if (bytes.starts_with("\xFD\x37zXZ")) return Format::Xz;
  if (bytes.starts_with("\x5D\0"sv)) return Format::Lzma;
  const string_view highBytes = bytes.size() > 13 && bytes[0] != '<' ? bytes.substr(10, 3) : "";
  return highBytes == "\xFF\xFF\xFF" || highBytes == "\0\0\0"sv ? Format::Lzma : Format::Plain;
}

// An archive is one or more members, each perhaps padded with zeros, as tapes and disks do.
class Unpacker {
 public:
  Unpacker(string_view bytes, string_view name)
      : where_{name}, packedSize_(ssize(bytes)), rest_(bytes), text_(name, kMaxUnpackedBytes) {}

  string unpack(Format format) {
    while (!rest_.empty()) {
      if (format == Format::Gzip) gzipMember();
      else lzmaMember(format);
      rest_.remove_prefix(std::min(rest_.find_first_not_of('\0'), rest_.size()));
    }
    return text_.take();
  }

 private:
  void gzipMember() {
    z_stream stream = {};
    constexpr int kGzipHeader = 16;
    if (inflateInit2(&stream, MAX_WBITS + kGzipHeader) != Z_OK) throw std::bad_alloc();
    const unique_ptr<z_stream, int (*)(z_stream*)> guard(&stream, inflateEnd);
    drain(stream, kMaxGzipRatio, [&] {
      const int status = inflate(&stream, Z_NO_FLUSH);
      if (status == Z_MEM_ERROR) throw std::bad_alloc();
      if (status == Z_STREAM_END) return Progress::End;
      return status == Z_OK ? Progress::More : Progress::Corrupt;
    });
  }

  void lzmaMember(Format format) {
    lzma_stream stream = {};
    const unique_ptr<lzma_stream, void (*)(lzma_stream*)> guard(&stream, lzma_end);
    const lzma_ret started = format == Format::Xz ? lzma_stream_decoder(&stream, UINT64_MAX, 0)
                                                  : lzma_alone_decoder(&stream, UINT64_MAX);
    if (started != LZMA_OK) throw std::bad_alloc();
    drain(stream, kMaxLzmaRatio, [&] {
      const lzma_ret status = lzma_code(&stream, LZMA_FINISH);
      if (status == LZMA_MEM_ERROR) throw std::bad_alloc();
      if (status == LZMA_STREAM_END) return Progress::End;
      return status == LZMA_OK ? Progress::More : Progress::Corrupt;
    });
  }

  // The streams of zlib and liblzma have the same fields.
  void drain(auto& stream, Value maxRatio, auto step) {
    stream.next_in = reinterpret_cast<const std::uint8_t*>(rest_.data());
    stream.avail_in = narrow<unsigned>(rest_.size());
    for (Progress progress = Progress::More; progress != Progress::End;) {
      stream.next_out = reinterpret_cast<std::uint8_t*>(buffer_.data());
      stream.avail_out = narrow<unsigned>(buffer_.size());
      progress = step();
      if (progress == Progress::Corrupt)
        where_.fail("the compressed archive is truncated or corrupt");
      text_.append({buffer_.data(), buffer_.size() - stream.avail_out});
      if (text_.size() <= kRatioCountsFrom) continue;
      const Value ratio = text_.size() / (packedSize_ - static_cast<Value>(stream.avail_in));
      where_.limit("the ratio of the decompressed size to the file's", ratio, maxRatio);
    }
    rest_.remove_prefix(rest_.size() - stream.avail_in);
  }

  Location where_;
  Value packedSize_;
  string_view rest_;
  TextCollector text_;
  std::array<char, 1 << 16> buffer_;
};

}  // namespace

string decompress(string bytes, string_view name) {
  const Format format = formatOf(bytes);
  if (format == Format::Plain) return bytes;
  return Unpacker(bytes, name).unpack(format);
}

}  // namespace mini
