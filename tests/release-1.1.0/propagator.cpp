// A new constraint, x + gap <= y, with its own propagator. docs/extending.md walks through it.
#include <mini.h>
#include <mini_extend.h>

#include <iostream>

using namespace mini;

class Precedes : public Propagator {
 public:
  Precedes(Engine& engine, const vector<Var>& scope, Value gap)
      : Propagator(engine, "precedes", scope), gap_(gap) {}

  bool propagate() override {
    return setMin(1, domain(0).min + gap_) && setMax(0, domain(1).max - gap_);
  }

  // Optional: only these two changes can lead to a removal.
  Event events(int slot) const override { return slot == 0 ? kMinRose : kMaxFell; }

  // Optional: one bound is a shorter reason than all that was known of both variables.
  void explain(const Inference& inference, Reason& reason) override {
    if (inference.cause.hint == 1) reason.push_back(past(0, inference).lower());
    else reason.push_back(past(1, inference).upper());
  }

 private:
  Value gap_;
};

CustomConstraint precedes(const Expr& x, const Expr& y, Value gap) {
  return {.name = "precedes",
          .scope = {x, y},
          .holds = [=](const Solution& s) { return s[x] + gap <= s[y]; },
          .post = [=](Engine& engine, const vector<Var>& xy) { engine.add<Precedes>(xy, gap); }};
}

// Counts the ways to start three tasks of length 2, in order, at times 0 to 7.
int main() {
  Model model;
  const Expr a = model.variable("a", 0, 7);
  const Expr b = model.variable("b", 0, 7);
  const Expr c = model.variable("c", 0, 7);
  model.add(precedes(a, b, 2));
  model.add(precedes(b, c, 2));

  Options options;
  options.goal = Goal::Count;
  std::cout << Solver(model, options).solve().solutions << " schedules\n";
  return 0;
}
