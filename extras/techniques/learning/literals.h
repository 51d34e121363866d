// Dense numbers and truth values for the atoms that occur in clauses, so that a clause can be read
// without looking at any domain. An atom gets its number when it first enters a clause: an even one
// for x = a or x >= a, and the next for its negation (lazy literals: Feydy and Stuckey, CP 2009).
#pragma once

#include "extras/globals/propagators/history.h"

namespace mini {

using Lit = int;
constexpr Lit kNoLit = 0;

inline Lit negation(Lit lit) { return lit ^ 1; }

class Literals {
 public:
  Literals(Engine& engine, History& history) : engine_(engine), history_(history) {}

  Lit of(Atom atom);  // which must be open at the root

  // At the root: frees the numbers not in use, or a wide variable would collect them without end.
  void release(vector<bool> used);

  size_t count() const { return truth_.size(); }
  Atom atom(Lit lit) const { return atoms_[lit]; }
  Time since(Lit lit) const { return since_[lit / 2]; }  // when it became true or false
  bool isTrue(Lit lit) const { return truth_[lit] > 0; }
  bool isFalse(Lit lit) const { return truth_[lit] < 0; }
  bool isOpen(Lit lit) const { return truth_[lit] == 0; }
  const std::int8_t* truths() const { return truth_.data(); }  // 1, -1 or 0 for each

  // As those of a TrailReader.
  void catchUp() {
    while (next_ < engine_.now()) readNext();
  }
  void rewind(Time length);

  // The true literals wait in line for the clauses to see them.
  bool hasPending() const { return seen_ < trail_.size(); }
  Lit takePending() {
    ++seen_;
    return trail_[seen_ - 1].lit;
  }

 private:
  // The two atoms about one index that can have numbers.
  struct Pair {
    Index index;
    Lit atLeast = kNoLit;
    Lit equals = kNoLit;
  };
  struct Entry {
    Lit lit;
    Time read;  // how much of the engine's trail had been read
  };

  void readNext() {
    const Change& change = engine_.trail()[next_];
    const Time time = change.level == 0 ? kAtRoot : next_;
    const Var x = change.atom.var;
    ++next_;
    if (x >= ssize(ones_)) return;
    if (ones_[x] != kNoLit) makeTrue(change.atom.holdsFor(1) ? ones_[x] : negation(ones_[x]), time);
    else if (!pairs_[x].empty()) readChange(change, time);
  }

  void makeTrue(Lit lit, Time time) {
    truth_[lit] = 1;
    truth_[negation(lit)] = -1;
    since_[lit / 2] = time;
    trail_.push_back({lit, next_});
  }

  void readChange(const Change& change, Time time);
  span<Pair> pairsFrom(Var x, Index a);
  Lit& numberFor(Atom atom);
  Lit create(Atom atom);

  Engine& engine_;
  History& history_;
  Time next_ = 0;                        // the first change that it has not read
  vector<std::int8_t> truth_ = {1, -1};  // by literal
  vector<Atom> atoms_ = {{}, {}};        // by literal
  vector<Time> since_ = {kAtRoot};       // by pair of literals
  vector<Lit> ones_;                     // by two-valued variable: x = 1
  vector<vector<Pair>> pairs_;           // by other variable, sorted; a small one has every index
  vector<Entry> trail_;
  size_t seen_ = 0;
  vector<Lit> spare_;
};

}  // namespace mini
