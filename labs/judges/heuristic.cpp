// Colours seeded random graphs with the rule of brelaz.h. Each choice is held against every other
// vertex, and the number of colourings against enumeration.
#include <brelaz.h>

#include <iostream>

namespace {

using namespace mini;

struct Size {
  int vertices;
  int colours;
  unsigned percentOfEdges;
};

constexpr int kSmallGraphs = 50;
constexpr Size kSmall = {.vertices = 8, .colours = 3, .percentOfEdges = 30};
constexpr Size kLarge = {.vertices = 50, .colours = 5, .percentOfEdges = 30};

ColouredGraph randomGraph(Size size, unsigned seed) {
  constexpr unsigned kHundred = 100;
  std::mt19937 random(seed);
  ColouredGraph graph = {.neighbours = vector<vector<int>>(size.vertices)};
  for (int v = 0; v < size.vertices; ++v) {
    for (int w = 0; w < v; ++w) {
      if (random() % kHundred >= size.percentOfEdges) continue;
      graph.neighbours[v].push_back(w);
      graph.neighbours[w].push_back(v);
    }
  }
  return graph;
}

Model modelOf(const ColouredGraph& graph, int colours) {
  Model model;
  vector<Expr> x;
  for (int v = 0; v < ssize(graph.neighbours); ++v) {
    x.push_back(model.variable(cat("v", v), 1, colours));
    for (const int w : graph.neighbours[v])
      if (w < v) model.require(x[v] != x[w]);
  }
  return model;
}

uint64_t enumerate(const ColouredGraph& graph, int colours, const vector<int>& given = {}) {
  if (given.size() == graph.neighbours.size()) return 1;
  uint64_t count = 0;
  for (int colour = 1; colour <= colours; ++colour) {
    const auto allows = [&](int w) { return w >= ssize(given) || given[w] != colour; };
    if (all_of(graph.neighbours[given.size()], allows))
      count += enumerate(graph, colours, appended(given, colour));
  }
  return count;
}

// Throws what is wrong with the choice.
void judge(const Engine& engine, const ColouredGraph& graph, optional<int> choice) {
  const auto left = [&](int v) { return engine.domain(graph.colours[v]).size; };
  const auto open = [&](int v) {
    return ranges::count_if(graph.neighbours[v], [&](int w) { return left(w) > 1; });
  };
  const string chose = choice ? cat("You chose vertex ", *choice) : "You chose nothing";
  if (choice && (*choice < 0 || *choice >= ssize(graph.colours)))
    throw Error(chose + ", which does not exist.");
  if (choice && left(*choice) == 1) throw Error(chose + ", which is coloured already.");
  for (int v = 0; v < ssize(graph.colours); ++v) {
    if (left(v) == 1) continue;
    if (!choice) throw Error(cat(chose, ", but vertex ", v, " is not coloured yet."));
    if (left(v) < left(*choice))
      throw Error(cat(chose, ", with ", left(*choice), " colours left, but vertex ", v,
                      " has only ", left(v), "."));
    if (left(v) == left(*choice) && open(v) > open(*choice))
      throw Error(cat(chose, ", with ", open(*choice), " uncoloured neighbours, but vertex ", v,
                      " has as few colours left and ", open(v), " such neighbours."));
  }
}

Options plainSearch(Goal goal) {
  Options options;
  options.goal = goal;
  options.set("preset", "classic");
  options.set("var", "lex");
  options.set("last-conflict", "off");
  return options;
}

Result colour(ColouredGraph graph, int colours, Goal goal) {
  const auto decide = [&](const Engine& engine, const vector<Var>& variables) -> optional<Atom> {
    graph.colours = variables;
    const optional<int> v = brelaz(engine, graph);
    judge(engine, graph, v);
    if (!v) return nullopt;
    return engine.equals(variables[*v], engine.domain(variables[*v]).min);
  };
  Solver solver(modelOf(graph, colours), plainSearch(goal));
  solver.use({.decide = decide});
  return solver.solve();
}

}  // namespace

int main() try {
  for (unsigned seed = 0; seed < kSmallGraphs; ++seed) {
    const ColouredGraph graph = randomGraph(kSmall, seed);
    const uint64_t found = colour(graph, kSmall.colours, Goal::All).solutions;
    const uint64_t expected = enumerate(graph, kSmall.colours);
    if (found != expected)
      throw Error(cat("The search found ", found, " colourings of ", expected, "."));
  }
  const ColouredGraph graph = randomGraph(kLarge, 0);
  const Result yours = colour(graph, kLarge.colours, Goal::Best);
  const Result lex = Solver(modelOf(graph, kLarge.colours), plainSearch(Goal::Best)).solve();
  std::cout << "Passed. On " << kLarge.vertices << " vertices, your rule has " << yours.conflicts
            << " conflicts, and the order of declaration " << lex.conflicts << ".\n";
  return 0;
} catch (const Error& error) {
  std::cout << "Wrong. " << error.what() << "\n";
  return 1;
}
