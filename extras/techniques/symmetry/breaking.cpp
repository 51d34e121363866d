#include "extras/techniques/symmetry/breaking.h"

#include "extras/techniques/learning/explained_sum.h"
#include "extras/techniques/presolve/passes.h"
#include "propagators/poster.h"

namespace mini {
namespace {

using Move = Symmetry::Move;

constexpr Value kMostClauses = 100'000;   // of all comparisons together
constexpr int kLongestComparison = 50;    // in variables
constexpr Value kMostPushes = 1'000'000;  // see keepAffordable()
constexpr double kStepsForCliques = 3e7;
constexpr int kStepsPerClause = 100;
constexpr Value kMostValues = 64;  // of a variable that is compared value by value

Symmetry symmetryOf(const ColouredGraph& graph, const Swap& swap) {
  std::map<int, Move> moves;
  for (const auto& [from, to] : swap) {
    if (from < graph.variables) moves[to] = {to, from};
    if (!graph.isAtom(from)) continue;
    const auto [source, old] = graph.atomAt(from);
    const auto [x, label] = graph.atomAt(to);
    if (label != old) moves.try_emplace(x, Move{x, source}).first->second.labels[old] = label;
  }
  return {mapped(moves, [](const auto& entry) { return entry.second; })};
}

// Relabelling changes a maximum. But if it only swaps two values throughout, then a solution that
// comes after its image has the greater of them, so the image is no worse.
bool keepsObjective(const ColouredGraph& graph, const Symmetry& symmetry) {
  const auto changesMaximum = [&](const Move& move) {
    return graph.isUnderMaximum[move.var] && !move.labels.empty();
  };
  const auto swapsTheTwo = [&](const Move& move) {
    return changesMaximum(move) && move.source == move.var && move.labels.size() == 2 &&
           move.labels == symmetry.moves[0].labels;
  };
  return none_of(symmetry.moves, changesMaximum) || all_of(symmetry.moves, swapsTheTwo);
}

// Swaps of variables make chains x <= y <= z ..., along which each decision may push all the later
// bounds. So on one branch, a link moves once for each of its values, or for each link before it.
void keepAffordable(const FullProblem& problem, vector<Symmetry>& symmetries) {
  Value pushes = 0;
  Value kept = 0;
  for (const Symmetry& symmetry : symmetries) {
    const Move& first = symmetry.moves[0];
    if (first.source != first.var) pushes += std::min(problem.domains[first.var].size(), kept);
    if (pushes > kMostPushes) break;
    ++kept;
  }
  symmetries.resize(kept);
}

// By variable: its place in all comparisons. If values swap, the largest cliques come first, since
// that fixes their variables.
vector<int> ranksFor(const FullProblem& problem, const vector<Symmetry>& symmetries) {
  const auto relabels = [](const Symmetry& symmetry) { return !symmetry.moves[0].labels.empty(); };
  vector<vector<int>> cliques;
  if (any_of(symmetries, relabels)) {
    Work work;
    Budget budget(work, kStepsForCliques);
    ranges::copy(findCliques(problem, budget), std::back_inserter(cliques));
    for (const FullPrimitive& p : span(problem.primitives).first(problem.originalPrimitives))
      if (const auto* all = p.as<flat::AllDifferent>()) cliques.push_back(distinct(all->vars));
    ranges::stable_sort(cliques, std::greater(), &vector<int>::size);
  }
  cliques.push_back(numbersBelow(problem.variables()));
  vector<int> ranks(problem.variables(), -1);
  int next = 0;
  for (const int x : std::views::join(cliques)) {
    if (ranks[x] >= 0) continue;
    ranks[x] = next;
    ++next;
  }
  return ranks;
}

// The clauses of one comparison. At each place, a new flag says that all has been equal so far.
class Comparison {
 public:
  explicit Comparison(Context& context)
      : domains_(context.problem.domains), engine_(context.engine), learning_(context.learning) {}

  void add(const Symmetry& symmetry, size_t mostClauses) {
    std::set<int> settled;  // a variable is equal to its source if that was equal to it
    for (const Move& move : symmetry.moves) {
      if (settled.contains(move.var) || domains_[move.var].size() == 1) continue;
      settled.insert(move.source);
      const bool goesOn = move.source == move.var ? compareWithItself(move) : compare(move);
      if (!goesOn || ssize(settled) >= kLongestComparison || clauses_ > mostClauses) return;
    }
  }

