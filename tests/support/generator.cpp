#include "tests/support/generator.h"

#include "model/checker.h"

namespace mini::test {

void Generator::addVariable(const vector<Value>& domain) {
  variables_ += tag(cat("var id=\"", name(ssize(domains_)), "\""), joined(domain)) + "\n";
  domains_.push_back(domain);
  planted_.push_back(any(domain));
}

string Generator::declareRange(Value lo, Value hi) {
  const string id = name(variables());
  variables_ += tag(cat("var id=\"", id, "\""), cat(lo, "..", hi)) + "\n";
  domains_.push_back({lo, hi});
  planted_.push_back(between(lo, hi));
  return id;
}

void Generator::declarePlain(Value count, Value size, Value step) {
  for (Value i = 0; i < count; ++i)
    addVariable(mapped(numbersBelow(size), [&](int v) { return v * step; }));
}

void Generator::declare(Value count, Value size, Value step) {
  for (Value i = 0; i < count; ++i) {
    const Value length = between(oneIn(8) ? 1 : 2, size);
    vector<Value> domain;
    for (Value v = between(-2, 1); ssize(domain) < length; v += oneIn(5) ? between(2, 4) : 1)
      domain.push_back(v * step);
    addVariable(domain);
  }
}

vector<Value> Generator::scope(Value arity, bool mayRepeat) {
  vector<Value> all(domains_.size());
  std::iota(all.begin(), all.end(), 0);
  ranges::shuffle(all, random_);
  all.resize(std::min(arity, ssize(all)));
  if (mayRepeat && oneIn(6)) all.back() = all.front();
  return all;
}

string Generator::integer(Value depth) {
  if (depth <= 0) return oneIn(4) ? cat(between(-2, 3)) : variable();
  const string a = integer(depth - between(1, 2));
  const string b = integer(depth - 2);
  switch (between(0, 9)) {
    case 0: return cat(among({"neg(", "abs(", "sqr("}), a, ")");
    case 1: return cat("if(", predicate(depth - 1), ",", a, ",", b, ")");
    case 2: return cat(among({"add(", "mul(", "min(", "max("}), a, ",", b, ",", variable(), ")");
    case 3:
      return oneIn(2) ? predicate(depth - 1) : cat("pow(", variable(), ",", between(0, 3), ")");
    default:
      return cat(among({"add", "sub", "mul", "div", "mod", "dist", "min", "max"}), "(", a, ",", b,
                 ")");
  }
}

string Generator::predicate(Value depth) {
  const Value kind = between(depth > 0 ? 0 : 4, 8);
  const auto operand = [&] {
    return kind < 4 ? predicate(depth - 1) : integer(depth - between(0, 1));
  };
  const string a = operand();
  const string b = operand();
  switch (kind) {
    case 0: return cat("not(", a, ")");
    case 1: return cat(among({"and(", "or(", "xor(", "iff("}), a, ",", b, ",", predicate(0), ")");
    case 2: return cat(among({"and(", "xor(", "iff("}), a, ",", b, ")");
    case 3: return cat(among({"or(", "imp("}), a, ",", b, ")");
    case 4:
      return cat(among({"in(", "notin("}), a, ",set(", between(-2, 0), ",1,", between(2, 4), "))");
    default: return cat(comparison(), "(", a, ",", b, ")");
  }
}

string Generator::table(Value arity, bool mayRepeat) {
  const vector<Value> vars = scope(arity, mayRepeat);
  const bool allowed = !oneIn(3);
  const bool starred = oneIn(3);
  const auto cell = [&](Value x) -> string {
    if (starred && oneIn(12)) return "*";
    return cat(oneIn(30) ? 9 : any(domains_[x]));
  };
  Value product = 1;
  for (const Value x : vars) product *= ssize(domains_[x]);
  const Value rows = allowed ? between(product / 2, 2 * product) : between(0, product / 2);
  string tuples;
  for (Value row = 0; row < rows; ++row) tuples += cat("(", joined(mapped(vars, cell), ","), ")");
  return tag("extension",
             tag("list", list(vars)) + tag(allowed ? "supports" : "conflicts", tuples));
}

// The limit lies near the planted assignment's sum, so that the constraint is seldom trivial.
string Generator::sum(Value arity, const string& op, Value largestCoeff, bool mayRepeat) {
  const vector<Value> vars = scope(arity, mayRepeat);
  Value limit = between(-1, 1);
  vector<Value> coeffs;
  for (const Value x : vars) {
    coeffs.push_back(between(1, largestCoeff));
    if (oneIn(3)) coeffs.back() *= -1;
    limit += coeffs.back() * planted_[x];
  }
  const string condition = tag("condition", cat("(", op, ",", limit, ")"));
  return tag("sum", tag("list", list(vars)) + tag("coeffs", joined(coeffs)) + condition);
}

string Generator::element(Value arity, bool mayRepeat) {
  const vector<Value> vars = scope(arity, mayRepeat);
  const auto item = [&](Value x) { return oneIn(5) ? cat(between(-1, 3)) : name(x); };
  const string items = joined(mapped(span(vars).subspan(2), item));
  return tag("element",
             tag("list", items) + tag("index", name(vars[0])) + tag("value", item(vars[1])));
}

string Generator::constraint() {
  switch (between(0, 9)) {
    case 0: return table(2, true);
    case 1: return table(3, true);
    case 2: return sum(between(2, 6), comparison(), 4, true);
    case 3: return sum(between(2, 8), among({"le", "ge"}), oneIn(2) ? 1 : 9);
    case 4: return allDifferent(between(2, 4));
    case 5: return element(between(3, 6), true);
    case 6:
      return intension(cat(oneIn(4) ? "eq(" : "ne(", joined(mapped(scope(2), name), ","), ")"));
    default: return intension(predicate(between(0, 2)));
  }
}

string Generator::plantedConstraint() {
  while (true) {
    string text = constraint();
    if (!findFault(instanceOf(xml(text)), {planted_})) return text;
  }
}

// Binary tables of forbidden pairs.
string Generator::exclusions(int tables, int rows, bool sparePlanted) {
  string text;
  for (int i = 0; i < tables; ++i) {
    const vector<Value> vars = scope(2);
    string tuples;
    for (int row = 0; row < rows; ++row) {
      const Value a = any(domains_[vars[0]]);
      const Value b = any(domains_[vars[1]]);
      const bool isPlanted = a == planted_[vars[0]] && b == planted_[vars[1]];
      if (!sparePlanted || !isPlanted) tuples += cat("(", a, ",", b, ")");
    }
    text += tag("extension", tag("list", list(vars)) + tag("conflicts", tuples)) + "\n";
  }
  return text;
}

string Generator::objective() {
  const string sense = among({"minimize", "maximize"});
  if (oneIn(5)) return tag(sense, integer(between(0, 2)));
  const string type = oneIn(2) ? "sum" : among({"sum", "product", "minimum", "maximum", "nValues"});
  const vector<Value> vars = scope(type == "product" ? 3 : between(2, 30));
  const Value largest = type == "sum" && oneIn(4) ? 1'000'000'000'000 : 9;
  const auto drawCoeff = [&](Value /*x*/) { return between(-largest / 2, largest); };
  const string coeffs = oneIn(3) ? "" : tag("coeffs", joined(mapped(vars, drawCoeff)));
  return tag(cat(sense, " type=\"", type, "\""), tag("list", list(vars)) + coeffs);
}

string Generator::xml(const string& constraints, const string& goal) const {
  return wrap(variables_, constraints, goal);
}

// Most of its constraints hold for the planted assignment, so that it is often satisfiable.
string Generator::mixed(Value variables, Value size, Value constraints, bool optimize) {
  if (oneIn(4)) declarePlain(variables, 2);
  else if (oneIn(3)) declarePlain(variables, size);
  else declare(variables, size);
  string text;
  for (Value i = 0; i < constraints; ++i)
    text += (oneIn(15) ? constraint() : plantedConstraint()) + "\n";
  return xml(text, optimize ? objective() : "");
}

// Differences alone, so that presolve finds cliques and interchangeable values.
string Generator::colouring(Value variables, bool optimize) {
  declarePlain(variables, between(2, 4));
  string text;
  for (Value i = between(variables, 3 * variables); i > 0; --i)
    text += allDifferent(oneIn(8) ? 3 : 2) + "\n";
  const string sense = oneIn(4) ? "maximize" : "minimize";
  const string opener = cat(sense, " type=\"", among({"maximum", "sum"}), "\"");
  return xml(text, optimize ? tag(opener, list(scope(variables - between(0, 1)))) : "");
}

// Dense enough to leave few solutions, where search is hardest.
string Generator::atThreshold(bool optimize) {
  declarePlain(32, 9);
  string text = exclusions(280, 19, oneIn(2));
  for (int i = 0; i < 4; ++i) text += plantedConstraint();
  return xml(text, optimize ? objective() : "");
}

}  // namespace mini::test
