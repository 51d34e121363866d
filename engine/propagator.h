#pragma once

#include <ranges>

#include "engine/engine.h"

namespace mini {

// A solver that learns may ask a propagator why it made a change, and defines these two.
struct Inference;
struct Past;
using Reason = vector<Atom>;
constexpr Atom kWholeScope = {};  // as a reason: all that was known of the propagator's variables

// A constraint's filtering algorithm. A *slot* is a position in its scope. Only propagate() has to
// be written; the other virtual methods make it faster. docs/extending.md has an example.
class Propagator {
 public:
  enum Priority : std::uint8_t { kCheap, kCostly };

  Propagator(Engine& engine, const char* name, vector<Var> scope, Priority priority = kCheap)
      : engine_(engine), name_(name), scope_(std::move(scope)), priority_(priority) {}
  virtual ~Propagator() = default;

  // Removes values that cannot be part of a solution. It has failed if it returns false, or if a
  // helper did. It must fail if its variables are all fixed and violate the constraint. It runs
  // once at the root, and again whenever it is scheduled, which its own changes do like any others.
  virtual bool propagate() = 0;

  // The events on a slot that are worth a call to notify().
  virtual Event events(int /*slot*/) const { return kAnyChange; }

  // Schedules propagate(). It may instead do a little work at once; false means failure.
  virtual bool notify(int /*slot*/) { return schedule(); }

  // For learning: appends atoms that were true before the inference and imply it. It must read
  // past(), never the present domains.
  virtual void explain(const Inference& /*inference*/, Reason& reason) {
    reason.push_back(kWholeScope);
  }

  // Roughly how many steps the next propagate() will take.
  virtual Index effort() const { return arity(); }

  const char* name() const { return name_; }
  const vector<Var>& scope() const { return scope_; }
  int arity() const { return arity_; }
  std::ranges::iota_view<int, int> slots() const { return std::views::iota(0, arity()); }
  int id() const { return id_; }          // its number in the engine
  int origin() const { return origin_; }  // the number of the model's constraint behind it
  [[noreturn]] void complain(const char* deed) const;  // of a mistake in its code

 protected:
  Engine& engine() const { return engine_; }
  Var var(int slot) const {
    if (static_cast<size_t>(slot) >= static_cast<size_t>(arity_))
      complain("uses a slot that its scope lacks");
    return scope_[slot];
  }
  const Domain& domain(int slot) const { return engine_.domain(var(slot)); }
  bool has(int slot, Value v) const { return engine_.contains(var(slot), domain(slot).find(v)); }
  Past past(int slot, const Inference& inference) const;

  // Each of these returns false on failure. explain() gets the slot back as its hint.
  bool post(Atom atom, int hint) { return engine_.post(atom, {id_, hint}); }
  bool fail(int hint = -1) { return engine_.fail({id_, hint}); }
  bool removeValue(int slot, Value v) { return post(!engine_.equals(var(slot), v), slot); }
  bool setMin(int slot, Value v) {
    return v <= domain(slot).min || post(engine_.atLeast(var(slot), v), slot);
  }
  bool setMax(int slot, Value v) {
    return v >= domain(slot).max || post(engine_.atMost(var(slot), v), slot);
  }
  bool removeIndices(int slot, Index w, Word lost) {
    return lost == 0 || engine_.remove(var(slot), w, lost, {id_, slot});
  }

  // Keeps the indices of a listed domain that pass the test.
  bool filter(int slot, auto isSupported) {
    const Domain& d = domain(slot);
    if (!d.listed()) complain("filters a domain that is too wide: use setMin() and setMax()");
    for (Index w = wordOf(d.lo); w <= wordOf(d.hi); ++w) {
      Word lost = 0;
      for (const int a : Bits(d.bits[w], w)) lost |= isSupported(a) ? 0 : bit(a);
      if (!removeIndices(slot, w, lost)) return false;
    }
    return true;
  }

  // For the statistics.
  void countChecks(uint64_t count) const { activity_->checks += count; }
  void countRevisions(uint64_t count) const { activity_->revisions += count; }

  bool schedule() {
    if (!scheduled_) engine_.schedule(*this);
    return true;
  }

 private:
  friend class Engine;

  Engine& engine_;
  const char* name_;
  vector<Var> scope_;
  Activity* activity_ = nullptr;
  int arity_ = narrow(scope_.size());
  int id_ = 0;
  int origin_ = kNoOrigin;
  uint64_t round_ = 0;  // the last in which it ran
  int runs_ = 0;        // in that round
  Priority priority_;
  bool scheduled_ = false;
};

}  // namespace mini
