// Several portfolios side by side, one on each thread, each with an engine of its own over the one
// problem. They trade what they have found between turns. Solutions are reported only by the thread
// that owns the team, so that is where the callbacks run. One thread is a team too.
#pragma once

#include <future>

#include "extras/techniques/portfolio/exchange.h"
#include "extras/techniques/portfolio/portfolio.h"

namespace mini {

// A portfolio, and its end of the exchange.
class Member {
 public:
  Member(Context& context, const Settings& settings, const Options& options, Exchange& exchange,
         int thread);
  bool hasWork() const { return portfolio_.hasWork(); }
  void step();  // a turn, and a trade
  void trade();

 private:
  vector<vector<Atom>> gatherClauses();
  void adopt(const Exchange::Solution& solution);

  Context& context_;
  Exchange& exchange_;
  int thread_;
  Workspace workspace_;
  Portfolio portfolio_;
  vector<Index> knownSizes_;  // by variable: at the root, when last told
};

class Team {
 public:
  // It has as many threads as the context says.
  Team(Context& context, const Settings& settings, const Options& options);
  ~Team() { isDismissed_ = true; }
  void step();

 private:
  void help(int thread, std::uint64_t seed);
  void search(int thread, std::uint64_t seed);

  Context& context_;
  const Settings& settings_;
  const Options& options_;
  Exchange exchange_;
  Member leader_;
  std::atomic<uint64_t> nodes_ = 0;  // of the helpers, not yet counted
  std::atomic<uint64_t> conflicts_ = 0;
  std::atomic<bool> isDismissed_ = false;
  vector<std::future<void>> helpers_;  // last, so that they have ended before the rest goes
};

}  // namespace mini
