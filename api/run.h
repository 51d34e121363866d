// The search of a whole instance: flatten, presolve, post and search, with each solution sent to
// the gate and the progress reported on the way.
#pragma once

#include "api/limits.h"
#include "api/start.h"
#include "api/worker.h"

namespace mini {

class Run {
 public:
  using OnProgress = std::function<void(const Result&)>;

  // All the arguments must outlive it.
  Run(const Instance& instance, const Options& options, Limits& limits, Gate& gate,
      const OnProgress& onProgress)
      : instance_(instance), options_(options), limits_(limits), gate_(gate),
        onProgress_(onProgress) {}

  // Until it has reached its goal, or a limit throws. `custom` may be null.
  void search(const Start& start, const CustomSearch* custom);
  // A further search, of some of the constraints. It adds only to the statistics.
  bool isSatisfiable(const vector<int>& constraints);
  Result finish();

 private:
  Problem prepare(const vector<int>& constraints, bool optimize);
  void poll();
  Result result() const;  // so far
  void report(const vector<Index>& indices);
  string blameFor(const vector<Value>& wrong) const;
  Status status() const;
  optional<Value> bound() const;
  void showProgress() const;

  const Instance& instance_;
  const Options& options_;
  Limits& limits_;
  Gate& gate_;
  const OnProgress& onProgress_;
  Problem problem_;
  Engine engine_;
  optional<Worker> worker_;
  Natural copies_ = 1;            // how many solutions each one found stands for
  optional<double> searchBegan_;  // in seconds
  bool searchEnded_ = false;      // at its goal
  optional<Value> reportedBound_;
  vector<string> domains_;
  Result further_;  // the statistics of further searches
  double nextReport_ = 0;
  uint64_t polls_ = 0;
};

}  // namespace mini
