// noOverlap, pair by pair: two boxes are apart on some axis, in one order or the other. When only
// one of those ways is left, it is enforced on the bounds (constructive disjunction: Van
// Hentenryck, Saraswat and Deville, 1998). A box that has changed is held against each other one,
// and nothing is stored for a pair.
#pragma once

#include "extras/globals/flat/primitives.h"
#include "extras/globals/propagators/notes.h"

namespace mini {

class Boxes : public Propagator {
 public:
  Boxes(Engine& engine, const flat::NoOverlap& p)
      : Propagator(engine, "boxes", p.scope()), width_(2 * narrow(p.boxes[0].size())),
        zeroExempts_(p.zeroExempts), changed_(numbersBelow(p.boxes.size())),
        hasChanged_(p.boxes.size(), true) {}

  Event events(int /*slot*/) const override { return kBounds; }
  Index effort() const override { return ssize(changed_) * arity(); }

  bool notify(int slot) override {
    if (!hasChanged_[slot / width_]) changed_.push_back(slot / width_);
    hasChanged_[slot / width_] = true;
    return schedule();
  }

  bool propagate() override {
    while (!changed_.empty()) {
      const int box = changed_.back();
      changed_.pop_back();
      hasChanged_[box] = false;
      if (mayBeExempt(box)) continue;
      for (int other = 0; other < ssize(hasChanged_); ++other)
        if (other != box && !separate(box, other)) return false;
    }
    return true;
  }

  // The bounds of the two boxes, and that neither is exempt.
  void explain(const Inference& inference, Reason& reason) override {
    for (const int box : notes_.of(inference)) {
      for (int slot = box * width_; slot < (box + 1) * width_; ++slot) {
        const Past then = past(slot, inference);
        reason.insert(reason.end(), {then.lower(), then.upper()});
        if (zeroExempts_ && slot % 2 == 1) reason.push_back(!engine().equals(var(slot), 0));
      }
    }
  }

 private:
  // The slots of two starts on one axis. Each is followed by its length.
  struct Way {
    int first;
    int second;
  };

  bool mayBeExempt(int box) const {
    for (int length = box * width_ + 1; zeroExempts_ && length < (box + 1) * width_; length += 2)
      if (has(length, 0)) return true;
    return false;
  }

  Value slackOf(Way way) const {
    return domain(way.second).max - domain(way.first).min - domain(way.first + 1).min;
  }

  bool separate(int a, int b) {
    optional<Way> only;
    for (int axis = 0; axis < width_; axis += 2) {
      const Way forwards = {a * width_ + axis, b * width_ + axis};
      for (const Way way : {forwards, Way{forwards.second, forwards.first}}) {
        if (slackOf(way) < 0) continue;
        if (only) return true;
        only = way;
      }
    }
    if (mayBeExempt(b)) return true;
    return only ? enforce(*only, {a, b}) : fail(notes_.add(engine(), {a, b}));
  }

  bool enforce(Way way, std::array<int, 2> boxes) {
    const Value slack = slackOf(way);
    const std::array bounds = {
        engine().atMost(var(way.first), domain(way.first).min + slack),
        engine().atMost(var(way.first + 1), domain(way.first + 1).min + slack),
        engine().atLeast(var(way.second), domain(way.second).max - slack)};
    return all_of(bounds, [&](Atom bound) {
      return engine().isTrue(bound) || post(bound, notes_.add(engine(), boxes));
    });
  }

  int width_;
  bool zeroExempts_;
  vector<int> changed_;  // boxes
  vector<bool> hasChanged_;
  Notes<std::array<int, 2>> notes_;
};

}  // namespace mini
