#include "tests/support/globals.h"

#include <map>

#include "model/checker.h"

namespace mini::test {
namespace {

constexpr Value kLength = 4;  // of most lists

string variables(Generator& g, Value n = kLength) { return Generator::list(g.scope(n, true)); }

string numbers(Generator& g, Value n, Value lo, Value hi) {
  return joined(mapped(numbersBelow(n), [&](int /*i*/) { return g.between(lo, hi); }));
}

string operand(Generator& g, Value most) {
  return g.oneIn(3) ? g.variable() : cat(g.between(0, most));
}
string either(Generator& g, Value n, Value lo, Value hi) {
  return g.oneIn(3) ? variables(g, n) : numbers(g, n, lo, hi);
}
string maybe(Generator& g, const string& text) { return g.oneIn(2) ? text : ""; }
string list(Generator& g, Value n = kLength) { return tag("list", variables(g, n)); }
string order(Generator& g) { return tag("operator", g.among({"lt", "le", "ge", "gt"})); }
string limit(Generator& g) {
  return tag("condition", cat(g.among({"(le,", "(lt,"}), operand(g, 6), ")"));
}

string condition(Generator& g, Value most = 3) {
  if (g.oneIn(5))
    return tag("condition", cat(g.among({"(in,", "(notin,"}), g.between(0, 1), "..", most, ")"));
  return tag("condition", cat("(", g.comparison(), ",", operand(g, most), ")"));
}

string numbered(Generator& g, Value n) {
  return tag("list" + maybe(g, R"( startIndex="1")"), variables(g, n));
}

string pairs(const std::function<string()>& item) {
  string text;
  for (int i = 0; i < 3; ++i) text += "(" + item() + "," + item() + ")";
  return text;
}

string allEqual(Generator& g) {
  return tag("allEqual", list(g, 3) + maybe(g, tag("except", "0 2")));
}
string clause(Generator& g) {
  return tag("clause", cat("eq(", g.variable(), ",0) not(eq(", g.variable(), ",1))"));
}
string count(Generator& g) {
  return tag("count", list(g) + tag("values", either(g, 2, 0, 3)) + condition(g));
}
string nValues(Generator& g) {
  return tag("nValues", list(g) + maybe(g, tag("except", "1")) + condition(g));
}
string extremum(Generator& g) {
  return tag(g.among({"minimum", "maximum"}), list(g, 3) + condition(g));
}
string ordered(Generator& g) {
  return tag("ordered", list(g, 3) + maybe(g, tag("lengths", either(g, 2, -1, 1))) + order(g));
}
string circuit(Generator& g) {
  return tag("circuit", list(g) + maybe(g, tag("size", operand(g, 4))));
}

string extremumArg(Generator& g) {
  const string opener = cat(g.among({"minimumArg", "maximumArg"}), " rank=\"",
                            g.among({"any", "first", "last"}), "\"");
  return tag(opener, list(g, 3) + condition(g));
}

string lex(Generator& g) {
  const string lists = g.oneIn(3) ? tag("matrix", pairs([&] { return g.variable(); }))
                                  : list(g, 3) + list(g, 3);
  return tag("lex", lists + order(g));
}

string precedence(Generator& g) {
  const string values = tag("values" + maybe(g, R"( covered="true")"),
                            g.among({"1 0", "0 1 2", "2 0 3"}));
  return tag("precedence", list(g) + maybe(g, values));
}

string cardinality(Generator& g) {
  const string values = tag("values" + maybe(g, R"( closed="true")"), g.among({"0 1 2", "3 0 1"}));
  const string occurs = g.oneIn(3) ? "0..2 1..3 0..1" : either(g, 3, 0, 2);
  return tag("cardinality", list(g) + values + tag("occurs", occurs));
}

string channel(Generator& g) {
  if (g.oneIn(3)) return tag("channel", numbered(g, 3) + tag("value", g.variable()));
  return tag("channel", numbered(g, 2) + maybe(g, numbered(g, g.between(2, 3))));
}

string noOverlap(Generator& g) {
  const bool boxes = g.oneIn(2);
  const string origins = boxes ? pairs([&] { return g.variable(); }) : variables(g, 3);
  const string lengths = boxes ? pairs([&] { return operand(g, 2); }) : either(g, 3, 0, 2);
  return tag("noOverlap" + maybe(g, R"( zeroIgnored="false")"),
             tag("origins", origins) + tag("lengths", lengths));
}

string cumulative(Generator& g) {
  const string lengths = tag("lengths", either(g, 3, 0, g.oneIn(3) ? 90 : 3));
  return tag("cumulative", tag("origins", variables(g, 3)) + lengths +
                               tag("heights", either(g, 3, g.oneIn(4) ? -2 : 0, 3)) + limit(g));
}

string binPacking(Generator& g) {
  const string loads = g.oneIn(2) ? limit(g)
                                  : tag(g.among({"limits", "loads"}), either(g, 4, 0, 4));
  return tag("binPacking", list(g, 3) + tag("sizes", numbers(g, 3, 0, 3)) + loads);
}

string knapsack(Generator& g) {
  const string weights = tag("weights", numbers(g, 3, 0, 3)) + condition(g, 9);
  return tag("knapsack",
             list(g, 3) + weights + tag("profits", numbers(g, 3, 0, 3)) + condition(g, 9));
}

string flow(Generator& g) {
  const string arcs = tag("arcs", g.among({"(0,1)(1,2)(0,2)(2,0)", "(1,2)(2,3)(3,1)(2,2)"}));
  const string cost = maybe(g, tag("weights", numbers(g, 4, -1, 2)) + condition(g, 6));
  return tag("flow",
             list(g) + tag("balance", g.among({"0 0 0", "2 -1 -1", "1 0 -1"})) + arcs + cost);
}

string lists(Generator& g) {
  const string three = list(g, 2) + list(g, 2) + list(g, 2);
  return tag("allDifferent", three + maybe(g, tag("except", "(0,0)(1,2)")));
}

// Half of the automata are not deterministic.
string regular(Generator& g) {
  const bool forks = g.oneIn(2);
  string transitions = "(q0,9,q1)(q1,9,q2)";
  for (int state = 0; state < 3; ++state)
    for (int label = 0; label < 4; ++label)
      for (Value i = g.between(0, forks ? 2 : 1); i > 0; --i)
        transitions += cat("(q", state, ",", label, ",q", g.between(0, 2), ")");
  return tag("regular", list(g) + tag("transitions", transitions) + tag("start", "q0") +
                            tag("final", g.among({"q1", "q0 q2"})));
}

string mdd(Generator& g) {
  const string transitions = cat("(r,0,a)(r,", g.between(1, 3), ",b)(a,", g.between(0, 3),
                                 ",t)(b,0,t)(b,", g.between(1, 3), ",t)");
  return tag("mdd", list(g, 2) + tag("transitions", transitions));
}

std::map<string, string (*)(Generator&)> writers() {
  return {{"allEqual", allEqual},
          {"binPacking", binPacking},
          {"cardinality", cardinality},
          {"channel", channel},
          {"circuit", circuit},
          {"clause", clause},
          {"count", count},
          {"cumulative", cumulative},
          {"extremum", extremum},
          {"extremumArg", extremumArg},
          {"flow", flow},
          {"knapsack", knapsack},
          {"lex", lex},
          {"lists", lists},
          {"mdd", mdd},
          {"noOverlap", noOverlap},
          {"nValues", nValues},
          {"ordered", ordered},
          {"precedence", precedence},
          {"regular", regular}};
}

}  // namespace

vector<string> globalTags() {
  return mapped(writers(), [](const auto& entry) { return entry.first; });
}

string randomGlobal(Generator& g, const string& name) { return writers().at(name)(g); }

// Most of its constraints hold for the planted assignment.
string withGlobals(Generator& g, Value variables, bool optimize) {
  g.declarePlain(variables, kLength);
  string text;
  for (Value missing = variables / 2; missing > 0;) {
    const string constraint = randomGlobal(g, g.among(globalTags()));
    if (findFault(instanceOf(g.xml(constraint)), {g.planted()}) && !g.oneIn(10)) continue;
    text += constraint + "\n";
    --missing;
  }
  return g.xml(text, optimize ? g.objective() : "");
}

}  // namespace mini::test
