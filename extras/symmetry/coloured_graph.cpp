#include "extras/symmetry/coloured_graph.h"

#include <set>

#include "extras/presolve/partition.h"

namespace mini {
namespace {

using Kind = Primitive::Kind;

// Of the constraints. Tuples, and atoms, may each have as many again.
constexpr Value kMostEdges = 300'000;

enum Mark : std::uint8_t {
  kVariable,
  kUnique,
  kAtom,
  kValue,
  kDiffer,
  kRow,
  kClause,
  kTable,
  kTuple,
  kOpaque,
  kFunction,
  kGlobal,
  kGroup,
  kCost
};

bool saysDiffer(const Primitive& p) {
  return p.kind == Kind::AllDifferent || (p.isDifference() && p.op == Op::Ne && p.constant == 0);
}

bool isPlain(const LinearSum& sum) { return sum.terms.size() == 1 && sum.terms[0].coeff == 1; }

// The smallest tables are spelt out, with so many edges. The others are opaque: only their columns
// can be told apart.
pair<std::set<const Table*>, Value> openTablesOf(span<const Primitive> primitives) {
  std::map<Value, vector<const Table*>> bySize;  // those of one size may be images of each other
  for (const Primitive& p : primitives)
    if (p.table) bySize[Value{p.table->size()} * p.table->arity()].push_back(p.table.get());
  std::set<const Table*> open;
  Value edges = 0;
  for (const auto& [size, uses] : bySize) {
    if (edges + size * ssize(uses) > kMostEdges) break;
    edges += size * ssize(uses);
    open.insert(uses.begin(), uses.end());
  }
  return {open, edges};
}

class GraphBuilder {
 public:
  GraphBuilder(const Problem& problem, Budget& budget)
      : problem_(problem), primitives_(problem.original()), variables_(problem.originalVariables),
        budget_(budget), groups_(variables_), isNumber_(variables_), firstAtoms_(variables_) {}

  ColouredGraph build() {
    openTables_ = openTablesOf(primitives_).first;
    for (const Primitive& p : primitives_) tableNumbers_.try_emplace(p.table.get(), tableNumbers_.size());
    findGroups();
    findNumbers();
    addVariables();
    addAtoms();
    for (const Primitive& p : primitives_) {
      budget_.spend(1);
      if (p.role != Primitive::Role::Summary) addPrimitive(p);
    }
    for (const LinearSum& sum : problem_.costs) addSum({kCost, sum.constant}, sum.terms);
    for (vector<ColouredGraph::Edge>& edges : graph_.edges) ranges::sort(edges);
    return std::move(graph_);
  }

 private:
  // Variables that must differ form a group, whose values are labels only if all its members' are.
  void findGroups() {
    for (const Primitive& p : primitives_) {
      if (!saysDiffer(p)) continue;
      for (const int x : p.vars) groups_.unite(x, p.vars[0]);
    }
  }

  void findNumbers() {
    for (const Primitive& p : primitives_) {
      if (saysDiffer(p) || openTables_.contains(p.table.get())) continue;
      for (const int x : p.vars) markNumber(x);
      for (const Test test : p.tests)
        if (test.op != Op::Eq && test.op != Op::Ne) markNumber(test.var);
    }
    findNumbersInCosts();
    Value atoms = 0;
    for (int x = 0; x < variables_; ++x)
      if (!isNumber(x)) atoms += std::min(problem_.domains[x].size(), kMostEdges + 1);
    if (atoms > kMostEdges) isNumber_.assign(isNumber_.size(), true);
  }

  void findNumbersInCosts() {
    const auto isLikeFirst = [&](const LinearSum& sum) {
      return isPlain(sum) && sum.constant == problem_.costs[0].constant;
    };
    const bool isMaximum = problem_.costs.size() > 1 && all_of(problem_.costs, isLikeFirst);
    graph_.isUnderMaximum.resize(variables_);
    for (const LinearSum& sum : problem_.costs) {
      for (const Term term : sum.terms) {
        if (isMaximum) graph_.isUnderMaximum[term.var] = true;
        else markNumber(term.var);
      }
    }
  }

  void markNumber(int x) { isNumber_[groups_.find(x)] = true; }
  bool isNumber(int x) { return isNumber_[groups_.find(x)]; }

  // A variable that is in nothing, or in a custom constraint, is like no other.
  void addVariables() {
    vector<bool> isUnique(variables_, true);
    for (const Primitive& p : primitives_)
      for (const int x : p.scope()) isUnique[x] = false;
    for (const Primitive& p : primitives_)
      if (p.kind == Kind::Custom)
        for (const int x : p.vars) isUnique[x] = true;
    for (int x = 0; x < variables_; ++x) {
      if (isUnique[x]) markNumber(x);
      vector<Value> colour = {kVariable, 0};
      if (isUnique[x]) colour = {kUnique, x};
      for (const auto [lo, hi] : problem_.domains[x].ranges())
        colour.insert(colour.end(), {lo, hi});
      addVertex(colour);
    }
    graph_.variables = variables_;
  }

