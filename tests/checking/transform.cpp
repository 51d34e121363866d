#include "tests/checking/transform.h"

#include "model/expression.h"
#include "model/interval.h"

namespace mini::test {
namespace {

constexpr Value kLongestList = 50;  // of a domain's values

string shuffledLines(string xml, const string& section, Generator& g) {
  const size_t first = xml.find(cat("<", section, ">")) + section.size() + 2;
  const size_t length = xml.find(cat("</", section, ">")) - first;
  vector<string> lines;
  for (const auto line : std::views::split(xml.substr(first, length), '\n'))
    lines.emplace_back(line.begin(), line.end());
  return xml.replace(first, length, joined(g.shuffled(lines), "\n"));
}

class Writer {
 public:
  Writer(const FullInstance& instance, Generator& g)
      : instance_(instance), g_(g), numbers_(g.shuffled(numbersBelow(instance.variables()))),
        scale_(g.any<Value>({1, 1, 2, 7, 1000, 10'000'000})),
        shift_(g.any<Value>({0, 0, 1, -5, 100'000})) {
    for (int x = 0; x < instance.variables(); ++x)
      if (instance.domainOf(x).magnitude() > kMaxValue / 2 / scale_) scale_ = 1;
    Range all = {0, 0};
    for (int x = 0; x < instance.variables(); ++x)
      all = interval::hull(all, instance.domainOf(x).hull());
    if (g.oneIn(4))
      shift_ = g.oneIn(2) ? kMaxValue - scale_ * all.hi : -kMaxValue - scale_ * all.lo;
  }

  string xml() {
    vector<string> variables(instance_.variables());
    for (int x = 0; x < instance_.variables(); ++x) variables[numbers_[x]] = declaration(x);
    for (const Constraint& c : instance_.constraints()) {
      if (c.table) constraints_.push_back(extension(c));
      else if (c.values) constraints_.push_back(unaryExtension(c));
      else require(c.expr);
    }
    return wrap(joined(variables, "\n"), joined(g_.shuffled(constraints_), "\n"), objective());
  }

  Value costFactor() const { return countsValues() ? 1 : scale_; }

 private:
  string name(Value x) const { return cat("v", numbers_[x]); }
  Value image(Value v) const { return scale_ * v + shift_; }
  bool countsValues() const { return instance_.objective()->expr.op == Op::NValues; }

  // The gaps that scaling leaves are listed, or else ruled out by a remainder.
  string declaration(int x) {
    const IntSet& domain = instance_.domainOf(x);
    string values;
    if (domain.size() <= kLongestList && !g_.oneIn(10)) {
      values = joined(mapped(domain.values(), [&](Value v) { return image(v); }));
    } else {
      for (const auto [lo, hi] : domain.ranges()) values += cat(image(lo), "..", image(hi), " ");
      if (scale_ > 1)
        constraints_.push_back(
            intension(cat("eq(mod(", scaled(variableNumber(x)), ",", scale_, "),0)")));
    }
    return tag(cat("var id=\"", name(x), "\""), values);
  }

  vector<string> allScaled(span<const Expr> list) {
    return mapped(list, [&](const Expr& e) { return scaled(e); });
  }

  // The shift is the same for all variables, so it can be left out where only they are compared.
  vector<string> comparable(span<const Expr> list) {
    if (!all_of(list, isVariable)) return allScaled(list);
    return mapped(list, [&](const Expr& e) { return name(e.value); });
  }

  string call(Op op, vector<string> operands) {
    constexpr Op kCommutative[] = {Op::Add, Op::Mul, Op::Min, Op::Max, Op::Dist,
                                   Op::Eq,  Op::Ne,  Op::And, Op::Or,  Op::Xor};
    if (ranges::count(kCommutative, op) > 0) operands = g_.shuffled(operands);
    return cat(operatorOf(op).name, "(", joined(operands, ","), ")");
  }

  // The expression times the scale, in the new variables.
  string scaled(const Expr& e) {
    constexpr Op kHomogeneous[] = {Op::Neg, Op::Abs, Op::Add, Op::Sub, Op::Min, Op::Max, Op::Dist};
    if (isConstant(e)) return cat(scale_ * e.value);
    if (isVariable(e))
      return shift_ == 0 ? name(e.value) : cat("sub(", name(e.value), ",", shift_, ")");
    if (ranges::count(kHomogeneous, e.op) > 0) return call(e.op, allScaled(e.args));
    if (isScaling(e) && isConstant(e.args[0]))
      return call(Op::Mul, {plain(e.args[0]), scaled(e.args[1])});
    return scale_ == 1 ? plain(e) : call(Op::Mul, {cat(scale_), plain(e)});
  }

  // The expression itself, in the new variables.
  string plain(const Expr& e) {
    if (isConstant(e)) return cat(e.value);
    if (isVariable(e)) return scale_ == 1 ? scaled(e) : cat("div(", scaled(e), ",", scale_, ")");
    if (familyOf(e.op) == Family::Membership)
      return cat(operatorOf(e.op).name, "(", scaled(e.args[0]), ",set(",
                 joined(allScaled(tail(e.args)), ","), "))");
    if (isPredicate(e) && familyOf(e.op) != Family::Logic) return call(e.op, comparable(e.args));
    return call(e.op, mapped(e.args, [&](const Expr& arg) { return plain(arg); }));
  }

  void require(const Expr& e) {
    if (e.op != Op::Eq || e.args[0].op != Op::At)
      return constraints_.push_back(intension(plain(e)));
    const vector<Expr>& at = e.args[0].args;
    constraints_.push_back(tag("element", tag("list", joined(allScaled(tail(at)))) +
                                              tag("index", plain(at[0])) +
                                              tag("value", scaled(e.args[1]))));
  }

  string extension(const Constraint& c) {
    const vector<int> columns = g_.shuffled(numbersBelow(c.table->arity()));
    string tuples;
    for (const int row : g_.shuffled(numbersBelow(c.table->size()))) {
      const auto cell = [&](int i) {
        return c.table->at(row, i) == Table::kStar ? "*" : cat(image(c.table->at(row, i)));
      };
      tuples += cat("(", joined(mapped(columns, cell), ","), ")");
    }
    const auto scope = mapped(columns, [&](int i) { return name(c.columns[i].value); });
    return tag("extension", tag("list", joined(scope)) +
                                tag(c.table->allowed() ? "supports" : "conflicts", tuples));
  }

  string unaryExtension(const Constraint& c) const {
    const Value x = c.columns[0].value;
    const IntSet allowed = *c.values & instance_.domainOf(narrow(x));
    string values;
    for (const auto [lo, hi] : allowed.ranges()) values += cat(image(lo), "..", image(hi), " ");
    return tag("extension", tag("list", name(x)) + tag("supports", values));
  }

  string objective() {
    if (!instance_.objective()) return "";
    const auto& [expr, maximize, line] = *instance_.objective();
    const string sense = maximize ? "maximize" : "minimize";
    if (countsValues()) return tag(sense + " type=\"nValues\"", joined(comparable(expr.args)));
    return tag(sense, scaled(expr));
  }

  const FullInstance& instance_;
  Generator& g_;
  vector<int> numbers_;  // by variable: its new one
  Value scale_;
  Value shift_;
  vector<string> constraints_;
};

// Item i of a permutation is first + i. The objective does not depend on `first`.
string linkedPermutations(std::uint64_t seed, Value first, bool optimize) {
  constexpr int kSize = 7;
  Generator g(seed);
  const auto item = [&](char name) { return cat(name, "[", g.between(0, kSize - 1), "]"); };
  string variables;
  string constraints;
  vector<string> costs;
  for (const char name : {'a', 'b'}) {
    variables += tag(cat("array id=\"", name, "\" size=\"[", kSize, "]\""),
                     cat(first, "..", first + kSize - 1));
    constraints += tag("allDifferent", cat(name, "[]"));
    for (int i = 0; i < 3; ++i)
      costs.push_back(cat("mul(", g.between(-9, 9), ",sub(", item(name), ",", first, "))"));
  }
  const string sum = cat("add(a[0],a[", g.between(1, kSize - 1), "])");
  constraints += tag("allDifferent", cat(sum, " add(b[0],b[1]) add(b[2],", item('b'), ")"));
  return wrap(variables, constraints, optimize ? tag("minimize type=\"sum\"", joined(costs)) : "");
}

}  // namespace

Case extremeCase(std::uint64_t seed) {
  const Goal goal = seed % 3 == 0 ? Goal::Count : Goal::Best;
  const bool optimize = seed % 3 == 1;
  const Value first = seed % 2 == 0 ? kMaxValue - 6 : -kMaxValue;
  return {linkedPermutations(seed, first, optimize), goal,
          bySolver(linkedPermutations(seed, 0, optimize), optionsOf({}, goal))};
}

Case withSpareVariables(const Case& original, Generator& g) {
  constexpr Value kUntabulated = 80;  // two variables of this size are too many for a table
  const Value size = original.expected.count < 100 ? kUntabulated : g.between(2, 3);
  string variables;
  for (const char* name : {"alone", "one", "same"})
    variables += tag(cat("var id=\"", name, "\""), cat("1..", size)) + "\n";
  const string condition = tag("condition", g.among({"(eq,one)", "(eq,same)", "(le,one)"}));
  const string constraints = intension("eq(one,same)") + "\n" +
                             tag(g.among({"maximum", "minimum"}),
                                 tag("list", "one same") + condition);
  Case other = original;
  other.xml.insert(other.xml.find("</variables>"), variables);
  other.xml.insert(other.xml.find("</constraints>"), constraints + "\n");
  if (other.goal == Goal::Count) other.expected.count *= size * size;
  return other;
}

Case transformed(const Case& original, Generator& g) {
  const FullInstance instance = instanceOf(original.xml);
  Case other = original;
  const auto isGlobal = [&](int number) { return instance.customOf(number) != nullptr; };
  if (any_of(numbersBelow(instance.constraints().size()), isGlobal)) {
    other.xml = shuffledLines(shuffledLines(original.xml, "variables", g), "constraints", g);
    return other;
  }
  Writer writer(instance, g);
  other.xml = writer.xml();
  if (other.expected.optimum) *other.expected.optimum *= writer.costFactor();
  return other;
}

}  // namespace mini::test
