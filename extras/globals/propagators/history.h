// When each variable lost its values on the current branch. It tells since when an atom has been
// true, and what a domain was at an earlier time, in constant or logarithmic time. It reads the
// trail only when it is asked, so a search that never asks pays almost nothing.
#pragma once

#include "engine/propagator.h"

namespace mini {

constexpr Time kAtRoot = -1;
constexpr Time kNever = INT32_MAX;

// A decision that is only tried out, and is no node of the search.
constexpr Cause kAssumption = {.source = Cause::kDecision, .hint = 0};

class History;

// A question for whoever is the cause: which atoms, true before `time`, made you infer `atom`?
struct Inference {
  Atom atom;
  Cause cause;
  Time time = 0;
  History* history = nullptr;

  bool isFailure() const { return atom.var == kNoVar; }
};

// A domain as it was just before some time.
struct Past {
  const History& history;
  const Domain& present;
  Var var;
  Time time;
  Index lo;
  Index hi;

  bool fixed() const { return lo == hi; }
  bool contains(Index a) const;
  Value value(Index a) const { return present.value(a); }
  Atom lower() const { return {var, Rel::Ge, lo}; }
  Atom upper() const { return {var, Rel::Le, hi}; }

  // Appends atoms that together say what the domain was.
  void describe(Reason& reason) const;
};

// It must be made at the root.
class History : private TrailReader {
 public:
  explicit History(Engine& engine);

  // The atom must be true.
  Time since(Atom atom) {
    update();
    const Domain& d = engine_.domain(atom.var);
    if (d.twoValued())
      return atom.holdsFor(0) && atom.holdsFor(1) ? kAtRoot : fixedSince_[atom.var];
    if (atom.rel == Rel::Eq) return fixedSince_[atom.var];
    return atom.rel == Rel::Ne ? sinceRemoved(atom.var, atom.index) : sinceBounded(atom);
  }

  Past past(Var x, Time time);
  int deepestRefutation();          // its level
  vector<Var> takeChangedAtRoot();  // since the last call

  // When index a was removed by itself, rather than passed by a bound; or kNever.
  Time holeSince(Var x, Index a) const {
    const vector<Time>& holes = records_[x].holes;
    const Time time = holes.empty() ? kNever : holes[a];
    return time != kNever || unlistedHoles_.empty() ? time : unlistedHoleSince(x, a);
  }
  vector<Index> holesBetween(Var x, Index lo, Index hi, Time before) const;

 private:
  struct Bounds {
    Time until;
    Index lo;
    Index hi;
  };
  struct Record {
    vector<Time> holes;     // by index of a listed domain; sized at its first hole
    vector<Bounds> bounds;  // those before each move
    bool changedAtRoot = false;
  };

  void update() {
    if (next_ < engine_.now() || ssize(records_) < engine_.variables()) readTo(engine_.now());
  }
  void readTo(Time end);
  void note(const Change& change, Time time);
  void noteHole(Var x, Index a, Time time);
  void noteGaps(Var x);
  bool atFixpoint() override;
  void rewind(Time length) override;
  Time sinceRemoved(Var x, Index a) const;
  Time sinceBounded(Atom bound) const;
  Time unlistedHoleSince(Var x, Index a) const;

  Engine& engine_;
  Time next_ = 0;  // the first change that it has not read
  vector<Time> fixedSince_;
  vector<Record> records_;
  std::map<std::pair<Var, Index>, Time> unlistedHoles_;
  vector<int> refutations_;  // their levels
  vector<Var> changedAtRoot_;
};

inline bool Past::contains(Index a) const {
  return lo <= a && a <= hi && history.holeSince(var, a) >= time;
}

}  // namespace mini
