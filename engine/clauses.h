// Unit propagation with two watched literals (Moskewicz et al., "Chaff", DAC 2001). A clause is
// read only when one of its two watches turns false, and backtracking costs nothing. When all its
// literals but one are false, the last is made true.
#pragma once

#include "engine/store.h"
#include "engine/work.h"

namespace mini {

// Holds the model's clauses, and those that the search derives. A derived one has a *glue* above
// zero, lower for a better one, and may be discarded again.
class Clauses {
 public:
  using Ref = int;  // a clause's address; compact() changes it
  static constexpr int kPermanent = 0;

  // What a policy of forgetting knows of a clause.
  struct Merit {
    int glue = kPermanent;
    int lives = 1;
    bool vivified = false;
  };

  Clauses(Store& store, Work& work) : store_(store), work_(work) {}

  void add(const vector<Atom>& atoms, Merit merit, int origin = kNoOrigin);  // at the root

  // Adds a clause whose first atom alone is not false, and whose second became false last, and
  // makes the first true.
  void addAsserting(const vector<Atom>& atoms, int glue);

  bool propagate();  // false on a conflict

  span<const Lit> literals(Ref ref) const { return {&arena_[ref] + kHeader, size_t(size(ref))}; }
  int size(Ref ref) const { return arena_[ref + kSize]; }
  int origin(Ref ref) const { return arena_[ref + kOrigin]; }
  Merit merit(Ref ref) const { return meritIn(&arena_[ref]); }
  void setMerit(Ref ref, Merit merit);
  vector<Ref> derived() const;
  int derivedCount() const { return derivedCount_; }
  size_t footprint() const { return arena_.size(); }

  // These three need a fixpoint of the root.
  void discard(Ref ref) { arena_[ref + kGlue] = kDiscarded; }  // at the next compact()
  void compact();
  void limitGlue(int glue);  // clauses above it are kept, but no longer propagate

 private:
  static constexpr int kDiscarded = -1;
  enum Field : std::uint8_t { kOrigin, kGlue, kLives, kVivified, kResume, kSize, kHeader };

  struct Watch {
    Lit blocker;  // another of the clause's literals: if it is true, the clause need not be read
    Ref ref;      // complemented for a binary clause, which the blocker alone settles
  };

  static Merit meritIn(const int* head) {
    return {head[kGlue], head[kLives], head[kVivified] != 0};
  }
  Ref append(const vector<Lit>& lits, Merit merit, int origin);
  bool visit(Lit falsified);
  Lit* findWatch(Ref ref, const std::int8_t* truth);

  Store& store_;
  Work& work_;
  vector<int> arena_;              // each clause's header, then its literals, watches first
  vector<vector<Watch>> watches_;  // by literal
  int derivedCount_ = 0;
  int glueLimit_ = INT32_MAX;
};

}  // namespace mini
