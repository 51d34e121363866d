#include "cli/output.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <climits>
#include <cstdio>

namespace mini::cli {

constexpr int kPollMilliseconds = 100;
constexpr int kPatience = 10;  // polls

bool Output::print(string_view text) {
  const std::lock_guard lock(mutex_);
  buffer_ += text;
  flush();
  return !failed_;
}

std::streamsize Output::xsputn(const char* text, std::streamsize length) {
  const std::lock_guard lock(mutex_);
  buffer_.append(text, length);
  if (buffer_.size() >= PIPE_BUF) flush();
  return length;
}

// A pipe that polls as writable takes PIPE_BUF bytes without blocking.
void Output::flush() {
  int stalls = 0;
  for (string_view rest = buffer_; !rest.empty() && !failed_;) {
    pollfd writable = {descriptor_, POLLOUT, 0};
    if (poll(&writable, 1, kPollMilliseconds) <= 0) {
      if (hurried_) ++stalls;
      failed_ = stalls >= kPatience;
      continue;
    }
    const ssize_t count = write(descriptor_, rest.data(), std::min<size_t>(rest.size(), PIPE_BUF));
    if (count >= 0) rest.remove_prefix(count);
    else failed_ = errno != EINTR && errno != EAGAIN;
    stalls = 0;
  }
  buffer_.clear();
}

void leave(ExitStatus status, const string& message) {
  const std::atomic<bool> hurried = true;
  if (!message.empty()) Output(STDERR_FILENO, hurried).print(message + "\n");
  std::fflush(stdout);  // only a custom part writes there
  std::_Exit(status);
}

void printAndLeave(Output& out, const string& text, ExitStatus status) {
  if (!out.print(text)) leave(kBadInput, "mini: cannot write to standard output");
  leave(status);
}

// Otherwise the next file to be opened would get the number, and with it the answer.
void plugClosedDescriptors() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    if (fcntl(descriptor, F_GETFD) < 0) open("/dev/null", O_RDONLY);
}

}  // namespace mini::cli
