// The search of a whole instance: flatten, presolve, post and search, with each solution sent to
// the gate and the progress reported on the way.
#pragma once

#include "extras/app/gate.h"
#include "extras/app/mini_extend.h"
#include "extras/teaching/observers/narrator.h"
#include "extras/techniques/portfolio/limits.h"
#include "extras/techniques/portfolio/worker.h"

namespace mini {

inline bool isObserved(const Options& options) {
  return options.trace != nullptr || options.tree != nullptr;
}

class Run {
 public:
  using OnProgress = std::function<void(const Result&)>;

  // All the arguments must outlive it.
  Run(const FullInstance& instance, const Options& options, Limits& limits, Gate& gate,
      const OnProgress& onProgress)
      : instance_(instance), options_(options), limits_(limits), gate_(gate),
        onProgress_(onProgress) {}

  // Until it has reached its goal, or a limit throws. `custom` may be null.
  void search(const StartValues& start, const CustomSearch* custom);
  // A further search, of some of the constraints. It adds only to the statistics.
  optional<vector<Value>> anySolution(const FullInstance& instance, const vector<int>& constraints);

  // The end, in four steps. The first gives the answer, and cannot fail.
  void conclude(Result& result);
  void endTrace();
  void addCountTo(Result& result) const;
  void addDetailsTo(Result& result) const;  // it also writes the page

 private:
  static constexpr size_t kReserveBytes = 1 << 20;

  FullProblem prepare(const FullInstance& instance, const vector<int>& constraints,
                      const Options& options, bool optimize);
  void enumerateAfterAsking();
  void explore(const StartValues& start, const CustomSearch* custom);
  void setAsideFreeVariables();
  void customise(const CustomSearch& custom);
  void follow(const StartValues& start);
  void poll();
  void summarise(Result& result) const;
  Result progress() const;
  void report(const vector<Value>& values);
  string blameFor(const vector<Value>& wrong) const;
  Status status() const;
  optional<Value> bound() const;
  void showProgress() const;

  const FullInstance& instance_;
  const Options& options_;
  Limits& limits_;
  Gate& gate_;
  const OnProgress& onProgress_;
  unique_ptr<char[]> reserve_{new char[kReserveBytes]};  // is freed for what follows the search
  optional<FullProblem> problem_;
  optional<Worker> worker_;
  shared_ptr<Narrator> narrator_;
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
