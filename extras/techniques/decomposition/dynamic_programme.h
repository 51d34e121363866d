// Solves a problem along its tree, from the leaves up: each cluster sends its parent a factor that
// sums up all below it. A solution is then read off from the root down. The tree is cut into
// *parts* at its small separators. A part is eliminated if its tables are small, and is otherwise
// searched; in between, search gets a short try first. The time is exponential only in the width.
#pragma once

#include "extras/techniques/decomposition/bucket.h"
#include "extras/techniques/decomposition/part_search.h"
#include "extras/techniques/decomposition/tree.h"

namespace mini {

class Programme {
 public:
  enum class State : std::uint8_t {
    Working,
    Finished,
    Useless,  // it would only repeat the search of the whole
  };
  struct Answer {
    optional<vector<Value>> solution;  // by variable, for the network's members and the fixed ones
    Value cost = 0;                    // the least
    Natural count;
  };

  // It belongs to the arm whose turn it is. The network must outlive it.
  static unique_ptr<Programme> make(const Network& network, Tree tree, Workspace& workspace);
  virtual ~Programme() = default;

  virtual State step() = 0;
  virtual double price() const = 0;  // of the next step, in work
  virtual bool isNearItsEnd() const = 0;
  virtual Answer answer() = 0;  // once it has finished
};

}  // namespace mini
