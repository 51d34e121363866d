#include "tests/checking/families.h"

#include "tests/checking/everyday.h"
#include "tests/checking/planning.h"
#include "tests/support/globals.h"

namespace mini::test {
namespace {

using Names = vector<string>;

Names declared(Generator& g, Value count, Value size) {
  const Value first = g.variables();
  g.declarePlain(count, size);
  return mapped(numbersBelow(count), [&](int i) { return Generator::name(first + i); });
}

string line(const auto&... parts) { return intension(cat(parts...)) + "\n"; }

string weighted(Generator& g, const Names& items, Value least, Value most, Value step = 1) {
  const auto draw = [&](const string& /*item*/) { return step * g.between(least, most); };
  return tag("list", joined(items)) + tag("coeffs", joined(mapped(items, draw)));
}

// The sum is the objective itself, or defines a variable that is.
string withTotal(Generator& g, const string& constraints, const string& sense, const string& sum) {
  if (!g.oneIn(3)) return g.xml(constraints, tag(sense + " type=\"sum\"", sum));
  const string total = g.declareRange(-1'000'000, 1'000'000);
  const string definition = tag("sum", sum + tag("condition", cat("(eq,", total, ")")));
  return g.xml(constraints + definition, tag(sense, total));
}

// A new variable that is a random function of the scope's.
string costTable(Generator& g, const Names& scope, Value size, Names& costs) {
  costs.push_back(g.declareRange(0, 9));
  Odometer odometer(vector(scope.size(), IntSet(0, size - 1).values()));
  string tuples;
  do {
    tuples += cat("(", joined(odometer.tuple(), ","), ",", g.between(0, 9), ")");
  } while (odometer.advance());
  const string list = tag("list", joined(appended(scope, costs.back())));
  return tag("extension", list + tag("supports", tuples)) + "\n";
}

Names some(Generator& g, const Names& names, Value count) {
  Names drawn = g.shuffled(names);
  drawn.resize(count);
  return drawn;
}

// An independent set of most weight, which must also hit some sets.
string packing(Generator& g) {
  const Names xs = declared(g, g.between(30, 55), 2);
  string text;
  for (Value i = g.between(2, 5) * ssize(xs); i > 0; --i)
    text += line("le(add(", joined(some(g, xs, 2), ","), "),1)");
  for (int i = 0; i < 4; ++i) text += line("ge(add(", joined(some(g, xs, 6), ","), "),1)");
  return withTotal(g, text, "maximize", weighted(g, xs, 1, g.oneIn(2) ? 1 : 30));
}

string assignment(Generator& g) {
  const Value size = g.between(6, 9);
  const Names xs = declared(g, size - g.between(0, 1), size);
  string text = tag("allDifferent", joined(xs)) + "\n";
  Names costs;
  for (const string& x : xs) text += costTable(g, {x}, size, costs);
  for (Value i = g.between(2, size); i > 0; --i) text += costTable(g, some(g, xs, 2), size, costs);
  return withTotal(g, text, "minimize", weighted(g, costs, 1, 3, g.between(1, 2)));
}

// Pairwise wishes on a sparse graph, whose edges join variables that are near in a list.
string costNetwork(Generator& g) {
  const Value size = g.between(2, 3);
  const Names xs = g.shuffled(declared(g, g.between(14, 26), size));
  const Value reach = g.between(2, 12);
  string text;
  Names costs;
  for (Value i = ssize(xs) * 3 / 2; i > 0; --i) {
    const Value first = g.between(0, ssize(xs) - 2);
    const Value second = std::min(first + g.between(1, reach), ssize(xs) - 1);
    if (g.oneIn(10)) text += line("ne(", xs[first], ",", xs[second], ")");
    else text += costTable(g, {xs[first], xs[second]}, size, costs);
  }
  return withTotal(g, text, g.among({"minimize", "maximize"}), weighted(g, costs, 1, 2));
}

string colouring(Generator& g) {
  const Names xs = declared(g, g.between(14, 24), g.between(3, 7));
  string text;
  for (Value i = g.between(2, 5) * ssize(xs); i > 0; --i)
    text += line("ne(", joined(some(g, xs, 2), ","), ")");
  const Value offset = g.between(0, 2);
  const auto shifted = [&](const string& x) { return cat("add(", x, ",", offset, ")"); };
  Names colours = offset == 0 ? xs : mapped(xs, shifted);
  if (g.oneIn(4)) colours[0] = cat("add(", xs[0], ",3)");
  if (g.oneIn(4)) colours.pop_back();
  const string goal = g.among({"minimize type=\"maximum\"", "minimize type=\"maximum\"",
                               "maximize type=\"minimum\"", "minimize type=\"nValues\""});
  return g.xml(text, g.oneIn(4) ? "" : tag(goal, joined(colours)));
}

// Rows that are alike, and columns that are alike in groups, under sums and tables.
string matrix(Generator& g) {
  const Value size = g.between(2, 3);
  vector<Names> rows(g.between(3, 5));
  const Value width = g.between(4, 6);
  for (Names& row : rows) row = declared(g, width, size);
  const string weights = tag(
      "coeffs", joined(mapped(rows[0], [&](const string&) { return g.between(4, 6); })));
  const string limit = tag("condition",
                           cat("(", g.among({"le", "le", "eq"}), ",", g.between(8, 16), ")"));
  const string pairs = g.among({"(0,0)", "(1,1)", "(0,1)(1,0)", "(0,1)"});
  string text;
  Names all;
  for (const Names& row : rows) {
    text += tag("sum", cat(tag("list", joined(row)), weights, limit)) + "\n";
    text += tag("extension", tag("list", cat(row[0], " ", row[1])) + tag("conflicts", pairs)) +
            "\n";
    ranges::copy(row, std::back_inserter(all));
  }
  const string cover = cat(g.among({"ge", "eq", "le"}), "(add(");
  for (Value j = 0; j < width; ++j)
    text += line(cover, joined(mapped(rows, [&](const Names& row) { return row[j]; }), ","),
                 "),2)");
  return g.xml(text, g.oneIn(3)
                         ? ""
                         : tag(g.among({"minimize", "maximize"}) + " type=\"sum\"", joined(all)));
}

// Tight parts in a row, each sharing up to two variables with the one before.
string necklace(Generator& g) {
  const Value size = g.between(3, 4);
  string text;
  Names costs;
  Names last;
  for (Value parts = g.between(2, 4); parts > 0; --parts) {
    Names xs = declared(g, g.between(4, 6), size);
    if (!last.empty()) ranges::copy(some(g, last, g.between(0, 2)), std::back_inserter(xs));
    for (int i = 0; i < 2; ++i) text += tag("allDifferent", joined(some(g, xs, 3))) + "\n";
    const string total = cat("(eq,", g.between(size, 3 * size), ")");
    text += tag("sum", weighted(g, xs, 1, 2) + tag("condition", total)) + "\n";
    for (int i = 0; i < 3; ++i) text += costTable(g, some(g, xs, 2), size, costs);
    last = xs;
  }
  if (g.oneIn(3))
    return g.xml(text, tag(g.among({"minimize type=\"maximum\"", "maximize type=\"minimum\""}),
                           joined(costs)));
  return g.oneIn(5) ? g.xml(text) : withTotal(g, text, "minimize", weighted(g, costs, -1, 3));
}

string jobShop(Generator& g) {
  const Value machines = g.between(3, 4);
  const Value unit = g.any<Value>({1, 1, 50, 10'000});
  const Value horizon = unit * g.any<Value>({120, 10'000});
  vector<vector<pair<string, string>>> tasks(machines);  // start and end
  string text;
  Names ends;
  for (Value job = g.between(3, 6); job > 0; --job) {
    string end = "0";
    for (const int machine : g.shuffled(numbersBelow(machines))) {
      const string start = g.declareRange(0, horizon);
      text += line("le(", end, ",", start, ")");
      end = cat("add(", start, ",", g.between(unit, 9 * unit), ")");
      for (const auto& [otherStart, otherEnd] : tasks[machine])
        text += line("or(le(", end, ",", otherStart, "),le(", otherEnd, ",", start, "))");
      tasks[machine].emplace_back(start, end);
    }
    ends.push_back(end);
  }
  return g.xml(text, tag("minimize type=\"maximum\"", joined(ends)));
}

string parities(Generator& g) {
  const Names xs = declared(g, g.between(24, 40), 2);
  string text;
  for (Value i = ssize(xs) * g.between(6, 10) / 10; i > 0; --i) {
    const string odd = cat("xor(", joined(some(g, xs, g.between(2, 4)), ","), ")");
    text += g.oneIn(2) ? line(odd) : line("not(", odd, ")");
  }
  for (int i = 0; i < 4; ++i) text += g.plantedConstraint() + "\n";
  return g.xml(text, g.oneIn(2) ? "" : tag("minimize type=\"sum\"", weighted(g, xs, -3, 9)));
}

// One decision moves a long chain, and with it a wide cost, in many small steps.
string chains(Generator& g) {
  const Names guards = declared(g, g.between(8, 12), 2);
  Names links;
  Names heads;
  string text;
  for (int chain = 0; chain < 2; ++chain) {
    const Names xs = declared(g, g.between(20, 60), 3);
    for (size_t i = 1; i < xs.size(); ++i) text += line("le(", xs[i - 1], ",", xs[i], ")");
    ranges::copy(xs, std::back_inserter(links));
    heads.push_back(xs[0]);
  }
  text += line("ge(add(", joined(heads, ","), "),1)");
  const string subset = weighted(g, guards, 100, 999);
  const string target = cat("(eq,mul(", g.between(1500, 2500), ",", heads[1], "))");
  text += tag("sum", subset + tag("condition", target)) + "\n";
  return withTotal(g, text, "minimize", weighted(g, links, 100, 103));
}

// Wide totals of packs whose sizes share divisors, under remainders.
string packs(Generator& g) {
  string text;
  Names totals;
  for (Value i = g.between(1, 3); i > 0; --i) {
    Names counts(g.between(2, 6));
    for (string& count : counts) count = g.declareRange(0, g.oneIn(4) ? 3 : 100'000);
    const string total = g.declareRange(g.between(100, 900), 1'000'000);
    const string sum = weighted(g, counts, 1, 9, g.between(1, 7));
    text += tag("sum", sum + tag("condition", cat("(eq,", total, ")"))) + "\n";
    const string divisor = g.oneIn(4) ? g.declareRange(2, 5) : cat(g.between(2, 12));
    if (g.oneIn(2)) text += line(g.comparison(), "(mod(", total, ",", divisor, "),1)");
    if (!totals.empty())
      text += line(g.among({"lt(", "ne(", "eq("}), totals.back(), ",", total, ")");
    totals.push_back(total);
  }
  return g.xml(text, tag("minimize", totals.back()));
}

string threshold(Generator& g) {
  g.declarePlain(g.between(22, 28), 7);
  string text = g.exclusions(static_cast<int>(g.variables()) * 8, 11, g.oneIn(2));
  for (int i = 0; i < 4; ++i) text += g.plantedConstraint();
  return g.xml(text, g.oneIn(2) ? g.objective() : "");
}

string mixture(Generator& g) { return g.mixed(g.between(20, 30), 5, g.between(20, 35), true); }
string globals(Generator& g) { return withGlobals(g, g.between(20, 26), true); }

template <string (*kMake)(Generator&, Value), Value kLeast> string sized(Generator& g) {
  return kMake(g, g.between(kLeast, kLeast * 3 / 2));
}

}  // namespace

string knapsacks(Generator& g) {
  const Names xs = declared(g, g.between(20, 26), g.between(2, 3));
  string text;
  for (int i = 0; i < 14; ++i) text += g.sum(g.between(2, 9), g.among({"le", "ge"}), 7) + "\n";
  return withTotal(g, text, g.among({"minimize", "maximize"}), weighted(g, xs, -20, 40));
}

constexpr std::array kFamilies = {knapsacks,
                                  packing,
                                  assignment,
                                  costNetwork,
                                  colouring,
                                  jobShop,
                                  parities,
                                  chains,
                                  packs,
                                  threshold,
                                  mixture,
                                  globals,
                                  matrix,
                                  necklace,
                                  sized<project, 8>,
                                  sized<machines, 6>,
                                  sized<rectangles, 5>,
                                  sized<tourBySuccessors, 9>,
                                  sized<tourByPlaces, 6>,
                                  sized<bins, 7>,
                                  sized<lots, 6>,
                                  sized<shifts, 7>,
                                  sized<deviations, 3>,
                                  sized<queue, 5>};

string mediumInstance(std::uint64_t seed) {
  Generator g(seed);
  return kFamilies[seed % kFamilies.size()](g);
}

bool isInParts(std::uint64_t seed) {
  const auto family = kFamilies[seed % kFamilies.size()];
  return family == necklace || family == costNetwork;
}

bool isForCounting(std::uint64_t seed) {
  return kFamilies[seed % kFamilies.size()] == necklace && seed / kFamilies.size() % 3 == 0;
}

}  // namespace mini::test
