#include "api/limits.h"

#include <sys/resource.h>
#include <unistd.h>

#include <fstream>

namespace mini {
namespace {

constexpr double kSecondsBetweenWeighings = 0.01;
constexpr double kUnreadCode = 3 * kMebibyte;  // it becomes resident without any allocation

// In bytes. They are all 0 on a system without /proc.
struct Usage {
  double mapped = 0;
  double resident = 0;
  double data = 0;
};

Usage usage() {
  std::array<double, 6> pages = {};
  std::ifstream file("/proc/self/statm");
  for (double& field : pages) file >> field;
  const double page = real(sysconf(_SC_PAGESIZE));
  return {.mapped = pages[0] * page, .resident = pages[1] * page, .data = pages[5] * page};
}

double systemLimit(decltype(RLIMIT_AS) resource) {
  rlimit limit = {};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return HUGE_VAL;
  return real(limit.rlim_cur);
}

double ownLimit(const Options& options) {
  return options.memoryLimit.value_or(HUGE_VAL) * kMebibyte;
}

}  // namespace

void Limits::check() {
  const double now = seconds();
  if (isStopped() || (options_.timeLimit && now >= *options_.timeLimit)) throw Interrupted();
  if (!options_.memoryLimit || now < nextWeighing_) return;
  nextWeighing_ = now + kSecondsBetweenWeighings;
  if (usage().resident > ownLimit(options_)) throw std::bad_alloc();
}

double bytesLeft(const Options& options) {
  const Usage most = {systemLimit(RLIMIT_AS), ownLimit(options), systemLimit(RLIMIT_DATA)};
  if (std::isinf(std::min({most.mapped, most.resident, most.data}))) return HUGE_VAL;
  const Usage used = usage();
  return std::min(
      {most.mapped - used.mapped, most.resident - used.resident, most.data - used.data});
}

void enforceMemoryLimit(const Options& options) {
  rlimit limit = {};
  if (!options.memoryLimit || getrlimit(RLIMIT_DATA, &limit) != 0) return;
  const double allowed = usage().data + std::max(bytesLeft(options) - kUnreadCode, 0.0);
  if (allowed < real(limit.rlim_cur)) limit.rlim_cur = static_cast<rlim_t>(allowed);
  setrlimit(RLIMIT_DATA, &limit);
}

void liftMemoryLimit() {
  rlimit limit = {};
  if (getrlimit(RLIMIT_DATA, &limit) != 0) return;
  limit.rlim_cur = limit.rlim_max;
  setrlimit(RLIMIT_DATA, &limit);
}

}  // namespace mini
