// Where the earlier algorithms for tables take the place of AC3rm and STR2.
#pragma once

#include "extras/lectures/ac2001.h"
#include "extras/lectures/ac3.h"
#include "extras/lectures/str1.h"
#include "extras/propagators/fast_poster.h"

namespace mini {

class LecturePoster : public FastPoster {
 public:
  LecturePoster(const Problem& problem, Engine& engine, TableAlgorithm tables,
                const Options& options)
      : FastPoster(problem, engine, tables, options), name_(options.get("table")) {}

 private:
  void postTable(const vector<Var>& scope, const shared_ptr<Tuples>& tuples) override {
    if (name_ == "ac3") engine().add<Ac3>(scope, tuples);
    else if (name_ == "ac2001") engine().add<Ac2001>(scope, tuples);
    else if (name_ == "str1") engine().add<Str1>(scope, tuples);
    else FastPoster::postTable(scope, tuples);
  }

  string name_;
};

}  // namespace mini
