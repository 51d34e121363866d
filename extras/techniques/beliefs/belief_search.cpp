// Decimation (Montanari, Ricci-Tersenghi and Semerjian, 2007): propagate beliefs, decide the values
// that they favour most, and repeat. A node costs far more than in MAC, but a dive often gets close
// to a solution. Soon after its first failure, a search that learns takes over for the rest of the
// run. It only chooses decisions, so it is as complete as that search.
#include "extras/techniques/beliefs/belief_search.h"

#include "extras/techniques/beliefs/beliefs.h"
#include "extras/techniques/tree_search/searcher.h"

namespace mini {
namespace {

constexpr double kMostCellsOfBeliefs = 1e7;
constexpr double kStepsPerCell = 4;  // to set it up
constexpr double kStepsPerCellInDive = 20;
constexpr double kBytesPerCell = 8;
constexpr double kBytesPerSender = 400;

struct Style {
  bool forgets;       // the messages, before each update
  int sweeps;         // of an update
  double batch;       // the part of the free variables that is decided after one
  double noise;       // on the beliefs
  uint64_t patience;  // so many failures end the dive
};

// The runs take them in turn.
constexpr std::array<Style, 4> kStyles = {{
    {.forgets = true, .sweeps = 4, .batch = 0.02, .noise = 0.05, .patience = 1},
    {.forgets = false, .sweeps = 2, .batch = 0.02, .noise = 0.1, .patience = 10},
    {.forgets = true, .sweeps = 3, .batch = 0.07, .noise = 0.3, .patience = 1},
    {.forgets = true, .sweeps = 4, .batch = 0.005, .noise = 0.1, .patience = 5},
}};

Configuration afterDive(const Options& options) {
  return {.learn = options.get("learn") != "off",
          .variable = "cacd",
          .value = ValueRule::Cost,
          .saving = Saving::Phase,
          .lastConflict = 1};
}

class BeliefSearch : public Arm {
 public:
  BeliefSearch(Workspace& workspace, const vector<const FullPrimitive*>& primitives)
      : workspace_(workspace), context_(workspace.context()), engine_(context_.engine),
        beliefs_(context_, primitives),
        searcher_(workspace, afterDive(workspace.options()), [this] { return nextDecision(); }) {}

  void step() override {
    if (!searcher_.isPaused()) beginDive();
    conflictsSeen_ = context_.conflicts;
    searcher_.run(cutoffOf(RestartPolicy::Luby, runs_ / kStyles.size(), context_));
    if (!searcher_.isPaused()) ++runs_;
    workspace_.takeRefuted();  // it is no way to a proof, so it claims no extra turns
  }

 private:
  const Style& style() const { return kStyles[runs_ % kStyles.size()]; }

  void beginDive() {
    beliefs_.forget();
    planned_.clear();
    failures_ = 0;
  }

  optional<Atom> nextDecision() {
    if (context_.conflicts > conflictsSeen_) noteFailure();
    if (failures_ >= style().patience) return nullopt;
    while (!planned_.empty() && !engine_.isOpen(planned_.back().atom)) planned_.pop_back();
    if (planned_.empty()) plan();
    return planned_.empty() ? nullopt : optional(planned_.back().atom);
  }

  void noteFailure() {
    conflictsSeen_ = context_.conflicts;
    ++failures_;
    planned_.clear();
  }

  // A belief counts by how far it is above an even chance.
  void plan() {
    if (style().forgets) beliefs_.forget();
    beliefs_.update(style().sweeps);
    planned_ = beliefs_.favourites();
    std::erase_if(planned_, [&](const auto& one) { return !context_.isFree(one.atom.var); });
    for (auto& [atom, belief] : planned_) {
      const double draw = real(context_.random()) / real(UINT64_MAX);
      belief -= 1 / real(engine_.domain(atom.var).size);
      belief *= 1 + style().noise * draw;
    }
    ranges::stable_sort(planned_, {}, &Beliefs::Favourite::belief);
    const auto batch = static_cast<Index>(std::ceil(real(planned_.size()) * style().batch));
    planned_.erase(planned_.begin(), planned_.end() - batch);
  }

  Workspace& workspace_;
  Context& context_;
  const Engine& engine_;
  Beliefs beliefs_;
  Searcher searcher_;
  vector<Beliefs::Favourite> planned_;  // the next decision is the last
  uint64_t runs_ = 0;
  uint64_t failures_ = 0;  // of this dive
  uint64_t conflictsSeen_ = 0;
};

}  // namespace

// What is not for a relaxation only repeats other primitives, and would be believed twice.
vector<ArmPlan> beliefSearch(const Workspace& workspace) {
  if (!workspace.isOn("beliefs") || workspace.context().enumerating) return {};
  vector<const FullPrimitive*> primitives;
  double cells = 0;
  for (const FullPrimitive& p : workspace.problem().primitives) {
    if (hasRole(p, Role::Unposted) || hasRole(p, Role::Unrelaxed)) continue;
    const double own = cellsOfSender(p, workspace.problem());
    if (own == 0) continue;
    primitives.push_back(&p);
    cells += own + kBytesPerSender / kBytesPerCell;
    if (cells > kMostCellsOfBeliefs) return {};
  }
  if (primitives.empty()) return {};
  const auto make = [=](Workspace& own) {
    own.budget().allocate(kBytesPerCell * cells);
    own.budget().spend(static_cast<Value>(kStepsPerCell * cells));
    return std::make_unique<BeliefSearch>(own, primitives);
  };
  return {{.name = "beliefs",
           .duty = ArmPlan::Duty::Search,
           .make = make,
           .price = kStepsPerCellInDive * cells,
           .seeksFirstSolution = true}};
}

}  // namespace mini
