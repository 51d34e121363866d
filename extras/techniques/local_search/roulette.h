// Draws among a few options, each in proportion to its recent successes for each unit of effort
// (adaptive weights, as in Ropke and Pisinger, 2006). Every option is credited with one success,
// and efforts fade, so none is ever dropped for good.
#pragma once

#include <random>

#include "model/util.h"

namespace mini {

class Roulette {
 public:
  explicit Roulette(int options) : records_(options) {}

  int draw(std::mt19937_64& random) {
    ++draws_;
    if (draws_ % kDrawsPerFading == 0) fade();
    double total = 0;
    for (const Record& record : records_) total += record.yield();
    double ball = std::uniform_real_distribution(0.0, total)(random);
    int option = 0;
    for (; option + 1 < ssize(records_) && ball >= records_[option].yield(); ++option)
      ball -= records_[option].yield();
    return option;
  }

  void charge(int option, double effort) { records_[option].effort += effort; }
  void reward(int option) { ++records_[option].successes; }

 private:
  static constexpr int kDrawsPerFading = 1 << 14;

  struct Record {
    double successes = 0;
    double effort = 0;

    double yield() const { return (successes + 1) / (effort + 1); }
  };

  void fade() {
    for (Record& record : records_) record = {record.successes / 2, record.effort / 2};
  }

  vector<Record> records_;
  std::uint64_t draws_ = 0;
};

}  // namespace mini
