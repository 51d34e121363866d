// Walks the whole search tree of a small instance with random decisions, and holds everything that
// the engine does against enumeration: its solutions, each explanation, and the consistency reached
// at each node.
#pragma once

#include <gtest/gtest.h>

#include "propagators/post.h"
#include "tests/generator.h"

namespace mini::test {

enum class Consistency : std::uint8_t { kAny, kBounds, kArc };

class Audit {
 public:
  Audit(const Problem& problem, const Options& options, uint64_t seed) : random_(seed) {
    Poster(problem, options, engine).post();
  }

  void run(const Instance& instance, Consistency claimed) {
    instanceSize_ = static_cast<int>(instance.variables.size());
    if (engine.propagate()) explore();
    auto found = map(solutions_, [&](const vector<Index>& solution) { return valuesOf(solution); });
    ranges::sort(found);
    ASSERT_EQ(found, enumerate(instance));
    for (const Reason& nogood : nogoods_)
      ASSERT_TRUE(within(nogood).empty()) << "a reason does not imply its atom";
    for (size_t i = 0; i < nodes_.size() && claimed != Consistency::kAny; ++i)
      checkNode(nodes_[i], claimed);
  }

  size_t nodes() const { return nodes_.size(); }

  Engine engine;

 private:
  struct Node {
    Reason decisions;
    vector<vector<Index>> domains;
  };

  vector<Value> valuesOf(const vector<Index>& solution) const {
    return map(iota(instanceSize_), [&](Var x) { return engine.domain(x).value(solution[x]); });
  }

  vector<Index> indicesOf(Var x) const {
    vector<Index> indices;
    for (Index a = engine.domain(x).lo; a <= engine.domain(x).hi; ++a)
      if (engine.contains(x, a)) indices.push_back(a);
    return indices;
  }

  // The solutions in which all the atoms hold.
  vector<const Index*> within(const Reason& atoms) const {
    vector<const Index*> kept;
    for (const vector<Index>& solution : solutions_) {
      const Atom *atom = atoms.data(), *end = atom + atoms.size();
      while (atom != end && atom->holdsFor(solution[atom->var])) ++atom;
      if (atom == end) kept.push_back(solution.data());
    }
    return kept;
  }

  void explore() {
    const auto domains = map(iota(instanceSize_), [&](Var x) { return indicesOf(x); });
    nodes_.push_back(
        {map(views::iota(1, engine.level() + 1), [&](int k) { return engine.decision(k); }),
         domains});
    vector<Var> open;
    for (Var x = 0; x < engine.variables(); ++x)
      if (!engine.domain(x).fixed() && (x < instanceSize_ || open.empty())) open.push_back(x);
    if (open.empty()) return solutions_.push_back(map(engine.domains(), &Domain::lo));
    const Var x = random_.any(open);
    const Index lo = engine.domain(x).lo, hi = engine.domain(x).hi;
    const Atom atom = x < instanceSize_ && random_.oneIn(2)
                          ? Atom{x, Rel::Eq, random_.any(domains[x])}
                          : Atom{x, Rel::Le, random_.between(lo, hi - 1)};
    for (const Atom branch : {atom, !atom}) {
      engine.decide(branch);
      const bool consistent = engine.propagate();
      if (!consistent || random_.oneIn(4)) explainTrail();
      if (consistent) explore();
      else note(engine.explainConflict(), engine.now());
      engine.backtrack(engine.level() - 1);
    }
  }

  // Old entries are explained too, because the propagators' state has moved on since.
  void explainTrail() {
    for (Time time = 0; time < engine.now(); ++time) {
      const Store::Entry& entry = engine.trail()[time];
      if (entry.cause.source == Cause::kDecision) continue;
      Reason reason;
      engine.explain({entry.atom, entry.cause, time}, reason);
      note(reason, time, {!entry.atom});
    }
  }

  void note(const Reason& reason, Time time, Reason nogood = {}) {
    for (const Atom atom : reason)
      EXPECT_TRUE(engine.isTrue(atom) && engine.since(atom) < time) << "a late reason";
    nogood.insert(nogood.end(), reason.begin(), reason.end());
    uint64_t hash = 0;
    for (const auto [x, rel, a] : nogood)
      hash = (hash + a * 4096 + x * 4L + int(rel) + 1) * 0x9E3779B97F4A7C15;
    if (noted_.insert(hash).second) nogoods_.push_back(nogood);
  }

  void checkNode(const Node& node, Consistency claimed) const {
    const auto solutions = within(node.decisions);
    ASSERT_FALSE(solutions.empty()) << "a dead end went unnoticed";
    for (Var x = 0; x < instanceSize_; ++x) {
      const vector<Index> column = map(solutions,
                                       [&](const Index* solution) { return solution[x]; });
      ASSERT_EQ(node.domains[x].front(), ranges::min(column)) << "x" << x;
      ASSERT_EQ(node.domains[x].back(), ranges::max(column)) << "x" << x;
      ASSERT_TRUE(claimed != Consistency::kArc || ssize(node.domains[x]) == countDistinct(column))
          << "x" << x;
    }
  }

  Generator random_;
  int instanceSize_ = 0;
  vector<vector<Index>> solutions_;
  vector<Reason> nogoods_;  // no solution may satisfy all the atoms of one
  std::set<uint64_t> noted_;
  vector<Node> nodes_;
};

inline Problem flattenAll(const Instance& instance) {
  return flatten(instance, map(iota(instance.constraints.size())), false, [] {});
}

}  // namespace mini::test
