#include "extras/techniques/decomposition/decomposer.h"

#include "extras/techniques/decomposition/dynamic_programme.h"
#include "extras/techniques/tree_search/searcher.h"

namespace mini {
namespace {

constexpr double kReadingsPerLook = 10;
constexpr double kLookGrowth = 4;
constexpr double kThoroughLook = 1.5e7;  // enough for most narrow problems

class Decomposer : public Arm {
 public:
  // Without domains, it takes those of the root at each look.
  Decomposer(Workspace& workspace, optional<vector<IntSet>> domains)
      : workspace_(workspace), context_(workspace.context()), domains_(std::move(domains)),
        look_(kReadingsPerLook * workspace.size()) {}

  bool hasWork() const override { return programme_ || !std::isinf(look_); }
  bool isSearch(bool planned) const override { return planned || programme_ != nullptr; }
  double price() const override { return programme_ ? programme_->price() : look_; }

  bool isNearItsEnd() const override { return programme_ && programme_->isNearItsEnd(); }

  void step() override {
    if (!programme_) return look();
    const Programme::State state = programme_->step();
    if (state == Programme::State::Working) return;
    if (state == Programme::State::Finished) {
      look_ = HUGE_VAL;
      conclude(programme_->answer());
    }
    release();
  }

 private:
  void release() {
    programme_.reset();
    network_.reset();
    workspace_.budget().release(workspace_.budget().allocated());
  }

  // A tree from a short look is kept only if eliminating along it costs no more than a long look.
  // The cells of a count are too costly for that.
  void look() {
    Budget& budget = workspace_.budget();
    network_.emplace(context_.problem, domains_ ? *domains_ : domainsAtRoot(context_), budget);
    Tree tree = decompose(*network_, budget.part(look_));
    const bool isLight = !context_.enumerating && tree.weight <= std::log(kThoroughLook);
    const bool isHasty = tree.ranOut && look_ < kThoroughLook && !isLight;
    look_ = tree.ranOut ? kLookGrowth * look_ : HUGE_VAL;
    if (isHasty) release();
    else programme_ = Programme::make(*network_, std::move(tree), workspace_);
  }

  // The network is the problem less some constraints, so its least cost is a bound in any case.
  void conclude(const Programme::Answer& answer) {
    const FullProblem& problem = context_.problem;
    Engine& engine = context_.engine;
    if (answer.solution && context_.enumerating) {
      context_.total = answer.count;
      const auto indexOf = [&](Var x) { return engine.domain(x).find((*answer.solution)[x]); };
      if (!context_.incumbent.exists())
        context_.record(mapped(numbersBelow(problem.variables()), indexOf));
    }
    if (!answer.solution || context_.enumerating) return engine.refute(0);
    if (problem.hasCost()) engine.post(engine.atLeast(problem.cost, answer.cost));
    if (engine.propagate())
      Searcher(workspace_, kNearBest).propose(*answer.solution, network_->members());
  }

  Workspace& workspace_;
  Context& context_;
  optional<vector<IntSet>> domains_;
  double look_;  // the work of the next
  optional<Network> network_;
  unique_ptr<Programme> programme_;
};

}  // namespace

// A count needs every solution, so its domains are taken before any search has listed one. Where it
// falls apart at all, multiplying beats listing, so it has a turn in each round.
vector<ArmPlan> decomposition(const Workspace& workspace) {
  Context& context = workspace.context();
  if (!workspace.isOn("decompose") || workspace.options().goal == Goal::All) return {};
  optional<vector<IntSet>> domains;
  if (context.enumerating && context.engine.propagate()) domains = domainsAtRoot(context);
  const auto make = [domains](Workspace& own) {
    return std::make_unique<Decomposer>(own, domains);
  };
  return {{"decomposition", domains ? ArmPlan::Duty::Search : ArmPlan::Duty::Specialist, make}};
}

int widthOf(const FullProblem& problem) {
  Work work;
  Budget budget(work, kThoroughLook);
  return decompose(Network(problem, problem.domains, budget), budget).width;
}

}  // namespace mini
