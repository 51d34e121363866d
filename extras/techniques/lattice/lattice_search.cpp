#include "extras/techniques/lattice/lattice_search.h"

#include "extras/techniques/lattice/lattice.h"
#include "extras/techniques/tree_search/searcher.h"

namespace mini {
namespace {

constexpr int kMostUnknowns = 200;
constexpr double kWeightOfEquations = 100;  // a miss by one outweighs all the domains
constexpr double kBeamGrowth = 2;
constexpr double kNarrowBeam = 1000;  // most systems that it solves at all need no more
constexpr double kWidestBeam = 50'000;

class LatticeSearch : public Arm {
 public:
  LatticeSearch(Workspace& workspace, const vector<const flat::Linear*>& equations,
                vector<Var> vars)
      : engine_(workspace.engine()), budget_(workspace.budget()), vars_(std::move(vars)),
        n_(narrow(vars_.size())), lattice_(n_), searcher_(workspace, kCheapest) {
    for (const Var x : vars_) {  // each counts in standard deviations of its domain
      const Domain& d = engine_.domain(x);
      const double deviation = std::sqrt((std::pow(real(d.width()) + 1, 2) - 1) / 12);
      add({{1, x}}, real(d.min + d.max) / 2, d.fixed() ? kWeightOfEquations : 1 / deviation);
    }
    for (const flat::Linear* p : equations) add(p->terms, real(p->constant), kWeightOfEquations);
  }

  bool hasWork() const override { return beam_ < kWidestBeam; }
  bool hasComeNearer() const override { return beam_ < kNarrowBeam; }
  double price() const override { return beam_ * n_ * n_ / 2; }

  void step() override {
    while (lattice_.reduce()) {
      budget_.spend(4 * n_);
      if (budget_.isSpent()) return;
    }
    if (!budget_.hasRoomFor(2 * beam_ * n_ * sizeof(double))) throw OutOfBytes();
    for (const Lattice::Row& point : lattice_.nearestPoints(static_cast<size_t>(beam_)))
      if (hasWork() && engine_.propagate()) tryOut(point);
    beam_ *= kBeamGrowth;
  }

 private:
  void add(const vector<Term>& terms, double total, double weight) {
    Lattice::Row row(n_);
    for (const auto [coeff, x] : terms)
      row[ranges::lower_bound(vars_, x) - vars_.begin()] = weight * real(coeff);
    lattice_.add(appended(row, weight * total));
  }

  void tryOut(const Lattice::Row& point) {
    budget_.spend(n_ * n_ / 2);
    vector<Atom> atoms;
    for (int i = 0; i < n_; ++i) {
      const Domain& d = engine_.domain(vars_[i]);
      if (!(point[i] >= real(d.min) && point[i] <= real(d.max))) return;
      atoms.push_back(engine_.equals(vars_[i], std::llround(point[i])));
      if (engine_.isFalse(atoms.back())) return;
    }
    searcher_.runWithin(atoms, 1);
  }

  Engine& engine_;
  Budget& budget_;
  vector<Var> vars_;  // sorted
  int n_;
  Lattice lattice_;
  Searcher searcher_;
  double beam_ = 1;
};

}  // namespace

// Most of what the problem states must be equations. A point would hardly ever happen to satisfy an
// allDifferent.
vector<ArmPlan> latticeSearch(const Workspace& workspace) {
  if (!workspace.isOn("lattice") || workspace.context().enumerating) return {};
  const FullProblem& problem = workspace.problem();
  vector<const flat::Linear*> equations;
  vector<Var> vars;
  for (const FullPrimitive& p : problem.primitives) {
    if (p.as<flat::AllDifferent>() != nullptr) return {};
    if (inequalitiesOf(p).size() != 2 || (!isStated(problem, p) && !hasRole(p, Role::Unposted)))
      continue;
    equations.push_back(p.as<flat::Linear>());
    ranges::copy(p.scope(), std::back_inserter(vars));
  }
  vars = distinct(vars);
  const auto stated = ranges::count_if(problem.primitives,
                                       std::bind_front(isStated, std::cref(problem)));
  if (vars.empty() || vars.size() > kMostUnknowns || 2 * ssize(equations) <= stated) return {};
  const auto make = [=](Workspace& own) {
    return std::make_unique<LatticeSearch>(own, equations, vars);
  };
  return {
      {.name = "lattice", .duty = ArmPlan::Duty::Search, .make = make, .seeksFirstSolution = true}};
}

}  // namespace mini
