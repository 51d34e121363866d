#pragma once

#include <deque>
#include <set>
#include <utility>

#include "engine/history.h"
#include "engine/literals.h"

namespace mini {

// What happened to a variable, as a bit mask. Every change includes kAnyChange.
enum Event : std::uint8_t { kAnyChange = 1, kMinRose = 2, kMaxFell = 4, kBounds = 6, kFixed = 8 };

struct Change {
  Atom atom;
  Cause cause;
  int level;
};

class ChangeListener {
 public:
  virtual ~ChangeListener() = default;
  virtual void onChange(Atom /*atom*/, Cause /*cause*/) {}  // just before it is made
  virtual void onConflict() {}
  virtual void onClause(const vector<Atom>& /*atoms*/) {}  // just before it is added
};

// The domains, and the trail that records each change with its cause, so that it can be undone and
// explained. One operation makes one entry, however many values it skips. What follows from it
// within the domain (a bound sliding over holes, two bounds meeting) gets entries of its own.
// Changes at the root are never undone or explained, so the trail omits them.
class Store {
 public:
  // At the root only. `values`, if given, are all that the variable has from min to max.
  Var addVariable(Value min, Value max, const vector<Value>& values = {});
  void list(Var x);  // gives the domain its bits

  int variables() const { return narrow(domains_.size()); }
  const vector<Domain>& domains() const { return domains_; }
  const Domain& domain(Var x) const { return domains_[x]; }
  bool contains(Var x, Index a) const {
    const Domain& d = domains_[x];
    if (a < d.lo || a > d.hi) return false;
    return d.listed() ? testBit(d.bits, a) : history_.holeSince(x, a) == kNever;
  }

  // The atoms about a value, which need not be in the domain.
  Atom equals(Var x, Value v) const { return {x, Rel::Eq, domains_[x].find(v)}; }
  Atom atLeast(Var x, Value v) const { return {x, Rel::Ge, domains_[x].ceiling(v)}; }
  Atom atMost(Var x, Value v) const { return !atLeast(x, v + 1); }

  bool isTrue(Atom atom) const {
    const Domain& d = domains_[atom.var];
    if (atom.rel == Rel::Ge) return d.lo >= atom.index;
    if (atom.rel == Rel::Le) return d.hi <= atom.index;
    if (atom.rel == Rel::Ne) return !contains(atom.var, atom.index);
    return d.fixed() && d.lo == atom.index;
  }
  bool isFalse(Atom atom) const { return isTrue(!atom); }
  bool isOpen(Atom atom) const { return !isTrue(atom) && !isFalse(atom); }

  // Each of these returns false on a conflict, which it records.
  bool post(Atom atom, Cause cause = {}) { return isTrue(atom) || change(atom, cause); }
  bool post(Lit lit, Cause cause);
  bool remove(Var x, Index w, Word mask, Cause cause);  // indices in word w of a listed domain
  bool fail(Cause cause = {}, Atom atom = {});

  const Inference& conflict() const { return conflict_; }
  bool refuted() const { return refuted_; }  // there was a conflict at the root
  uint64_t removals() const { return removals_; }
  uint64_t failures() const { return failures_; }

  void openLevel();
  void decide(Atom atom);  // opens a level; the atom must be open
  int level() const { return narrow(levels_.size()); }
  Time start(int level) const { return levels_[level - 1].trail; }
  Atom decision(int level) const { return trail_[start(level)].atom; }
  vector<Var> takeChangedAtRoot();  // since the last call
  const vector<Change>& trail() const { return trail_; }
  Time now() const { return narrow(trail_.size()); }

  // Assigns to a 64-bit field of the caller's, which backtracking will restore.
  template <class T> void set(T& field, std::type_identity_t<T> value) {
    static_assert(std::is_same_v<std::make_unsigned_t<T>, Word>);
    if (level() > 0) saved_.push_back({reinterpret_cast<Word*>(&field), static_cast<Word>(field)});
    field = value;
  }

  // When a true atom became true, and what a domain was before some time.
  Time since(Atom atom) const { return history_.since(atom, domains_[atom.var]); }
  Past past(Var x, Time time) const;

  Lit literal(Atom atom);  // of an atom that is open at the root
  const Literals& literals() const { return literals_; }
  Lit takePendingLiteral() { return literals_.takePending(); }
  void releaseLiterals(vector<bool> used) { literals_.release(std::move(used), domains_); }

  vector<ChangeListener*>& listeners() { return listeners_; }

 protected:
  // The variables whose changes someone wants to hear of wait in line.
  struct News {
    Var var;
    int events;
  };
  void want(Var x, Event events) { notes_[x].wanted |= events; }
  bool hasNews() const { return !changed_.empty(); }
  News takeNews();

  void undo(int level);

 private:
  struct Notes {
    int wanted = 0;
    int pending = 0;
    bool changedAtRoot = false;
  };
  struct Saved {
    Word* field;
    Word value;
  };
  struct Level {
    Time trail;
    size_t saved;
    size_t literals;
  };

  bool change(Atom atom, Cause cause);
  Time record(Atom atom, Cause cause, int events);
  void choose(Atom atom, Cause cause);
  void punch(Atom atom, Cause cause);
  void moveBounds(Atom atom, Cause cause);
  Index clearBits(Domain& d, Index first, Index last);
  void settle(Var x);
  void undoChange(Atom atom);

  vector<Domain> domains_;
  std::deque<Word> shortBitsets_;
  vector<vector<Word>> longBitsets_;
  std::set<vector<Value>> valueLists_;
  History history_;
  Literals literals_;
  vector<Notes> notes_;
  std::deque<Var> changed_;
  vector<Change> trail_;
  vector<Var> changedAtRoot_;
  vector<Saved> saved_;
  vector<Level> levels_;
  Inference conflict_;
  bool refuted_ = false;
  uint64_t removals_ = 0;
  uint64_t failures_ = 0;
  vector<ChangeListener*> listeners_;
};

}  // namespace mini
