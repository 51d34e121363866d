#pragma once

#include "engine/propagator.h"
#include "propagators/tuples.h"

namespace mini {

// What the algorithms for tables of allowed tuples share. The domains must be listed.
class TablePropagator : public Propagator {
 public:
  TablePropagator(Engine& engine, const char* name, vector<Var> scope, shared_ptr<Tuples> tuples);

  Index effort() const override;
  Tuples& tuples() const { return *tuples_; }

 protected:
  bool wipeOut();  // fails, for want of any tuple

 private:
  shared_ptr<Tuples> tuples_;
};

}  // namespace mini
