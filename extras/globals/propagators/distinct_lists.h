// allDifferent over lists. Two lists can prune only when one is fixed, and the other lacks a single
// item: that item must then differ (forward checking on each pair: Haralick and Elliott, 1980). A
// list that is so far fixed is held against each other one, and nothing is stored for a pair.
#pragma once

#include "extras/globals/flat/primitives.h"
#include "extras/globals/propagators/notes.h"

namespace mini {

class DistinctLists : public Propagator {
 public:
  DistinctLists(Engine& engine, const flat::DistinctLists& p)
      : Propagator(engine, "alldiff-lists", p.scope()), width_(narrow(p.lists[0].size())),
        lists_(narrow(p.lists.size())), watches_(lists_), excepted_(p.excepted) {}

  Event events(int /*slot*/) const override { return kFixed; }
  bool notify(int slot) override { return revise(slot / width_); }

  bool propagate() override {
    return all_of(std::views::iota(0, lists_), [&](int list) { return revise(list); });
  }

  void explain(const Inference& inference, Reason& reason) override {
    const auto [fixed, other, place] = notes_.of(inference);
    for (int i = 0; i < width_; ++i) {
      past(fixed * width_ + i, inference).describe(reason);
      if (i != place) past(other * width_ + i, inference).describe(reason);
    }
  }

 private:
  struct Note {
    int fixed;  // a list
    int other;
    int place;  // of the item of the other that must differ
  };

  const Domain& item(int list, int place) const { return domain(list * width_ + place); }

  // Up to two. The search starts where the last one ended, as that of a watched literal does.
  int countFree(int list) {
    int free = 0;
    const int first = watches_[list];
    for (int step = 0; step < width_ && free < 2; ++step) {
      const int place = (first + step) % width_;
      engine().work().add(1);
      if (item(list, place).fixed()) continue;
      if (free == 0) watches_[list] = place;
      ++free;
    }
    return free;
  }

  // The list must be fixed.
  bool isExcepted(int list) const {
    if (excepted_->empty()) return false;
    const auto valueAt = [&](int place) { return item(list, place).min; };
    return excepted_->contains(mapped(std::views::iota(0, width_), valueAt));
  }

  // A list of one item is held against each other one when that is fixed.
  bool revise(int list) {
    const int free = countFree(list);
    if (free == 0 ? isExcepted(list) : width_ == 1) return true;
    for (int other = 0; other < lists_ && free < 2; ++other) {
      if (other == list) continue;
      if (!(free == 0 ? separate(list, other) : separate(other, list))) return false;
    }
    return true;
  }

  // It does nothing unless the first is fixed, and the other agrees with it but for one free item.
  bool separate(int fixed, int other) {
    optional<int> free;
    for (int place = 0; place < width_; ++place) {
      engine().work().add(2);
      const Domain& a = item(fixed, place);
      const Domain& b = item(other, place);
      if (!a.fixed() || (b.fixed() ? a.min != b.min : free.has_value())) return true;
      if (!b.fixed()) free = place;
    }
    const int place = free.value_or(0);
    const Atom differs = !engine().equals(var(other * width_ + place), item(fixed, place).min);
    if (engine().isTrue(differs) || (width_ > 1 && isExcepted(fixed))) return true;
    return post(differs, notes_.add(engine(), {fixed, other, place}));
  }

  int width_;
  int lists_;
  vector<int> watches_;  // by list: the place of an item that was free
  shared_ptr<const std::set<vector<Value>>> excepted_;
  Notes<Note> notes_;
};

}  // namespace mini
