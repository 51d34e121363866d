#include "tests/checking/rare.h"

namespace mini::test {
namespace {

constexpr int kPermuted = 8;
constexpr Value kHeavyBase = 10;

// It has a heavy variable for each heavy coefficient, which is one more if an item is below the
// next.
struct HeavyPart {
  string name;
  vector<Value> weights;
  vector<Value> heavy;

  string variables() const {
    return tag(cat("array id=\"", name, "\" size=\"[", kPermuted, "]\""),
               cat("0..", kPermuted - 1)) +
           tag(cat("array id=\"", name, "h\" size=\"[", heavy.size(), "]\""),
               cat(kHeavyBase, " ", kHeavyBase + 1));
  }

  string constraints() const {
    string text = tag("allDifferent", name + "[]");
    for (size_t i = 0; i < heavy.size(); ++i)
      text += intension(cat("eq(", name, "h[", i, "],add(", kHeavyBase, ",lt(", name, "[", i, "],",
                            name, "[", i + 1, "])))"));
    return text;
  }

  Value leastCost() const {
    vector<int> items = numbersBelow(kPermuted);
    Value least = INT64_MAX;
    do {
      Value cost = std::inner_product(items.begin(), items.end(), weights.begin(), Value{0});
      for (size_t i = 0; i < heavy.size(); ++i)
        cost += heavy[i] * (kHeavyBase + (items[i] < items[i + 1] ? 1 : 0));
      least = std::min(least, cost);
    } while (ranges::next_permutation(items).found);
    return least;
  }
};

string guardedPredicate(Generator& g) {
  const string divisor = g.among({"x0", "x1", "sub(x0,x1)", "add(x1,1)"});
  const string dividend = g.among({"x2", "add(x2,x0)", "sub(7,x2)"});
  const string partial = g.oneIn(6) ? cat("add(x2,pow(x0,x1))")
                                    : cat(g.among({"div(", "mod("}), dividend, ",", divisor, ")");
  const string test = cat(g.comparison(), "(", partial, ",", g.between(-2, 3), ")");
  switch (g.between(0, 5)) {
    case 0: return cat("or(eq(", divisor, ",0),", test, ")");
    case 1: return cat("imp(ne(", divisor, ",0),", test, ")");
    case 2: return cat("not(", test, ")");
    case 3: return cat(g.comparison(), "(if(ne(", divisor, ",0),", partial, ",x1),x0)");
    case 4: return cat("le(add(", test, ",x1),", g.between(0, 1), ")");
    default: return cat("iff(notin(", partial, ",set(0,1)),ge(x0,0))");
  }
}

}  // namespace

Case hugeCostCase(std::uint64_t seed) {
  constexpr Value kUnit = kMaxMagnitude / 100 / (kHeavyBase + 1);  // a hundredth of the limit
  Generator g(seed);
  const auto weights = [&] {
    return mapped(numbersBelow(kPermuted), [&](int /*i*/) { return g.between(-50, 50); });
  };
  const Value sign = g.oneIn(2) ? 1 : -1;
  const Value share = sign * g.between(40, 70) * kUnit;
  const HeavyPart a = {"a", weights(), {share, share + g.between(-9, 9)}};
  const HeavyPart b = {"b", weights(), {-sign * g.between(48, 58) * kUnit}};
  const string coeffs = cat(b.heavy[0], " ", joined(a.heavy), " ", joined(a.weights), " ",
                            joined(b.weights));
  const string goal = tag("minimize type=\"sum\"",
                          tag("list", "bh[] ah[] a[] b[]") + tag("coeffs", coeffs));
  return {wrap(a.variables() + b.variables(), a.constraints() + b.constraints(), goal),
          Goal::Best,
          {1, a.leastCost() + b.leastCost()}};
}

Case guardedCase(std::uint64_t seed) {
  Generator g(seed);
  g.declareRange(g.between(-2, 0), 1);
  g.declareRange(-1, g.between(0, 2));
  g.declareRange(-5, g.oneIn(3) ? 20 : 1300);
  const string constraints = intension(guardedPredicate(g)) +
                             (g.oneIn(2) ? intension(guardedPredicate(g)) : "");
  const Goal goal = g.oneIn(2) ? Goal::Count : Goal::Best;
  const string cost = tag("maximize", "add(x0,if(eq(x1,0),3,mod(x2,x1)))");
  const string xml = g.xml(constraints, goal == Goal::Best && g.oneIn(2) ? cost : "");
  return {xml, goal, byEnumeration(xml, goal)};
}

// c[i] + d[i] = base * c[i + 1], and no d reaches that for the greatest c. So the last c is below
// its top unless all are there but for one unit, and the flags must make up what it lacks.
Case carriesCase(std::uint64_t seed) {
  Generator g(seed);
  const Value base = Value{1} << g.between(18, 22);
  const Value length = g.between(56, 70);
  const Value top = g.between(20, 100);
  const Value price = g.between(1, 50);
  const string variables = tag(cat("array id=\"c\" size=\"[", length + 1, "]\""),
                               cat("0..", top + 1)) +
                           tag(cat("array id=\"d\" size=\"[", length, "]\""),
                               cat("0..", (base - 1) * top)) +
                           array(3, "0 1");
  const string chain = tag("slide", tag("list collect=\"2\"", "c[]") + tag("list", "d[]") +
                                        intension(cat("eq(add(%0,%2),mul(", base, ",%1))")));
  const string cover = intension(
      cat("ge(add(mul(", top, ",add(x[0],x[1],x[2])),c[", length, "]),", 2 * top, ")"));
  const string coeffs = cat("1x", length + 1, " ", price, " ", price + 1, " ", 100'000);
  const string goal = tag("minimize type=\"sum\"", tag("list", "c[] x[]") + tag("coeffs", coeffs));
  return {wrap(variables, chain + cover + intension("le(add(x[0],x[1]),1)"), goal),
          Goal::Best,
          {1, price + (length + 1) * top}};
}

// x = t^2 and y = k s^2 are equal just if t = s * sqrt(k).
Case layeredCase(std::uint64_t seed) {
  Generator g(seed);
  const Value most = g.between(4200, 5000);
  const Value factor = g.any<Value>({2, 3, 4});
  const string a = g.declareRange(0, 1);
  const string b = g.declareRange(0, 1);
  const string t = g.declareRange(1, most);
  const string s = g.declareRange(1, most);
  const string x = g.declareRange(0, 100'000'000);
  const string y = g.declareRange(0, 100'000'000);
  const string constraints = intension(cat("eq(", x, ",sqr(", t, "))")) +
                             intension(cat("eq(", y, ",mul(", factor, ",", s, ",", s, "))")) +
                             intension(cat("eq(", a, ",", b, ")")) +
                             intension(cat("eq(add(", x, ",", a, "),add(", y, ",", b, "))"));
  return {g.xml(constraints), Goal::Count, {narrow<std::uint64_t>(factor == 4 ? most / 2 * 2 : 0)}};
}

string pairOfIntensions(std::uint64_t seed) {
  Generator g(seed);
  g.declare(4, 6);
  const auto draw = [&] {
    const string scaled = cat("mul(", g.between(2, 3), ",", g.variable(), ")");
    if (g.oneIn(4))
      return intension(cat("eq(add(", scaled, ",", g.variable(), "),", g.variable(), ")"));
    return intension(g.predicate(g.between(0, 2)));
  };
  const string first = draw();
  return g.xml(first + draw());
}

}  // namespace mini::test
