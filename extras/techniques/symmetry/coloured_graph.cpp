#include "extras/techniques/symmetry/coloured_graph.h"

#include "extras/techniques/presolve/partition.h"

namespace mini {
namespace {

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
  kElement,
  kArithmetic,
  kCumulative,
  kNoOverlap,
  kCircuit,
  kDistinct,
  kFormula,
  kGroup,
  kCost
};

bool saysDiffer(const FullPrimitive& p) {
  const auto* sum = p.as<flat::Linear>();
  return sum != nullptr ? isDisequality(*sum) : p.as<flat::AllDifferent>() != nullptr;
}

span<const FullPrimitive> originalOf(const FullProblem& problem) {
  return span(problem.primitives).first(problem.originalPrimitives);
}

// Or null.
const Table* tableOf(const FullPrimitive& p) {
  const auto* extension = p.as<flat::Extension>();
  return extension == nullptr ? nullptr : extension->table.get();
}

bool isPlain(const LinearSum& sum) { return sum.terms.size() == 1 && sum.terms[0].coeff == 1; }

// The smallest tables are spelt out, with so many edges. The others are opaque: only their columns
// can be told apart.
pair<std::set<const Table*>, Value> openTablesOf(span<const FullPrimitive> primitives) {
  std::map<Value, vector<const Table*>> bySize;  // those of one size may be images of each other
  for (const FullPrimitive& p : primitives)
    if (const Table* table = tableOf(p))
      bySize[Value{table->size()} * table->arity()].push_back(table);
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
  GraphBuilder(const FullProblem& problem, Budget& budget)
      : problem_(problem), primitives_(originalOf(problem)), variables_(problem.originalVariables),
        budget_(budget), groups_(variables_), isNumber_(variables_), firstAtoms_(variables_) {}

  ColouredGraph build() {
    openTables_ = openTablesOf(primitives_).first;
    for (const FullPrimitive& p : primitives_)
      tableNumbers_.try_emplace(tableOf(p), tableNumbers_.size());
    findGroups();
    findNumbers();
    addVariables();
    addAtoms();
    for (const FullPrimitive& p : primitives_) {
      budget_.spend(1);
      addPrimitive(p);
    }
    for (const LinearSum& sum : problem_.costs) addSum({kCost, sum.constant}, sum.terms);
    for (vector<ColouredGraph::Edge>& edges : graph_.edges) ranges::sort(edges);
    return std::move(graph_);
  }

 private:
  // Variables that must differ form a group, whose values are labels only if all its members' are.
  void findGroups() {
    for (const FullPrimitive& p : primitives_) {
      if (!saysDiffer(p)) continue;
      const vector<int> scope = p.scope();
      for (const int x : scope) groups_.unite(x, scope[0]);
    }
  }

  void findNumbers() {
    for (const FullPrimitive& p : primitives_) {
      if (const auto* clause = p.as<flat::Clause>()) {
        for (const Test test : clause->tests)
          if (test.op != Op::Eq && test.op != Op::Ne) markNumber(test.var);
      } else if (!saysDiffer(p) && !openTables_.contains(tableOf(p))) {
        for (const int x : p.scope()) markNumber(x);
      }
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
    for (const FullPrimitive& p : primitives_)
      for (const int x : p.scope()) isUnique[x] = false;
    for (const FullPrimitive& p : primitives_)
      if (const auto* custom = p.as<flat::Custom>())
        for (const int x : custom->vars) isUnique[x] = true;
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

  // Tasks, boxes and lists may come in any order. The nodes of a circuit are its values too.
  void addPrimitive(const FullPrimitive& p) {
    if (saysDiffer(p)) return addUnordered({kDiffer}, p.scope());
    const auto addBox = [&](const flat::Box& box) {
      return addOrdered({kGroup}, flat::NoOverlap{{box}}.scope());
    };
    const auto addTask = [&](flat::Task t) {
      return addOrdered({kGroup}, {t.start, t.length, t.height});
    };
    const auto addList = [&](const vector<int>& list) { return addOrdered({kGroup}, list); };
    match(
        p, [&](const flat::Clause& c) { addTests(kClause, c.tests); },
        [&](const flat::Linear& c) { addLinear(c); },
        [&](const flat::Extension& c) { addTable(c); },
        [&](const flat::Intension& c) {
          if (!hasRole(p, Role::Implied)) addFormula(c);
        },
        [&](const flat::AllDifferent& c) { addUnordered({kDiffer}, c.vars); },
        [&](const flat::Element& c) { addOrdered({kElement}, c.scope()); },
        [&](const flat::Arithmetic& c) { addArithmetic(c); },
        [&](const flat::Extremum& /*c*/) {},  // its sums and its clause say it all
        [&](const flat::Custom& /*c*/) {},    // its variables are unique
        [&](const flat::Cumulative& c) {
          addUnordered({kCumulative}, appended(mapped(c.tasks, addTask), c.limit));
        },
        [&](const flat::NoOverlap& c) {
          addUnordered({kNoOverlap, c.zeroExempts}, mapped(c.boxes, addBox));
        },
        [&](const flat::Circuit& c) { addOrdered({kCircuit}, c.successors); },
        [&](const flat::DistinctLists& c) {
          vector<Value> colour = {kDistinct};
          ranges::copy(std::views::join(*c.excepted), std::back_inserter(colour));
          addUnordered(colour, mapped(c.lists, addList));
        });
  }

  void addFormula(const flat::Intension& p) {
    const auto entry = formulaNumbers_.try_emplace(p.formula.get(), formulaNumbers_.size()).first;
    addOrdered({kFormula, entry->second}, p.vars);
  }

  void addLinear(const flat::Linear& sum) {
    const auto op = static_cast<Value>(sum.op);
    addSum({kRow, op, sum.constant}, sum.terms);
    if (sum.op != Op::Le) addSum({kRow, op, -sum.constant}, mapped(sum.terms, &Term::negated));
  }

  void addSum(const vector<Value>& colour, const vector<Term>& terms) {
    const int vertex = addVertex(colour);
    for (const auto [coeff, x] : terms) join(vertex, x, {Op::Mul, coeff});
  }

  void addTable(const flat::Extension& extension) {
    const Table* table = extension.table.get();
    if (!openTables_.contains(table)) {
      addOrdered({kOpaque, tableNumbers_[table]}, extension.columns);
      return;
    }
    const auto isPossible = [&](Test cell) {
      return problem_.domains[cell.var].contains(cell.value);
    };
    const int whole = addVertex({kTable, table->allowed()});
    for (int row = 0; row < table->size(); ++row) {
      const vector<Test> cells = mapped(extension.mismatches(row), &Test::operator!);
      if (all_of(cells, isPossible)) join(addTests(kTuple, cells), whole);
    }
  }

  void addArithmetic(const flat::Arithmetic& f) {
    const bool commutes = f.op == Op::Mul || f.op == Op::Dist;
    const int vertex = addOrdered({kArithmetic, static_cast<Value>(f.op)}, {f.result, f.x});
    join(vertex, f.y, {Op::At, commutes ? 1 : 2});
  }

  // Each of these adds a vertex, and joins it to the others.
  void addUnordered(const vector<Value>& colour, const vector<int>& others) {
    const int vertex = addVertex(colour);
    for (const int other : others) join(vertex, other);
  }

  int addOrdered(const vector<Value>& colour, const vector<int>& others) {
    const int vertex = addVertex(colour);
    for (int place = 0; place < ssize(others); ++place)
      join(vertex, others[place], {Op::At, place});
    return vertex;
  }

  int addTests(Mark mark, const vector<Test>& tests) {
    const int vertex = addVertex({mark});
    for (const Test test : tests) joinTest(vertex, test);
    return vertex;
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

  const FullProblem& problem_;
  span<const FullPrimitive> primitives_;
  int variables_;
  Budget& budget_;
  std::map<const Expr*, Value> formulaNumbers_;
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

optional<Value> edgesFor(const FullProblem& problem) {
  Value edges = problem.originalVariables;
  for (const FullPrimitive& p : originalOf(problem)) edges += ssize(p.scope());
  if (edges > kMostEdges) return nullopt;
  return edges + openTablesOf(originalOf(problem)).second;
}

ColouredGraph graphOf(const FullProblem& problem, Budget& budget) {
  return GraphBuilder(problem, budget).build();
}

}  // namespace mini
