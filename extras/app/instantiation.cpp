#include "extras/app/instantiation.h"

#include <charconv>

#include "extras/globals/reading/describe.h"
#include "extras/globals/reading/markup.h"
#include "extras/globals/reading/notation.h"
#include "xcsp/document.h"

namespace mini {
namespace {

using PartialValues = vector<optional<Value>>;  // nothing for a variable that is absent or starred

// A number as text, whatever the stream's locale.
class Digits {
 public:
  explicit Digits(Value v) { std::to_chars(text_.data(), text_.data() + text_.size(), v); }
  friend std::ostream& operator<<(std::ostream& out, const Digits& d) {
    return out << d.text_.data();
  }

 private:
  std::array<char, sizeof("-9223372036854775808")> text_ = {};
};

vector<int> readList(Parser in) {
  vector<int> listed;
  while (in.more()) {
    const Selection part = in.selection();
    in.checkLength(listed.size() + part.cells.size());
    for (const int cell : part.cells) listed.push_back(part.array.cells[cell]);
  }
  return listed;
}

// A symbol that the instance lacks is in no domain.
Value takeValue(Parser& in, const FullInstance& instance) {
  if (instance.symbols().empty()) return in.integer();
  const string_view word = symbolAt(in.text().substr(in.position()));
  const auto symbol = ranges::find(instance.symbols(), word);
  if (symbol == instance.symbols().end() && in.seesNumber()) return in.integer();
  takeSymbol(in);
  return symbol - instance.symbols().begin();
}

PartialValues readItems(Parser in, const FullInstance& instance) {
  PartialValues given;
  while (in.more()) {
    const optional<Value> v = in.accept("*") ? nullopt : optional(takeValue(in, instance));
    const Value count = in.repetitions();
    in.checkLength(ssize(given) + count);
    given.insert(given.end(), count, v);
  }
  return given;
}

// What an <instantiation> says.
struct Claim {
  PartialValues values;  // by variable
  optional<Value> cost;
  bool fillsHole = false;  // it has a number for a cell that is no variable
};

Claim claimOf(const Node& node, const FullInstance& instance) {
  const vector<int> listed = readList(node.required("list").text());
  const PartialValues given = readItems(node.required("values").text(), instance);
  if (given.size() != listed.size())
    node.fail("has ", given.size(), " values for ", listed.size(), " variables");
  Claim claim = {PartialValues(instance.variables())};
  if (node.has("cost")) claim.cost = node.number("cost", 0);
  for (size_t i = 0; i < listed.size(); ++i) {
    const int x = listed[i];
    if (x == kHole && given[i]) claim.fillsHole = true;
    if (x == kHole) continue;
    if (claim.values[x]) node.fail("lists ", nameOf(instance, x), " twice");
    claim.values[x] = given[i];
  }
  return claim;
}

Claim readClaim(const FullInstance& instance, const Log& log, string_view name) {
  const Document document(withoutDoctypeAndCdata(log.solution, name), name);
  const Vocabulary vocabulary = {instance, name};
  return claimOf(document.root(vocabulary).expect("type cost", "list values"), instance);
}

}  // namespace

StartValues readValues(const FullInstance& instance, string bytes, string_view name) {
  const PartialValues values = readClaim(instance, readLog(std::move(bytes), name), name).values;
  StartValues given;
  for (int x = 0; x < ssize(values); ++x)
    if (const optional<Value> v = values[x]) given.emplace_back(variableNumber(x), *v);
  return given;
}

void writeSolution(std::ostream& out, const FullInstance& instance, const Solution& solution,
                   bool optimal) {
  out << "<instantiation type=\"" << (optimal ? "optimum" : "solution") << '"';
  if (solution.cost) out << " cost=\"" << Digits(*solution.cost) << '"';
  out << "> <list>";
  for (const Declaration& array : instance.declarations()) {
    out << ' ' << array.name;
    for (size_t i = 0; i < array.shape.size(); ++i) out << "[]";
  }
  out << " </list> <values>";
  for (const Declaration& array : instance.declarations()) {
    const bool isSymbolic = instance.isSymbolic(array);
    for (const int x : array.cells) {
      if (x == kHole) out << " *";
      else if (isSymbolic) out << ' ' << instance.symbols().at(solution.values.at(x));
      else out << ' ' << Digits(solution.values.at(x));
    }
  }
  out << " </values> </instantiation>";
}

optional<string> checkSolution(const FullInstance& instance, const Log& log, string_view name) {
  const auto [values, cost, fillsHole] = readClaim(instance, log, name);
  if (fillsHole) return "a hole of an array has a number, where * should stand";
  const vector<bool> isUsed = usedIn(instance);
  for (int x = 0; x < instance.variables(); ++x)
    if (isUsed[x] && !values[x]) return nameOf(instance, x) + " has no value";
  Solution solution = {.cost = cost};
  for (int x = 0; x < instance.variables(); ++x)
    solution.values.push_back(values[x].value_or(instance.domainOf(x).min()));
  if (optional<string> fault = findFault(instance, solution)) return fault;
  if (!log.cost || !instance.objective()) return nullopt;
  const Value actual = solution[instance.objective()->expr];
  if (actual == *log.cost) return nullopt;
  return cat("the cost is ", actual, ", but the last o line says ", *log.cost);
}

}  // namespace mini
