// Standard output and error, and the way out of the process.
#pragma once

#include <climits>
#include <mutex>

#include "model/util.h"

namespace mini {

enum ExitStatus : std::uint8_t { kAnswered, kInvalid, kBadInput, kUnsupported, kInternalError };

// Writes to a descriptor, from any thread, and allocates nothing. Once `hurried` is set it waits
// only a second for a reader that has stalled. After any failure it drops the rest.
class Output : public std::streambuf {
 public:
  Output(int descriptor, const std::atomic<bool>& hurried)
      : descriptor_(descriptor), hurried_(hurried) {}

  // Each writes at once and in one piece, after whatever a stream has left here. False on failure.
  bool print(const auto&... parts) {
    return write([&](std::ostream& out) { ((out << parts), ...); });
  }
  bool write(auto writer) {
    const std::lock_guard lock(mutex_);
    writer(stream_);
    flush();
    return !failed_;
  }

 private:
  std::streamsize xsputn(const char* text, std::streamsize length) override;
  int overflow(int character) override;
  void flush();

  int descriptor_;
  const std::atomic<bool>& hurried_;
  std::recursive_mutex mutex_;
  std::ostream stream_{this};
  std::array<char, PIPE_BUF> buffer_ = {};  // a pipe that polls as writable takes so many bytes
  size_t used_ = 0;
  bool failed_ = false;
};

// These do not unwind, because freeing a large model takes longer than a signal allows.
[[noreturn]] void leave(ExitStatus status, string_view message = "");
[[noreturn]] void printAndLeave(Output& out, string_view text, ExitStatus status);

void plugClosedDescriptors();

}  // namespace mini
