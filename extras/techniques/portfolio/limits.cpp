#include "extras/techniques/portfolio/limits.h"

#include <fcntl.h>
#include <sys/resource.h>
#include <unistd.h>

namespace mini {
namespace {

constexpr double kSecondsBetweenWeighings = 0.01;

// The search goes on touching memory until it is weighed, and then while another thread prints the
// answer. On a busy machine that takes many milliseconds, so a part of the limit is kept free.
constexpr double kPartKeptFree = 0.1;
constexpr double kMinKeptFree = 2 * kMebibyte;
constexpr double kMaxKeptFree = 256 * kMebibyte;

// In bytes. They are all 0 on a system without /proc.
struct Usage {
  double mapped = 0;
  double resident = 0;
  double data = 0;
};

// It allocates nothing.
Usage usage() {
  std::array<char, 200> text = {};
  const int file = open("/proc/self/statm", O_RDONLY);
  const bool isRead = read(file, text.data(), text.size() - 1) > 0;
  close(file);
  if (!isRead) return {};
  std::array<double, 6> pages = {};
  char* next = text.data();
  for (double& field : pages) field = std::strtod(next, &next);
  const double page = real(sysconf(_SC_PAGESIZE));
  return {.mapped = pages[0] * page, .resident = pages[1] * page, .data = pages[5] * page};
}

double systemLimit(decltype(RLIMIT_AS) resource) {
  rlimit limit = {};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return HUGE_VAL;
  return real(limit.rlim_cur);
}

double ownLimit(const Options& options) {
  const double limit = options.memoryLimit.value_or(HUGE_VAL) * kMebibyte;
  return limit - std::clamp(kPartKeptFree * limit, kMinKeptFree, kMaxKeptFree);
}

}  // namespace

void Limits::check() {
  const double now = seconds();
  if (isStopped() || (options_.timeLimit && now >= *options_.timeLimit)) throw Interrupted();
  if (!options_.memoryLimit || now < nextWeighing_) return;
  nextWeighing_ = now + kSecondsBetweenWeighings;
  if (isAtMemoryLimit(options_)) throw std::bad_alloc();
}

double bytesLeft(const Options& options) {
  const Usage most = {systemLimit(RLIMIT_AS), ownLimit(options), systemLimit(RLIMIT_DATA)};
  if (std::isinf(std::min({most.mapped, most.resident, most.data}))) return HUGE_VAL;
  const Usage used = usage();
  return std::min(
      {most.mapped - used.mapped, most.resident - used.resident, most.data - used.data});
}

bool isAtMemoryLimit(const Options& options) {
  return options.memoryLimit && usage().resident > ownLimit(options);
}

}  // namespace mini
