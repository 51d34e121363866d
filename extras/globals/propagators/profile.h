#pragma once

#include "model/util.h"

namespace mini {

// A stretch of time, without its end, and the load on a resource there.
struct Plateau {
  Value from;
  Value to;
  Value load;
};

// What the blocks add up to, in order of time, and only where there is a load.
inline vector<Plateau> profileOf(const vector<Plateau>& blocks) {
  vector<pair<Value, Value>> changes;
  for (const auto [from, to, load] : blocks) {
    if (from >= to || load == 0) continue;
    changes.emplace_back(from, load);
    changes.emplace_back(to, -load);
  }
  std::sort(changes.begin(), changes.end());
  vector<Plateau> profile;
  Value load = 0;
  for (size_t i = 0; i + 1 < changes.size(); ++i) {
    load += changes[i].second;
    const Plateau plateau = {changes[i].first, changes[i + 1].first, load};
    if (load > 0 && plateau.from < plateau.to) profile.push_back(plateau);
  }
  return profile;
}

}  // namespace mini