  // The atoms of one value in a group are joined, so that they can only be relabelled together.
  void addAtoms() {
    for (int x = 0; x < variables_; ++x) {
      firstAtoms_[x] = graph_.size();
      if (isNumber(x)) continue;
      for (const Value v : problem_.domains[x].values()) {
        graph_.atoms.push_back({x, v});
        join(addVertex({kAtom}), x);
      }
    }
    std::map<pair<int, Value>, int> valueVertices;
    for (int vertex = graph_.variables; graph_.isAtom(vertex); ++vertex) {
      const auto [x, v] = graph_.atomAt(vertex);
      const auto [entry, isNew] = valueVertices.try_emplace({groups_.find(x), v}, graph_.size());
      if (isNew) addVertex({kValue});
      join(entry->second, vertex);
    }
  }

  void addPrimitive(const Primitive& p) {
    if (saysDiffer(p)) {
      const int vertex = addVertex({kDiffer});
      for (const int x : p.vars) join(vertex, x);
    } else if (p.kind == Kind::Linear) {
      addSum({kRow, Value(p.op), p.constant}, p.terms());
      if (p.op != Op::Le)
        addSum({kRow, Value(p.op), -p.constant}, mapped(p.terms(), &Term::negated));
    } else if (p.kind == Kind::Clause) {
      const int vertex = addVertex({kClause});
      for (const Test test : p.tests) joinTest(vertex, test);
    } else if (openTables_.contains(p.table.get())) {
      addTuples(p);
    } else if (p.isGlobal()) {
      addGroups(p);
    } else if (p.custom == nullptr) {
      addOrdered(p);
    }
  }

  void addSum(const vector<Value>& colour, const vector<Term>& terms) {
    const int vertex = addVertex(colour);
    for (const auto [coeff, x] : terms) join(vertex, x, {Op::Mul, coeff});
  }

  void addTuples(const Primitive& p) {
    const int table = addVertex({kTable, p.table->allowed()});
    for (int row = 0; row < p.table->size(); ++row) {
      const vector<Test> cells = mapped(mismatches(*p.table, row, p.vars), &Test::operator!);
      if (!all_of(cells,
                  [&](Test cell) { return problem_.domains[cell.var].contains(cell.value); }))
        continue;
      const int tuple = addVertex({kTuple});
      join(tuple, table);
      for (const Test cell : cells) joinTest(tuple, cell);
    }
  }

  // A function or an opaque table. Its edges tell the positions apart, where they matter.
  void addOrdered(const Primitive& p) {
    const int vertex = p.table ? addVertex({kOpaque, tableNumbers_[p.table.get()]})
                               : addVertex({kFunction, Value(p.op), p.cap});
    const bool commutes = p.isFunction(Op::Mul) || p.isFunction(Op::Dist);
    for (int slot = 0; slot < ssize(p.vars); ++slot)
      join(vertex, p.vars[slot], {Op::At, commutes && slot == 1 ? 0 : slot});
  }

  // Tasks, boxes and lists may come in any order. The nodes of a circuit are its values too.
  void addGroups(const Primitive& p) {
    const int whole = addVertex({kGlobal, Value(p.kind), p.zeroExempts});
    for (int i = 0; i < p.groups(); ++i) {
      const int group = addVertex({kGroup, p.kind == Kind::Circuit ? i : 0});
      join(whole, group);
      for (int place = 0; place < p.width; ++place) join(group, p.group(i)[place], {Op::At, place});
    }
    if (p.kind == Kind::Cumulative) join(whole, p.vars.back());
  }

  void joinTest(int vertex, Test test) {
    const IntSet& domain = problem_.domains[test.var];
    if (domain.size() == 2 && test.holds(domain.min()) != test.holds(domain.max()))
      test = {test.var, Op::Eq, test.holds(domain.min()) ? domain.min() : domain.max()};
    if (isNumber(test.var)) return join(vertex, test.var, {test.op, test.value});
    if (!domain.contains(test.value)) return join(vertex, test.var, {test.op, 0});
    const span atoms =
        span(graph_.atoms).subspan(firstAtoms_[test.var] - graph_.variables, domain.size());
    const auto rank = ranges::lower_bound(atoms, test.value, {}, &ColouredGraph::ValueAtom::value) -
                      atoms.begin();
    join(vertex, firstAtoms_[test.var] + narrow(rank), {test.op, 0});
  }

  int addVertex(const vector<Value>& colour) {
    graph_.colours.push_back(colours_.try_emplace(colour, colours_.size()).first->second);
    graph_.edges.emplace_back();
    return graph_.size() - 1;
  }

  void join(int a, int b, pair<Op, Value> meaning = {}) {
    const int label = labels_.try_emplace(meaning, labels_.size()).first->second;
    graph_.edges[a].push_back({b, label});
    graph_.edges[b].push_back({a, label});
  }

  const Problem& problem_;
  span<const Primitive> primitives_;
  int variables_;
  Budget& budget_;
  ColouredGraph graph_;
  Partition groups_;
  vector<bool> isNumber_;   // by first variable of a group
  vector<int> firstAtoms_;  // by variable: a vertex
  std::set<const Table*> openTables_;
  std::map<const Table*, Value> tableNumbers_;
  std::map<vector<Value>, int> colours_;
  std::map<pair<Op, Value>, int> labels_;
};

}  // namespace

optional<Value> edgesFor(const Problem& problem) {
  Value edges = problem.originalVariables;
  for (const Primitive& p : problem.original()) edges += ssize(p.vars) + ssize(p.tests);
  if (edges > kMostEdges) return nullopt;
  return edges + openTablesOf(problem.original()).second;
}

ColouredGraph graphOf(const Problem& problem, Budget& budget) {
  return GraphBuilder(problem, budget).build();
}

}  // namespace mini
