#include "tests/checking/everyday.h"

namespace mini::test {
namespace {

using Words = vector<string>;

Words each(Value count, const std::function<string()>& make) {
  return mapped(numbersBelow(count), [&](int /*i*/) { return make(); });
}

string rule(const auto&... parts) { return intension(cat(parts...)) + "\n"; }

string makespan(const Words& starts, const Words& lengths) {
  const auto endOf = [&](int i) { return cat("add(", starts[i], ",", lengths[i], ")"); };
  return tag("minimize type=\"maximum\"", joined(mapped(numbersBelow(starts.size()), endOf)));
}

string precedences(Generator& g, const Words& starts, const Words& lengths) {
  string text;
  for (Value later = 1; later < ssize(starts); ++later) {
    const Value i = g.between(0, later - 1);
    if (g.oneIn(2)) text += rule("le(add(", starts[i], ",", lengths[i], "),", starts[later], ")");
  }
  return text;
}

// x + a <= y or y + b <= x, in one of the ways in which models spell that.
string apart(Generator& g, int form, const string& x, const string& y, Range gap, Value horizon) {
  const Value a = gap.hi;
  const Value b = -gap.lo;
  if (form == 0)
    return rule("or(le(add(", x, ",", a, "),", y, "),le(add(", y, ",", b, "),", x, "))");
  if (form == 1) {
    string tuples;
    for (Value v = 0; v <= horizon; ++v)
      for (Value w = std::max<Value>(v - b + 1, 0); w < v + a; ++w)
        tuples += cat("(", v, ",", w, ")");
    return tag("extension", tag("list", cat(x, " ", y)) + tag("conflicts", tuples)) + "\n";
  }
  if (form == 2) {
    const string flag = g.declareRange(0, 1);
    return rule("le(add(", x, ",", a, "),add(", y, ",mul(999,", flag, ")))") +
           rule("le(add(", y, ",", b, "),add(", x, ",mul(999,sub(1,", flag, "))))");
  }
  const string lag = g.declareRange(-horizon, horizon);
  const string sides = cat(-horizon, "..", -b, " ", a, "..", horizon);
  return rule("eq(", lag, ",sub(", y, ",", x, "))") +
         tag("extension", tag("list", lag) + tag("supports", sides)) + "\n";
}

vector<vector<Value>> distancesOf(Generator& g, Value size) {
  const bool isSymmetric = g.oneIn(2);
  vector distances(size, vector<Value>(size));
  for (Value i = 0; i < size; ++i)
    for (Value j = 0; j < size; ++j)
      if (i != j) distances[i][j] = isSymmetric && j < i ? distances[j][i] : g.between(1, 30);
  return distances;
}

}  // namespace

string project(Generator& g, Value size) {
  const Value unit = size > 4 ? g.any<Value>({1, 1, 1000}) : 1;
  const Words starts = each(size, [&] { return g.declareRange(0, 2 * size * unit); });
  const auto amount = [&](Value scale) {
    return g.oneIn(6) ? g.declareRange(0, 2) : cat(g.between(scale, 4 * scale));
  };
  const Words lengths = each(size, [&] { return amount(unit); });
  string text = precedences(g, starts, lengths);
  const string crew = g.oneIn(4) ? g.declareRange(3, 7) : cat(g.between(4, 6));
  for (Value i = g.between(1, 2); i > 0; --i) {
    const string heights = tag("heights", joined(each(size, [&] { return amount(1); })));
    const string tasks = cat(tag("origins", joined(starts)), tag("lengths", joined(lengths)),
                             heights);
    text += tag("cumulative", tasks + tag("condition", cat("(le,", crew, ")"))) + "\n";
  }
  return g.xml(text, crew[0] == 'x' ? tag("minimize", crew) : makespan(starts, lengths));
}

string machines(Generator& g, Value size) {
  const Value horizon = 3 * size;
  const Words starts = each(size, [&] { return g.declareRange(0, horizon); });
  const vector<Value> lengths = mapped(starts,
                                       [&](const string& /*start*/) { return g.between(1, 4); });
  const Words spelt = mapped(lengths, [](Value length) { return cat(length); });
  string text = precedences(g, starts, spelt);
  const int form = static_cast<int>(g.between(0, 3));
  for (Value i = 0; i < size; ++i)
    for (Value j = 0; j < i; ++j)
      if (!g.oneIn(12))
        text += apart(g, form, starts[i], starts[j], {-lengths[j], lengths[i] + Value{g.oneIn(5)}},
                      horizon);
  return g.xml(text, makespan(starts, spelt));
}

string rectangles(Generator& g, Value size) {
  const Words xs = each(size, [&] { return g.declareRange(0, 2); });
  const Words ys = each(size, [&] { return g.declareRange(0, size + 1); });
  const auto side = [&] { return g.oneIn(8) ? g.declareRange(0, 2) : cat(g.between(1, 3)); };
  const Words heights = each(size, side);
  string origins;
  string lengths;
  for (Value i = 0; i < size; ++i) {
    origins += cat("(", xs[i], ",", ys[i], ")");
    lengths += cat("(", side(), ",", heights[i], ")");
  }
  const string opener = g.among({"noOverlap", R"(noOverlap zeroIgnored="false")"});
  return g.xml(tag(opener, tag("origins", origins) + tag("lengths", lengths)) + "\n",
               makespan(ys, heights));
}

// A node that may be skipped has a price for that.
string tourBySuccessors(Generator& g, Value size) {
  const Words next = each(size, [&] { return g.declareRange(0, size - 1); });
  vector<vector<Value>> distances = distancesOf(g, size);
  const int skipping = g.any<int>({2, 1000});
  string text = tag("circuit", joined(next)) + "\n";
  Words legs;
  for (Value i = 0; i < size; ++i) {
    distances[i][i] = g.between(0, 20);
    if (!g.oneIn(skipping)) text += rule("ne(", next[i], ",", i, ")");
    legs.push_back(g.declareRange(0, 30));
    const string lookup = tag("list", joined(distances[i])) + tag("index", next[i]);
    text += tag("element", lookup + tag("value", legs.back())) + "\n";
  }
  return g.xml(text, tag("minimize type=\"sum\"", joined(legs)));
}

string tourByPlaces(Generator& g, Value size) {
  const Value first = g.between(0, 1);
  const Words places = each(size, [&] { return g.declareRange(first, first + size - 1); });
  const vector<vector<Value>> distances = distancesOf(g, size);
  string tuples;
  for (Value i = 0; i < size; ++i)
    for (Value j = 0; j < size; ++j)
      if (!g.oneIn(8)) tuples += cat("(", first + i, ",", first + j, ",", distances[i][j], ")");
  string text = tag("allDifferent", joined(places)) + "\n";
  const Words legs = each(size - g.between(0, 1),
                          [&] { return g.declareRange(0, g.oneIn(5) ? 20 : 30); });
  for (Value i = 0; i < ssize(legs); ++i) {
    const string scope = cat(places[i], " ", places[(i + 1) % size], " ", legs[i]);
    text += tag("extension", tag("list", scope) + tag("supports", tuples)) + "\n";
  }
  if (g.oneIn(3)) text += rule("eq(", places[0], ",", first, ")");
  if (g.oneIn(3)) text += rule("lt(", places[1], ",", places[3], ")");
  return g.xml(text, tag(g.among({"minimize", "maximize"}) + " type=\"sum\"", joined(legs)));
}

string bins(Generator& g, Value size) {
  const Words xs = each(size, [&] { return g.declareRange(0, size * 2 / 3); });
  const string sizes = tag("sizes", joined(each(size, [&] { return cat(g.between(2, 7)); })));
  const string limits = g.oneIn(2) ? tag("condition", "(le,10)")
                                   : tag("limits", joined(each(size * 2 / 3 + 1, [&] {
                                           return cat(g.between(7, 12));
                                         })));
  return g.xml(tag("binPacking", tag("list", joined(xs)) + sizes + limits) + "\n",
               tag("minimize type=\"nValues\"", joined(xs)));
}

}  // namespace mini::test
