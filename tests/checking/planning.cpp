#include "tests/checking/planning.h"

namespace mini::test {
namespace {

string requirement(const auto&... parts) { return intension(cat(parts...)) + "\n"; }

string priced(Generator& g, const string& x, Value least, Value most) {
  return cat("mul(", g.between(least, most), ",", x, ")");
}

string cheapest(const vector<string>& terms) { return tag("minimize type=\"sum\"", joined(terms)); }

}  // namespace

string lots(Generator& g, Value periods) {
  const Value unit = g.any<Value>({1, 10, 1000});
  string text;
  string stock = "0";
  vector<string> costs;
  for (Value period = 0; period < periods; ++period) {
    const string made = g.declareRange(0, 30 * unit);
    const string setUp = g.declareRange(0, 1);
    const string left = g.declareRange(0, 40 * unit);
    const Value demand = g.between(0, 9 * unit);
    text += requirement("eq(add(", stock, ",", made, "),add(", demand, ",", left, "))");
    text += requirement("le(", made, ",mul(", g.between(9 * unit, 30 * unit), ",", setUp, "))");
    costs.push_back(priced(g, setUp, 10 * unit, 40 * unit));
    costs.push_back(priced(g, left, 1, 3));
    stock = left;
  }
  return g.xml(text, cheapest(costs));
}

string shifts(Generator& g, Value periods) {
  const auto declare = [&](int /*period*/) { return g.declareRange(0, g.oneIn(9) ? 1 : 30); };
  const vector<string> crews = mapped(numbersBelow(periods), declare);
  string text;
  for (Value period = 0; period < periods; ++period) {
    vector<string> working;
    for (const Value lag : {0, 1, 3, 4})
      working.push_back(priced(g, crews[(period + lag) % periods], 1, 3));
    text += requirement("ge(add(", joined(working, ","), "),", g.between(5, 30), ")");
  }
  return g.xml(text, cheapest(mapped(crews, [&](const string& x) { return priced(g, x, 7, 12); })));
}

string deviations(Generator& g, Value amounts) {
  const Value most = g.any<Value>({9, 60, 1000});
  const auto declare = [&](int /*i*/) { return g.declareRange(-most / 3, most); };
  const vector<string> xs = mapped(numbersBelow(amounts), declare);
  vector<string> costs;
  for (Value i = 0; i <= amounts; ++i) {
    const string mix = g.oneIn(3) ? g.any(xs)
                                  : cat("add(", priced(g, g.any(xs), 1, 5), ",",
                                        priced(g, g.any(xs), -2, 3), ")");
    const string miss = cat(g.among({"dist(", "dist(", "max("}), mix, ",", g.between(0, most), ")");
    costs.push_back(priced(g, miss, 1, 4));
  }
  return g.xml(requirement("eq(add(", joined(xs, ","), "),", most, ")"), cheapest(costs));
}

string queue(Generator& g, Value jobs) {
  const auto declare = [&](int /*job*/) { return g.declareRange(g.between(-5, 5), 10 * jobs); };
  const vector<string> starts = mapped(numbersBelow(jobs), declare);
  const auto lengths = mapped(starts, [&](const string& /*start*/) { return g.between(0, 9); });
  const string tasks = tag("origins", joined(starts)) + tag("lengths", joined(lengths));
  return g.xml(tag("noOverlap", tasks),
               cheapest(mapped(starts, [&](const string& x) { return priced(g, x, 1, 9); })));
}

}  // namespace mini::test
