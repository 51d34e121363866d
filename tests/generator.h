// Seeded random instances, as XCSP3 text so that the reader is tested with them and other programs
// can read them.
#pragma once

#include <random>

#include "model/checker.h"
#include "xcsp/reader.h"

namespace mini::test {

// Sanitized code is many times slower, so it takes only every kStride-th seed.
#ifdef __SANITIZE_ADDRESS__
constexpr int kStride = 7;
#else
constexpr int kStride = 1;
#endif

inline Instance instanceOf(const string& xml) {
  Instance instance = {.file = "test.xml"};
  readInstance(xml, instance);
  return instance;
}

inline string tag(const string& name, const string& text) {
  return cat("<", name, "> ", text, " </", name.substr(0, name.find(' ')), ">");
}

inline string wrap(const string& variables, const string& constraints, const string& goal = "") {
  return cat(R"(<instance format="XCSP3" type=")", goal.empty() ? "CSP" : "COP", "\">\n",
             tag("variables", variables), "\n", tag("constraints", constraints), "\n",
             goal.empty() ? "" : tag("objectives", goal), "</instance>\n");
}

inline string join(const auto& items, const char* separator = " ") {
  string text;
  for (const auto& item : items) text += cat(text.empty() ? "" : separator, item);
  return text;
}

// Every solution, by trying every assignment on the checker.
inline vector<vector<Value>> enumerate(const Instance& instance) {
  vector<vector<Value>> solutions;
  vector<Value> values(instance.variables.size());
  const auto holds = [&](const Constraint& c) {
    return checker::evaluate(c.expr, values, c.table.get()) == 1;
  };
  const std::function<void(size_t)> extend = [&](size_t x) {
    if (x < values.size()) {
      for (const Value v : instance.variables[x].domain.values()) {
        values[x] = v;
        extend(x + 1);
      }
    } else if (all_of(instance.constraints, holds)) {
      if (!instance.objective || checker::evaluate(instance.objective->expr, values))
        solutions.push_back(values);
    }
  };
  extend(0);
  return solutions;
}

class Generator {
 public:
  explicit Generator(uint64_t seed) : random_(seed) {}

  Value between(Value lo, Value hi) { return lo + static_cast<Value>(random_() % (hi - lo + 1)); }
  bool oneIn(int n) { return between(1, n) == 1; }
  template <class T> T any(const vector<T>& items) { return items[random_() % items.size()]; }
  string among(const vector<string>& items) { return any(items); }

  // Declares variables whose domains hold up to `size` values, `step` apart.
  void declare(Value count, Value size, bool holes = true, Value step = 1) {
    for (Value i = 0; i < count; ++i) {
      const Value first = holes ? between(-2, 1) : 0,
                  length = holes ? between(oneIn(8) ? 1 : 2, size) : size;
      vector<Value>& domain = domains_.emplace_back();
      for (Value v = first; ssize(domain) < length; v += holes && oneIn(5) ? between(2, 4) : 1)
        domain.push_back(v * step);
      variables_ += tag(cat("var id=\"x", domains_.size() - 1, "\""), join(domain)) + "\n";
      planted.push_back(any(domain));
    }
  }

  string variable() { return name(between(0, ssize(domains_) - 1)); }
  static string name(Value x) { return cat("x", x); }
  string comparison() { return among({"lt", "le", "ge", "gt", "eq", "ne"}); }

  vector<Value> scope(Value arity, bool repeats = false) {
    vector<Value> all(domains_.size());
    std::iota(all.begin(), all.end(), 0);
    ranges::shuffle(all, random_);
    all.resize(std::min(arity, ssize(all)));
    if (repeats && oneIn(6)) all.back() = all.front();
    return all;
  }
  static string list(const vector<Value>& scope) { return join(map(scope, name)); }

  string table(Value arity, bool repeats = false) {
    const vector<Value> vars = scope(arity, repeats);
    const bool allowed = !oneIn(3), stars = oneIn(3);
    Value product = 1;
    for (const Value x : vars) product *= ssize(domains_[x]);
    string tuples;
    for (Value rows = allowed ? between(product / 2, 2 * product) : between(0, product / 2);
         rows > 0; --rows) {
      const auto cell = [&](Value x) {
        return stars && oneIn(12) ? "*" : cat(oneIn(30) ? 9 : any(domains_[x]));
      };
      tuples += cat("(", join(map(vars, cell), ","), ")");
    }
    return tag("extension",
               tag("list", list(vars)) + tag(allowed ? "supports" : "conflicts", tuples));
  }

  // The limit lies near the planted solution's sum, so that the constraint is seldom trivial.
  string sum(Value arity, const string& op, Value largest = 4, bool repeats = false) {
    const vector<Value> vars = scope(arity, repeats);
    Value limit = between(-1, 1);
    const auto coeffs = map(vars, [&](Value x) {
      const Value coeff = between(1, largest) * (oneIn(3) ? -1 : 1);
      limit += coeff * planted[x];
      return coeff;
    });
    const string condition = tag("condition", cat("(", op, ",", limit, ")"));
    return tag("sum", tag("list", list(vars)) + tag("coeffs", join(coeffs)) + condition);
  }

  string allDifferent(Value arity) { return tag("allDifferent", list(scope(arity))); }

  string element(Value arity, bool repeats = false) {
    const vector<Value> vars = scope(arity, repeats);
    const auto item = [&](Value x) { return oneIn(5) ? cat(between(-1, 3)) : name(x); };
    const string items = join(map(std::span(vars).subspan(2), item));
    return tag("element",
               tag("list", items) + tag("index", name(vars[0])) + tag("value", item(vars[1])));
  }

