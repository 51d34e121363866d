#include "extras/techniques/symmetry/symmetry.h"

#include "extras/techniques/symmetry/breaking.h"

namespace mini {
namespace {

constexpr double kStepsPerEdge = 100;  // to build the graph and refine its colours
constexpr double kBytesPerEdge = 100;

class SymmetryBreaker : public Arm {
 public:
  explicit SymmetryBreaker(Workspace& workspace)
      : workspace_(workspace), graph_(graphOf(workspace.problem(), workspace.budget())),
        finder_(std::in_place, graph_, workspace.budget()) {}

  bool hasWork() const override { return finder_.has_value(); }

  void step() override {
    if (finder_->tryNextVertex()) return;
    const vector<Symmetry> symmetries = symmetriesOf(workspace_.problem(), graph_,
                                                     finder_->swaps());
    finder_.reset();
    graph_ = {};
    if (symmetries.empty()) return;
    breakSymmetries(symmetries, workspace_.context());
    workspace_.setCanonicaliser(std::bind_front(canonicalise, symmetries));
    if (workspace_.context().incumbent.exists()) canonicaliseIncumbent();
  }

 private:
  // The searches near the best solution would otherwise look where nothing is left.
  void canonicaliseIncumbent() {
    Context& context = workspace_.context();
    vector<Value> values = workspace_.bestValues();
    workspace_.canonicalise(values);
    const auto indexOf = [&](Var x) { return context.engine.domain(x).find(values[x]); };
    context.incumbent.indices = mapped(numbersBelow(values.size()), indexOf);
  }

  Workspace& workspace_;
  ColouredGraph graph_;
  optional<SwapSearch> finder_;
};

}  // namespace

vector<ArmPlan> symmetryBreaking(const Workspace& workspace) {
  if (!workspace.isOn("presolve") || workspace.context().enumerating) return {};
  const optional<Value> edges = edgesFor(workspace.problem());
  if (!workspace.isOn("symmetry") || !edges) return {};
  const auto make = [edges = *edges](Workspace& own) {
    own.budget().allocate(kBytesPerEdge * real(edges));
    own.budget().spend(edges * Value(kStepsPerEdge));
    return std::make_unique<SymmetryBreaker>(own);
  };
  return {{"symmetry", ArmPlan::Duty::Preparation, make, kStepsPerEdge * real(*edges)}};
}

}  // namespace mini
