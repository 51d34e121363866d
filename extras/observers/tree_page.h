#pragma once

#include "engine/store.h"
#include "model/instance.h"
#include "model/problem.h"

namespace mini {

// One step of the search, in the instance's own names.
struct Step {
  string_view kind;  // decide, refute, infer, fail, solution, learn, restart or last-conflict
  int level;
  string text;  // it starts with the kind
  span<const Atom> atoms;
};

// Gathers the first steps of a search as the data of tree.html.
class TreePage {
 public:
  TreePage(const Instance& instance, const Problem& problem, const Store& store)
      : instance_(instance), problem_(problem), store_(store) {}

  bool isFull() const;
  void add(const Step& step);
  void plot(double seconds, Value cost, Value bound);
  string html() const;

 private:
  const Instance& instance_;
  const Problem& problem_;
  const Store& store_;
  string events_;
  string bounds_;
  size_t nodes_ = 0;
};

// The value that an atom speaks of.
Value valueIn(const Store& store, Atom atom);

}  // namespace mini
