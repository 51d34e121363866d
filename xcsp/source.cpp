#include "xcsp/source.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <system_error>

namespace mini {
namespace {

constexpr Value kMaxBytes = 2'000'000'000;
constexpr size_t kChunkBytes = 1 << 22;
constexpr size_t kBufferBytes = 1 << 16;

// An open file, or standard input from wherever it stands.
class Input {
 public:
  Input(const string& path, string_view name)
      : name_(name), descriptor_(path == "-" ? dup(STDIN_FILENO) : open(path.c_str(), O_RDONLY)) {
    if (descriptor_ < 0) fail();
  }
  Input(const Input&) = delete;
  Input& operator=(const Input&) = delete;
  ~Input() { close(descriptor_); }

  // Zero for what is not a regular file.
  Value size() const {
    struct stat status = {};
    return fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode) ? status.st_size : 0;
  }

  // Empty at the end.
  string_view next() {
    while (true) {
      const ssize_t count = read(descriptor_, buffer_.data(), buffer_.size());
      if (count >= 0) return {buffer_.data(), static_cast<size_t>(count)};
      if (errno != EINTR && errno != EAGAIN) fail();
      pollfd readable = {descriptor_, POLLIN, 0};
      poll(&readable, 1, -1);
    }
  }

 private:
  [[noreturn]] void fail() const {
    throw Error(cat(name_, ": cannot read it: ", std::system_category().message(errno)));
  }

  string_view name_;
  int descriptor_;
  std::array<char, kBufferBytes> buffer_;
};

}  // namespace

void TextCollector::append(string_view part) {
  size_ += ssize(part);
  where_.limit("the size of the text, in bytes,", size_, limit_);
  if (chunks_.back().size() + part.size() > kChunkBytes)
    chunks_.emplace_back().reserve(kChunkBytes);
  chunks_.back() += part;
}

string TextCollector::take() {
  string text;
  text.reserve(size_ + kBufferBytes);  // with room for the parser's end mark
  for (string& chunk : chunks_) {
    text += chunk;
    string().swap(chunk);
  }
  return text;
}

string readBytes(const string& path, string_view name) {
  Input input(path, name);
  Location{name}.limit("the file's size", input.size(), kMaxBytes);
  TextCollector text(name, kMaxBytes);
  for (string_view part = input.next(); !part.empty(); part = input.next()) text.append(part);
  return text.take();
}

}  // namespace mini
