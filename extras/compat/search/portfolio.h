// Keeps the example programs of release 1.0.0 compiling. They include internal headers of that
// release, and this one forwards their names to today's. Nothing in mini uses it, and new programs
// should not: see docs/extending.md.
#pragma once

#include "api/worker.h"
#include "extras/compat/mini_extend.h"
#include "model/flatten.h"
#include "xcsp/reader.h"
#include "xcsp/source.h"

namespace mini::release_1_0 {

struct OldInstance {
  string file;
  vector<int> constraints;
  Instance read = Instance();
};

inline void readInstance(string bytes, OldInstance& old) {
  old.read = mini::readInstance(std::move(bytes), old.file);
  old.constraints = numbersBelow(old.read.constraints().size());
}

inline Problem flatten(const OldInstance& old, const vector<int>& constraints, bool optimize,
                       std::function<void()> poll) {
  Problem problem = mini::flatten(old.read, constraints, optimize, std::move(poll));
  addCostVariable(problem);
  return problem;
}

inline vector<int> iota(size_t count) { return numbersBelow(count); }
inline vector<int> map(vector<int> items) { return items; }

namespace source {
inline string read(const string& path, const OldInstance& /*old*/) { return readBytes(path, path); }
}  // namespace source

// Posts the problem at once, so that the program can add propagators of its own.
class Search {
 public:
  Search(const Problem& problem, Engine& engine, const Options& options, Result& result)
      : options_(undecomposed(options)),
        worker_(problem, engine, options_, [this](const vector<Index>&) { onSolution(); }),
        result_(result) {
    const auto decide = [this](const Engine&, const vector<Var>&) { return heuristic(); };
    worker_.customise({.decide = decide});
    worker_.post();
  }

  void run() {
    worker_.run();
    worker_.addStatisticsTo(result_);
  }

  std::function<Value()> onSolution = [] { return 0; };
  Guide heuristic = [] { return nullopt; };

 private:
  // A decomposition would not see those propagators.
  static Options undecomposed(Options options) {
    options.set("decompose", "off");
    return options;
  }

  Options options_;
  Worker worker_;
  Result& result_;
};

class OldPortfolio {
 public:
  explicit OldPortfolio(Search& search) : search_(search) {}
  void run() { search_.run(); }

 private:
  Search& search_;
};

}  // namespace mini::release_1_0

namespace mini {
using namespace release_1_0;
}

// Today these two names mean something else.
#define Instance OldInstance
#define Portfolio OldPortfolio
