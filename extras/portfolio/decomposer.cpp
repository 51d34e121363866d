#include "extras/portfolio/decomposer.h"

namespace mini {

constexpr Value kBudgetGrowth = 4;
constexpr uint64_t kWorkPerLook = 100;  // that the run must have done, for each step of the next
constexpr uint64_t kShortListing = 100'000;  // in work: the search may list a count of so little
constexpr int kStepsPerItem = 50;

Decomposer::Decomposer(Toolbox& toolbox, const Recipe& recipe, const MakeSolver& makeSolver)
    : Arm(toolbox, recipe), makeSolver_(std::bind_front(makeSolver, std::ref(context()))) {
  if (!context().enumerating) return;
  network_.emplace(context().problem, &engine());
  nextLook_ = engine().work().total() + kShortListing;
}

// Where a count falls apart at all, multiplying beats listing.
double Decomposer::estimate() const {
  if (!programme_) return HUGE_VAL;
  return context().enumerating ? 0 : programme_->workLeft();
}

void Decomposer::step() {
  if (!programme_) look();
  const Programme::State state = programme_->step();
  if (state == Programme::State::Working) return;
  if (state == Programme::State::Finished) {
    nextLook_ = UINT64_MAX;
    conclude(programme_->answer());
  }
  programme_.reset();
  if (!context().enumerating) network_.reset();
}

void Decomposer::look() {
  Work& work = engine().work();
  const uint64_t before = work.total();
  if (!network_) network_.emplace(context().problem, &engine());
  work.add(kStepsPerItem * network_->items().size());
  Tree tree = decompose(*network_, budget_, work);
  budget_ *= kBudgetGrowth;
  nextLook_ = tree.ranOut ? kWorkPerLook * kBudgetGrowth * (work.total() - before) : UINT64_MAX;
  programme_ = Programme::make(*network_, std::move(tree), context().enumerating, makeSolver_,
                               work);
}

// The network is the problem less some constraints, so its least cost is a bound in any case.
void Decomposer::conclude(const Programme::Answer& answer) {
  const Problem& problem = context().problem;
  if (answer.solution && context().enumerating) {
    context().total = answer.count;
    const auto indexOf = [&](Var x) { return engine().domain(x).find((*answer.solution)[x]); };
    if (!context().incumbent.exists())
      context().record(mapped(numbersBelow(problem.variables()), indexOf));
  }
  if (!answer.solution || context().enumerating) {
    engine().refute(0);
    return;
  }
  if (problem.hasCost()) engine().post(engine().atLeast(problem.cost, answer.cost));
  if (engine().propagate()) searcher().propose(*answer.solution, network_->members());
}

}  // namespace mini
