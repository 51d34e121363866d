#include "tests/support/audit.h"

#include <gtest/gtest.h>

#include "extras/techniques/learning/reasons.h"
#include "extras/techniques/portfolio/settings.h"
#include "extras/techniques/propagators/full_poster.h"

namespace mini::test {
namespace {

using Indices = vector<Index>;

class Auditor {
 public:
  Auditor(Context& context, const FullInstance& instance, std::uint64_t seed)
      : engine_(context.engine), reasons_(context.learning.reasons), instance_(instance),
        random_(seed) {}

  size_t run(Consistency claimed) {
    if (engine_.propagate()) explore();
    auto found = mapped(solutions_, [&](const Indices& solution) { return valuesOf(solution); });
    ranges::sort(found);
    EXPECT_EQ(found, enumerate(instance_));
    for (const Reason& nogood : nogoods_)
      EXPECT_TRUE(within(nogood).empty()) << "a reason does not imply its atom";
    for (const Node& node : nodes_)
      if (claimed == Consistency::Arc) checkSupports(node);
    return nodes_.size();
  }

 private:
  struct Node {
    Reason decisions;
    vector<Indices> domains;  // of the instance's variables
  };

  vector<Value> valuesOf(const Indices& solution) const {
    const auto valueOf = [&](Var x) { return engine_.domain(x).value(solution[x]); };
    return mapped(numbersBelow(instance_.variables()), valueOf);
  }

  Indices indicesOf(Var x) const {
    Indices indices;
    for (Index a = engine_.domain(x).lo; a <= engine_.domain(x).hi; ++a)
      if (engine_.contains(x, a)) indices.push_back(a);
    return indices;
  }

  // The solutions in which all the atoms hold.
  vector<const Index*> within(const Reason& atoms) const {
    vector<const Index*> kept;
    for (const Indices& solution : solutions_) {
      const auto holds = [&](Atom atom) { return atom.holdsFor(solution[atom.var]); };
      if (std::all_of(atoms.begin(), atoms.end(), holds)) kept.push_back(solution.data());
    }
    return kept;
  }

  void explore() {
    Node node;
    for (int level = 1; level <= engine_.level(); ++level)
      node.decisions.push_back(engine_.decision(level));
    for (Var x = 0; x < instance_.variables(); ++x) node.domains.push_back(indicesOf(x));
    nodes_.push_back(node);
    const optional<Atom> atom = drawDecision(node);
    if (!atom) {
      solutions_.push_back(mapped(engine_.domains(), &Domain::lo));
      return;
    }
    for (const Atom branch : {*atom, !*atom}) {
      engine_.decide(branch);
      const bool consistent = engine_.propagate();
      if (!consistent || random_.oneIn(4)) explainTrail();
      if (consistent) explore();
      else note(reasons_.explainConflict(), engine_.now());
      engine_.backtrack(engine_.level() - 1);
    }
  }

  // Auxiliary variables come last.
  optional<Atom> drawDecision(const Node& node) {
    vector<Var> free;
    for (Var x = 0; x < engine_.variables(); ++x)
      if (!engine_.domain(x).fixed() && (x < instance_.variables() || free.empty()))
        free.push_back(x);
    if (free.empty()) return nullopt;
    const Var x = random_.any(free);
    if (x < instance_.variables() && random_.oneIn(2))
      return Atom{x, Rel::Eq, random_.any(node.domains[x])};
    return Atom{x, Rel::Le, random_.between(engine_.domain(x).lo, engine_.domain(x).hi - 1)};
  }

  // Old changes are explained too, because the propagators' state has moved on since.
  void explainTrail() {
    for (Time time = 0; time < engine_.now(); ++time) {
      const Change& change = engine_.trail()[time];
      if (change.cause.source == Cause::kDecision) continue;
      Reason reason;
      reasons_.explain(reasons_.inferenceAt(time), reason);
      note(reason, time, {!change.atom});
    }
  }

  void note(const Reason& reason, Time time, Reason nogood = {}) {
    for (const Atom atom : reason)
      EXPECT_TRUE(engine_.isTrue(atom) && reasons_.history().since(atom) < time)
          << "a reason comes too late";
    nogood.insert(nogood.end(), reason.begin(), reason.end());
    const string key = joined(
        mapped(nogood, [](Atom a) { return cat(a.var, char('a' + int(a.rel)), a.index); }));
    if (noted_.insert(key).second) nogoods_.push_back(nogood);
  }

  void checkSupports(const Node& node) const {
    const vector<const Index*> solutions = within(node.decisions);
    for (Var x = 0; x < instance_.variables(); ++x) {
      const Indices column = mapped(solutions, [&](const Index* solution) { return solution[x]; });
      ASSERT_EQ(node.domains[x], distinct(column)) << "x" << x << " has a value without support";
    }
  }

  Engine& engine_;
  Reasons& reasons_;
  const FullInstance& instance_;
  Generator random_;
  vector<Indices> solutions_;
  vector<Reason> nogoods_;  // no solution may satisfy all the atoms of one
  std::set<string> noted_;
  vector<Node> nodes_;
};

}  // namespace

Posted::Posted(FullProblem given, const Switches& switches) : problem(std::move(given)) {
  post(context, optionsOf(switches));
}

size_t audit(Context& context, const FullInstance& instance, Consistency claimed,
             std::uint64_t seed) {
  return Auditor(context, instance, seed).run(claimed);
}

size_t audit(const Family& family) {
  size_t nodes = 0;
  std::uint64_t removals = 0;
  for (int seed = 0; seed < family.seeds && !testing::Test::HasFailure(); seed += kStride) {
    Generator g(seed);
    const string xml = g.xml(family.constraints(g));
    SCOPED_TRACE(xml);
    const FullInstance instance = instanceOf(xml);
    FullProblem problem = flattenAll(instance);
    if (family.presolve) family.presolve(problem);
    Posted posted(std::move(problem), family.switches);
    Engine& engine = posted.engine;
    nodes += audit(posted.context, instance, family.claimed, seed);
    if (engine.activity().contains(family.propagator))
      removals += engine.activity().at(family.propagator).removals;
  }
  EXPECT_GT(removals, 0) << family.propagator << " did nothing";
  return nodes;
}

}  // namespace mini::test
