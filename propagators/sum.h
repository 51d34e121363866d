// sum(coeff * x) <= limit, to bounds consistency (Harvey and Schimpf, 2002); an equation is two of
// these. The *slack* is what the limit leaves when every term is at its least, and no term may rise
// by more. It is kept up to date in constant time for each change. Terms are sorted by width, so
// propagation stops at the first that fits within the slack.
#pragma once

#include "engine/propagator.h"
#include "model/problem.h"

namespace mini {

class Sum : public Propagator {
 public:
  // The variables must be distinct, and there must be at least one.
  Sum(Engine& engine, vector<Term> terms, Value limit);

  Event events(int slot) const override { return items_[slot].coeff > 0 ? kMinRose : kMaxFell; }
  bool notify(int slot) override;
  bool propagate() override;
  Index effort() const override { return lastScanned_; }

  Value limit() const { return limit_; }
  Term term(int slot) const { return {items_[slot].coeff, var(slot)}; }

 protected:
  Value countedLeast(int slot) const { return items_[slot].least; }

 private:
  struct Item {
    Value coeff;
    Value least;  // of the term, as counted in the slack
    Value width;  // its first width
  };
  struct Sorted {
    vector<Term> terms;
  };

  static Sorted widestFirst(const Engine& engine, vector<Term> terms);
  Sum(Engine& engine, const Sorted& sorted, Value limit);

  Value leastOf(int slot, Value coeff) const;

  vector<Item> items_;
  Index firstFree_ = 0;  // the slots before it are fixed
  Value limit_;
  Value slack_;
  int lastScanned_ = 0;
};

}  // namespace mini