 private:
  // False if the comparison cannot go on past this place.
  bool compareWithItself(const Move& move) {
    vector<Test> changes;
    for (const auto& [v, label] : move.labels) {
      if (label < v) whileTied({{move.var, Op::Ne, v}});
      changes.push_back({move.var, Op::Eq, v});
    }
    if (ssize(changes) == domains_[move.var].size()) return false;
    const Test next = newFlag();
    whileTied(appended(changes, next));
    for (const Test change : changes) addClause({!next, !change});
    tied_ = next;
    return true;
  }

  bool compare(const Move& move) {
    const auto& [x, y, labels] = move;
    if (!labels.empty()) return false;
    if (domains_[x].size() > kMostValues) {
      if (!tied_) engine_.add<ExplainedSum>(learning_.reasons, vector<Term>{{1, x}, {-1, y}}, 0);
      return false;
    }
    const Test next = newFlag();
    for (const Value v : domains_[x].values()) {
      whileTied({{x, Op::Le, v - 1}, {y, Op::Ge, v}});
      whileTied({{x, Op::Le, v - 1}, {y, Op::Ge, v + 1}, next});
      addClause({!next, {x, Op::Ge, v + 1}, {y, Op::Le, v}});
    }
    tied_ = next;
    return true;
  }

  Test newFlag() {
    const Test flag = {engine_.addVariable(0, 1), Op::Eq, 1};
    if (tied_) addClause({!flag, *tied_});
    return flag;
  }

  void whileTied(const vector<Test>& tests) { addClause(tied_ ? appended(tests, !*tied_) : tests); }

  void addClause(const vector<Test>& tests) {
    const vector<Atom> atoms = mapped(tests, [&](Test test) { return atomOf(engine_, test); });
    if (!engine_.refuted()) learning_.clauses.add(atoms, {}, kSymmetryOrigin);
    engine_.work().add(kStepsPerClause);
    ++clauses_;
  }

  const vector<IntSet>& domains_;
  Engine& engine_;
  Learning& learning_;
  size_t clauses_ = 0;
  optional<Test> tied_;  // nothing at the first place
};

// True if the image comes first; then it replaces the values.
bool improve(const Symmetry& symmetry, vector<Value>& values) {
  const vector<Value> own = mapped(symmetry.moves, [&](const Move& m) { return values[m.var]; });
  const vector<Value> image = mapped(symmetry.moves, [&](const Move& move) {
    const Value v = values[move.source];
    return move.labels.contains(v) ? move.labels.at(v) : v;
  });
  if (image >= own) return false;
  for (size_t i = 0; i < image.size(); ++i) values[symmetry.moves[i].var] = image[i];
  return true;
}

}  // namespace

vector<Symmetry> symmetriesOf(const FullProblem& problem, const ColouredGraph& graph,
                              const vector<Swap>& swaps) {
  vector<Symmetry> symmetries;
  for (const Swap& swap : swaps) {
    const Symmetry symmetry = symmetryOf(graph, swap);
    if (!symmetry.moves.empty() && keepsObjective(graph, symmetry)) symmetries.push_back(symmetry);
  }
  keepAffordable(problem, symmetries);
  const vector<int> ranks = ranksFor(problem, symmetries);
  for (Symmetry& symmetry : symmetries)
    ranges::sort(symmetry.moves, {}, [&](const Move& move) { return ranks[move.var]; });
  return symmetries;
}

void breakSymmetries(const vector<Symmetry>& symmetries, Context& context) {
  context.engine.setOrigin(kSymmetryOrigin);
  for (const Symmetry& symmetry : symmetries)
    Comparison(context).add(symmetry, kMostClauses / symmetries.size());
  context.engine.setOrigin(kNoOrigin);
}

// Each step moves it forward in the one order, so it ends.
void canonicalise(const vector<Symmetry>& symmetries, vector<Value>& values) {
  for (bool moved = true; moved;) {
    moved = false;
    for (const Symmetry& symmetry : symmetries)
      if (improve(symmetry, values)) moved = true;
  }
}

}  // namespace mini
