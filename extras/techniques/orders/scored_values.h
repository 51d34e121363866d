// A value order of one's own: the search tries the value with the highest score first, and among
// equals the least. It can only choose among the values that are left, so it changes no answer. Of
// a wide domain, only the two bounds are scored. A decision costs a score for each value.
#pragma once

#include "extras/techniques/context.h"

namespace mini {

class ScoredValues {
 public:
  explicit ScoredValues(Context& context) : engine_(context.engine) {}
  virtual ~ScoredValues() = default;

  double scoreOf(Var x, Index a) const {
    const double number = score(x, engine_.domain(x).value(a));
    if (std::isnan(number)) throw Error("the value order scores NaN");
    return number;
  }

  Index bestOf(Var x) const {
    const Domain& d = engine_.domain(x);
    vector<Index> candidates = {d.lo};
    if (d.hi - d.lo >= kWideDomain) candidates.push_back(d.hi);
    for (Index a = d.lo + 1; a <= d.hi && d.hi - d.lo < kWideDomain; ++a)
      if (engine_.contains(x, a)) candidates.push_back(a);
    engine_.work().add(candidates.size());
    const vector<double> scores = mapped(candidates, [&](Index a) { return scoreOf(x, a); });
    return candidates[ranges::max_element(scores) - scores.begin()];
  }

 protected:
  virtual double score(Var x, Value v) const = 0;  // any number; NaN is an error

  const Engine& engine() const { return engine_; }

 private:
  Engine& engine_;
};

using ValuesFactory = std::function<shared_ptr<ScoredValues>(Context&)>;

template <class Values> shared_ptr<ScoredValues> makeValues(Context& context) {
  return std::make_shared<Values>(context);
}

}  // namespace mini
