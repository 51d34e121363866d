// The one way in which anything beyond the textbook follows the search. Clause learning, for one,
// reads the trail to know when each value left. The core has no reader of its own.
#pragma once

#include "engine/atom.h"

namespace mini {

class TrailReader {
 public:
  virtual ~TrailReader() = default;

  // The trail has grown, or else nothing is left to propagate. Like a propagator, a reader may then
  // change domains, and return false to fail.
  virtual bool catchUp() { return true; }
  virtual bool atFixpoint() { return true; }

  // The trail is about to be cut back to that length. Its changes are then undone, but for those of
  // the root, which are only dropped.
  virtual void rewind(Time length) = 0;
};

// Learning may ask a propagator why it made a change: see extras/learning/history.h.
struct Inference;
struct Past;
using Reason = vector<Atom>;
constexpr Atom kWholeScope = {};  // as a reason: all that was known of the propagator's variables

}  // namespace mini
