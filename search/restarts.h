// Restarts with nogoods (Lecoutre, Sais, Tabary and Vidal, IJCAI 2007). A run that has failed often
// enough is abandoned, so that one bad early decision cannot hold the search for ever. What the run
// has proved is kept: each refutation on its branch, with the decisions above it, is a nogood.
// Cutoffs grow without end, so the search stays complete. A restart is linear in its nogoods' size.
#pragma once

#include "search/mac.h"

namespace mini {

enum class RestartPolicy : std::uint8_t { Off, Geometric, Luby };

// How many failures a run may have, given how many runs came before it.
Value cutoffOf(RestartPolicy policy, uint64_t run, const Context& context);

// The nogoods of the current branch, as clauses.
vector<vector<Atom>> nogoodsOf(const Context& context);

// Returns to the root and adds the nogoods. After a solution, it demands a better one.
void restart(Mac& mac, const vector<vector<Atom>>& nogoods);

class Restarts : public Strategy {
 public:
  Restarts(Mac mac, RestartPolicy policy) : mac_(std::move(mac)), policy_(policy) {}

  void step() override;  // one run

 private:
  Mac mac_;
  RestartPolicy policy_;
  uint64_t runs_ = 0;
};

}  // namespace mini
