// A new propagator, x + gap <= y, run by the real search. docs/extending.md walks through it.
#include <iostream>

#include "search/portfolio.h"

namespace mini {

class Precedes : public Propagator {
 public:
  Precedes(Engine& engine, Var x, Var y, Value gap) : Propagator(engine, "precedes", {x, y}), gap_(gap) {}

  bool propagate() override { return setMin(1, domain(0).min + gap_) && setMax(0, domain(1).max - gap_); }

  // Optional: only these two changes can lead to a removal.
  Event events(int slot) const override { return slot == 0 ? kMinRose : kMaxFell; }

  // Optional: one bound is a shorter reason than the default, which is all that was known of both variables.
  void explain(const Inference& inference, Reason& reason) override {
    reason.push_back(inference.cause.hint == 1 ? past(0, inference).lower() : past(1, inference).upper());
  }

 private:
  Value gap_;
};

}  // namespace mini

// Counts the ways to start three tasks of length 2, in order, at times 0 to 7.
int main() {
  using namespace mini;
  const Problem problem = {.domains = {{0, 7}, {0, 7}, {0, 7}}};
  Options options;
  options.goal = Goal::Count;
  Engine engine;
  Result result;
  Search search(problem, engine, options, result);
  engine.add<Precedes>(0, 1, 2);
  engine.add<Precedes>(1, 2, 2);
  search.onSolution = [&] { return static_cast<Value>(++result.solutions); };
  Portfolio(search).run();
  std::cout << result.solutions << " schedules\n";
  return 0;
}
