// Restarts (Gomes, Selman and Kautz, AAAI 1998). A run that has failed often
// enough is abandoned, so that one bad early decision cannot hold the search for ever. What the run
// has proved is kept as nogoods.
// Cutoffs grow without end, so the search stays complete.
#pragma once

#include "search/mac.h"
#include "search/nogoods.h"

namespace mini {

enum class RestartPolicy : std::uint8_t { Off, Geometric, Luby };

// How many failures a run may have, given how many runs came before it.
Value cutoffOf(RestartPolicy policy, uint64_t run, const Context& context);

// Returns to the root. After a solution, it demands a better one. The nogoods are for the observer.
void restart(Mac& mac, size_t nogoods);

class Restarts : public Strategy {
 public:
  Restarts(Mac mac, RestartPolicy policy)
      : mac_(std::move(mac)), policy_(policy), nogoods_(mac_.context().engine.add<Nogoods>()) {}

  void step() override;  // one run

 private:
  Mac mac_;
  RestartPolicy policy_;
  Nogoods& nogoods_;
  uint64_t runs_ = 0;
};

}  // namespace mini
