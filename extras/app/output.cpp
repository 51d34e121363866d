#include "extras/app/output.h"

#include <fcntl.h>
#include <poll.h>
#include <unistd.h>

#include <cstdio>

namespace mini {

constexpr int kPollMilliseconds = 100;
constexpr int kPatience = 10;  // polls

std::streamsize Output::xsputn(const char* text, std::streamsize length) {
  const std::lock_guard lock(mutex_);
  for (const char c : string_view(text, length)) {
    if (used_ == buffer_.size()) flush();
    buffer_[used_] = c;
    ++used_;
  }
  return length;
}

int Output::overflow(int character) {
  const char c = traits_type::to_char_type(character);
  xsputn(&c, 1);
  return character;
}

void Output::flush() {
  int stalls = 0;
  for (string_view rest(buffer_.data(), used_); !rest.empty() && !failed_;) {
    pollfd writable = {descriptor_, POLLOUT, 0};
    if (poll(&writable, 1, kPollMilliseconds) <= 0) {
      if (hurried_) ++stalls;
      failed_ = stalls >= kPatience;
      continue;
    }
    const ssize_t count = ::write(descriptor_, rest.data(), rest.size());
    if (count >= 0) rest.remove_prefix(count);
    else failed_ = errno != EINTR && errno != EAGAIN;
    stalls = 0;
  }
  used_ = 0;
}

void leave(ExitStatus status, string_view message) {
  const std::atomic<bool> hurried = true;
  if (!message.empty()) Output(STDERR_FILENO, hurried).print(message, "\n");
  std::fflush(stdout);  // only a custom part writes there
  std::_Exit(status);
}

void printAndLeave(Output& out, string_view text, ExitStatus status) {
  if (!out.print(text)) leave(kBadInput, "mini: cannot write to standard output");
  leave(status);
}

// Otherwise the next file to be opened would get the number, and with it the answer.
void plugClosedDescriptors() {
  for (const int descriptor : {STDIN_FILENO, STDOUT_FILENO, STDERR_FILENO})
    if (fcntl(descriptor, F_GETFD) < 0) open("/dev/null", O_RDONLY);
}

}  // namespace mini
