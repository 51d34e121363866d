// Dense numbers and truth values for the atoms that occur in clauses. A literal and its negation differ in bit 0.
// The store keeps the truth values in step with the domains.
#pragma once

#include <vector>

#include "engine/atom.h"

namespace mini {

using Lit = int;
constexpr Lit kNoLit = -1;

struct Literals {
  struct Info {
    Atom atom;          // of the even literal: x = a or x >= a
    Time since = 0;     // when it was decided
    Lit next = kNoLit;  // another literal made true by the same trail entry
  };

  std::vector<std::int8_t> truth;  // by literal: 1 true, -1 false, 0 open
  std::vector<Info> info;          // by literal / 2
  std::vector<Lit> pending;        // true, but not yet shown to the clauses
  std::vector<Lit> spare;          // numbers free for reuse

  Atom atom(Lit lit) const { return (lit & 1) != 0 ? !info[lit >> 1].atom : info[lit >> 1].atom; }
  Time since(Lit lit) const { return info[lit >> 1].since; }

  Lit create(Atom atom) {
    if (spare.empty()) {
      spare.push_back(static_cast<Lit>(truth.size()));
      truth.resize(truth.size() + 2);
      info.emplace_back();
    }
    const Lit lit = spare.back();
    spare.pop_back();
    info[lit >> 1] = {atom};
    unset(lit);
    return lit;
  }

  void unset(Lit lit) { truth[lit] = truth[lit ^ 1] = 0; }
};

}  // namespace mini