  string integer(int depth) {
    if (depth <= 0) return oneIn(4) ? cat(between(-2, 3)) : variable();
    const string a = integer(depth - static_cast<int>(between(1, 2))), b = integer(depth - 2);
    switch (between(0, 9)) {
      case 0: return cat(among({"neg(", "abs(", "sqr("}), a, ")");
      case 1: return cat("if(", predicate(depth - 1), ",", a, ",", b, ")");
      case 2: return cat(among({"add(", "mul(", "min(", "max("}), a, ",", b, ",", variable(), ")");
      case 3:
        return oneIn(2) ? predicate(depth - 1) : cat("pow(", variable(), ",", between(0, 3), ")");
      default:
        return cat(among({"add(", "sub(", "mul(", "div(", "mod(", "dist(", "min(", "max("}), a, ",",
                   b, ")");
    }
  }

  string predicate(int depth) {
    const Value kind = between(depth > 0 ? 0 : 4, 8);
    const auto part = [&] {
      return kind < 4 ? predicate(depth - 1) : integer(depth - static_cast<int>(between(0, 1)));
    };
    const string a = part(), b = part();
    switch (kind) {
      case 0: return cat("not(", a, ")");
      case 1: return cat(among({"and(", "or(", "xor(", "iff("}), a, ",", b, ",", predicate(0), ")");
      case 2: return cat(among({"and(", "xor(", "iff("}), a, ",", b, ")");
      case 3: return cat(among({"or(", "imp("}), a, ",", b, ")");
      case 4:
        return cat(among({"in(", "notin("}), a, ",set(", between(-2, 0), ",1,", between(2, 4),
                   "))");
      default: return cat(comparison(), "(", a, ",", b, ")");
    }
  }

  string constraint() {
    switch (between(0, 9)) {
      case 0: return table(2, true);
      case 1: return table(3, true);
      case 2: return sum(between(2, 6), comparison(), 4, true);
      case 3: return sum(between(2, 8), among({"le", "ge"}), oneIn(2) ? 1 : 9);
      case 4: return allDifferent(between(2, 4));
      case 5: return element(between(3, 6), true);
      case 6:
        return tag("intension", cat(oneIn(4) ? "eq(" : "ne(", join(map(scope(2), name), ","), ")"));
      default: return tag("intension", predicate(static_cast<int>(between(0, 2))));
    }
  }

  // A constraint that the planted solution satisfies.
  string plantedConstraint() {
    for (;;) {
      string text = constraint();
      if (!checker::findViolation(instanceOf(xml(text)), {planted})) return text;
    }
  }

  string objective() {
    const string sense = among({"minimize", "maximize"});
    if (oneIn(5)) return tag(sense, integer(static_cast<int>(between(0, 2))));
    const string type = oneIn(2) ? "sum"
                                 : among({"sum", "product", "minimum", "maximum", "nValues"});
    const vector<Value> vars = scope(type == "product" ? 3 : between(2, 30));
    const Value largest = type == "sum" && oneIn(4) ? 1'000'000'000'000 : 9;
    const string coeffs = join(map(vars, [&](Value) { return between(-largest / 2, largest); }));
    return tag(cat(sense, " type=\"", type, "\""),
               tag("list", list(vars)) + (oneIn(3) ? "" : tag("coeffs", coeffs)));
  }

  string xml(const string& constraints, const string& goal = "") const {
    return wrap(variables_, constraints, goal);
  }

  // A mixed instance. Most of its constraints hold for the planted solution, so that it is often
  // satisfiable.
  string mixed(Value variables, Value size, Value constraints, bool optimize) {
    const bool binary = oneIn(4);
    declare(variables, binary ? 2 : size, !binary && !oneIn(3));
    string text;
    for (Value i = 0; i < constraints; ++i)
      text += (oneIn(15) ? constraint() : plantedConstraint()) + "\n";
    return xml(text, optimize ? objective() : "");
  }

  // Differences alone, so that presolve finds cliques and interchangeable values.
  string colouring(Value variables, bool optimize) {
    declare(variables, between(2, 4), false);
    string text;
    for (Value i = between(variables, 3 * variables); i > 0; --i)
      text += allDifferent(oneIn(8) ? 3 : 2) + "\n";
    const string goal = cat(oneIn(4) ? "maximize" : "minimize", " type=\"",
                            among({"maximum", "sum"}), "\"");
    return xml(text, optimize ? tag(goal, list(scope(variables - between(0, 1)))) : "");
  }

  // Random binary tables of `rows` forbidden pairs, which may have to spare the planted solution.
  string exclusions(int tables, int rows, bool spare) {
    string text;
    for (int i = 0; i < tables; ++i) {
      const vector<Value> vars = scope(2);
      string tuples;
      for (int row = 0; row < rows; ++row) {
        const Value a = any(domains_[vars[0]]), b = any(domains_[vars[1]]);
        if (!spare || a != planted[vars[0]] || b != planted[vars[1]])
          tuples += cat("(", a, ",", b, ")");
      }
      text += tag("extension", tag("list", list(vars)) + tag("conflicts", tuples)) + "\n";
    }
    return text;
  }

  // Dense enough to leave few solutions, where search is hardest.
  string atThreshold(bool optimize) {
    declare(32, 9, false);
    string text = exclusions(280, 19, oneIn(2));
    for (int i = 0; i < 4; ++i) text += plantedConstraint();
    return xml(text, optimize ? objective() : "");
  }

  vector<Value> planted;

 private:
  std::mt19937_64 random_;
  vector<vector<Value>> domains_;
  string variables_;
};

}  // namespace mini::test
