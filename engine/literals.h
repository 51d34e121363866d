#pragma once

#include "engine/domain.h"

namespace mini {

using Lit = int;
constexpr Lit kNoLit = 0;

inline Lit negation(Lit lit) { return lit ^ 1; }

// Dense numbers and truth values for the atoms that occur in clauses, so that a clause can be read
// without looking at any domain. An atom gets its number when it first enters a clause: an even one
// for x = a or x >= a, and the next for its negation. The store reports each change of a domain.
class Literals {
 public:
  void addVariable();

  // The number of x = a or x >= a; for a two-valued variable, only of x = 1. A new one is open.
  Lit number(Atom atom, const Domain& d);

  // At the root: frees the numbers not in use, or a wide variable would collect them without end.
  void release(vector<bool> used, const vector<Domain>& domains);

  size_t count() const { return truth_.size(); }
  Atom atom(Lit lit) const { return atoms_[lit]; }
  Time since(Lit lit) const { return since_[lit / 2]; }  // when it became true or false
  bool isTrue(Lit lit) const { return truth_[lit] > 0; }
  bool isFalse(Lit lit) const { return truth_[lit] < 0; }
  bool isOpen(Lit lit) const { return truth_[lit] == 0; }
  const std::int8_t* truths() const { return truth_.data(); }  // 1, -1 or 0 for each

  void makeTrue(Lit lit, Time time) {
    truth_[lit] = 1;
    truth_[negation(lit)] = -1;
    since_[lit / 2] = time;
    trail_.push_back(lit);
  }
  void onChoice(Var x, Index a, Time time) {  // of a two-valued variable
    if (flags_[x] != kNoLit) makeTrue(a == 1 ? flags_[x] : negation(flags_[x]), time);
  }
  void onHole(Var x, const Domain& d, Index a, Time time);
  void onBounds(Atom atom, const Domain& before, Time time);
  bool mentions(Var x) const { return !keys_[x].empty(); }

  // The true literals wait in line for the clauses to see them.
  bool hasPending() const { return seen_ < trail_.size(); }
  Lit takePending() {
    ++seen_;
    return trail_[seen_ - 1];
  }

  // Reopens those that were decided after `mark` was taken, unless they hold since before `now`.
  size_t mark() const { return trail_.size(); }
  void undo(size_t mark, Time now);

 private:
  struct Key {
    Index rank;  // 2a for x >= a, and 2a + 1 for x = a
    Lit lit;
  };

  Lit create(Atom atom);
  span<Key> keysFrom(Var x, const Domain& d, Index rank);

  vector<std::int8_t> truth_ = {1, -1};  // by literal
  vector<Atom> atoms_ = {{}, {}};        // by literal
  vector<Time> since_ = {kAtRoot};       // by pair of literals
  vector<Lit> flags_;                    // by two-valued variable
  vector<vector<Key>> keys_;             // by variable, sorted; a small domain has every rank
  vector<Lit> trail_;
  size_t seen_ = 0;
  vector<Lit> spare_;
};

}  // namespace mini
