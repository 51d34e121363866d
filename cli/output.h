// Standard output and error, and the way out of the process.
#pragma once

#include <mutex>

#include "model/util.h"

namespace mini::cli {

enum ExitStatus : std::uint8_t { kAnswered, kInvalid, kBadInput, kUnsupported, kInternalError };

// Writes to a descriptor, from any thread. Once `hurried` is set it waits only a second for a
// reader that has stalled. After any failure it drops the rest.
class Output : public std::streambuf {
 public:
  Output(int descriptor, const std::atomic<bool>& hurried)
      : descriptor_(descriptor), hurried_(hurried) {}

  // Writes the text at once, after whatever a stream has left here. False on failure.
  bool print(string_view text);

 private:
  std::streamsize xsputn(const char* text, std::streamsize length) override;
  void flush();

  int descriptor_;
  const std::atomic<bool>& hurried_;
  std::mutex mutex_;
  string buffer_;
  bool failed_ = false;
};

// These do not unwind, because freeing a large model takes longer than a signal allows.
[[noreturn]] void leave(ExitStatus status, const string& message = "");
[[noreturn]] void printAndLeave(Output& out, const string& text, ExitStatus status);

void plugClosedDescriptors();

}  // namespace mini::cli
