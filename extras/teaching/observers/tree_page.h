#pragma once

#include "extras/teaching/observers/names.h"

namespace mini {

// One step of the search.
struct Step {
  struct Weight {  // in dom/wdeg
    int propagator;
    string name;
    int value;
  };

  // decide, assume, refute, infer, fail, solution, learn, jump, restart or last-conflict
  string_view kind;
  int level;
  span<const Atom> atoms;
  string detail;
  Var wipedOut = kNoVar;
  optional<Weight> weight;  // that a failure has raised
  int target = 0;           // the level to which a jump leads
};

// Gathers the first steps of a search as the data of the page in page/.
class TreePage {
 public:
  TreePage(const FullInstance& instance, const FullProblem& problem, const Store& store,
           const Names& names)
      : instance_(instance), problem_(problem), store_(store), names_(names) {}

  bool isFull() const;
  void add(const Step& step);
  void plot(double seconds, Value cost, Value bound);
  string html(const Result& result) const;

 private:
  string variable(Var x) const;
  string resources() const;

  const FullInstance& instance_;
  const FullProblem& problem_;
  const Store& store_;
  const Names& names_;
  string events_;
  string bounds_;
  size_t nodes_ = 0;
};

}  // namespace mini
