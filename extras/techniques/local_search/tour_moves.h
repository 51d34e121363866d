// Moves that keep a tour a tour. Each gives one node a new successor, and mends the rest: by
// reversing the path in between (2-opt: Croes, 1958), by taking a path along from elsewhere (Or,
// 1976), or by letting a node join or leave. It takes time linear in the nodes.
#pragma once

#include "model/util.h"

namespace mini {

// `next` holds the successors, and a node off the tour is its own. `length` is that of the path
// which starts at `to` and is taken along; with 0, it reverses instead.
inline void redirect(vector<int>& next, int from, int to, Value length) {
  const auto before = [&](int node) { return ranges::find(next, node) - next.begin(); };
  const int old = next[from];
  if (to == old || (old == from && next[to] == to)) return;
  if (to == from || old == from) {  // `from` leaves, or joins
    next[before(to)] = to == from ? old : from;
  } else if (next[to] == to) {  // `to` joins, and may take the place of the old one
    next[to] = length == 0 ? next[old] : old;
    if (length == 0) next[old] = old;
  } else if (length == 0) {
    int behind = next[to];
    for (int node = old; behind != to;) {
      const int ahead = next[node];
      next[node] = behind;
      behind = node;
      node = ahead;
    }
  } else {
    int last = to;
    for (Value i = 1; i < length && next[last] != from; ++i) last = next[last];
    next[before(to)] = next[last];
    next[last] = old;
  }
  next[from] = to;
}

}  // namespace mini
