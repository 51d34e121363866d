#include "propagators/poster.h"

#include "propagators/ac3rm.h"
#include "propagators/all_different_value.h"
#include "propagators/arithmetic.h"
#include "propagators/element.h"
#include "propagators/not_equal.h"
#include "propagators/str2.h"
#include "propagators/sum.h"
#include "propagators/watched_clause.h"

namespace mini {

// Forbidden tuples are turned into allowed ones if there are at most this many in all, or if that
// does not multiply their number by more than the factor.
constexpr double kSmallProduct = 1e5;
constexpr double kLargestGrowth = 20;
constexpr double kMostTabulated = 2e7;

Atom atomOf(const Store& store, Test test) {
  if (test.op == Op::Eq) return store.equals(test.var, test.value);
  if (test.op == Op::Ge) return store.atLeast(test.var, test.value);
  return !atomOf(store, !test);
}

void Poster::postAll(const vector<Primitive>& primitives) {
  vector<bool> needsList(space_.variables());
  for (const Primitive& p : primitives)
    if (const auto* table = p.as<flat::Extension>())
      for (const Var x : table->columns) needsList[x] = true;
  addVariables(needsList);
  for (const Primitive& p : primitives) {
    engine_.setOrigin(p.origin);
    std::visit([&](const auto& form) { this->post(form); }, p.form);
  }
}

void Poster::addVariables(const vector<bool>& needsList) {
  for (Var x = 0; x < space_.variables(); ++x) addVariable(space_.domains[x], needsList[x]);
  engine_.setOrigin(space_.contradiction.value_or(kNoOrigin));
  if (space_.contradiction) addClause({});
}

// A sparse domain keeps its values in a list. Any other is a range, whose gaps are missing from its
// bits or, if it is wide and they are few, become clauses.
void Poster::addVariable(const IntSet& values, bool needsList) {
  engine_.work().poll();
  const vector<Range>& parts = values.ranges();
  const Value size = values.size();
  const Value span = values.hull().size();
  const bool hasFewGaps = size > kWideDomain * ssize(parts);
  const bool listed = span > size && size <= kMaxTableDomain && (needsList || !hasFewGaps);
  if (listed && (size == 2 || span > 2 * size)) {
    engine_.addVariable(values.min(), values.max(), values.values());
    return;
  }
  const Var x = engine_.addVariable(values.min(), values.max());
  for (size_t i = 1; i < parts.size(); ++i) {
    if (listed) engine_.leaveOut(x, parts[i - 1].hi + 1, parts[i].lo - 1);
    else post(flat::Clause{{{x, Op::Le, parts[i - 1].hi}, {x, Op::Ge, parts[i].lo}}});
  }
}

void Poster::listNarrow(const vector<Var>& vars) {
  for (const Var x : vars)
    if (engine_.domain(x).capacity <= kWideDomain) engine_.list(x);
}

void Poster::post(const flat::Clause& clause) {
  addClause(mapped(clause.tests, [&](Test test) { return atomOf(engine_, test); }));
}

void Poster::addClause(vector<Atom> atoms) { engine_.add<WatchedClause>(std::move(atoms)); }

void Poster::post(const flat::Linear& sum) {
  const auto& [terms, op, constant] = sum;
  if (terms.empty()) {
    if (!sum.holdsAt(0)) addClause({});
  } else if (op == Op::Ne) {
    listNarrow(sum.scope());
    engine_.add<NotEqual>(sum);
  } else {
    addSum(terms, constant);
    if (op == Op::Eq) addSum(mapped(terms, &Term::negated), -constant);
  }
}

void Poster::addSum(const vector<Term>& terms, Value limit) { engine_.add<Sum>(terms, limit); }

void Poster::post(const flat::Extension& extension) {
  if (postAsClauses(extension)) return;
  const auto allowed = [](Tuples tuples) {
    tuples.makeAllowed();
    return tuples;
  };
  addTable(cache_.scopeOf(extension), cache_.get<Tuples>(extension, allowed));
}

bool Poster::postAsClauses(const flat::Extension& extension) {
  const Table& table = *extension.table;
  if (table.allowed()) return false;
  double product = 1;
  for (const Var x : cache_.scopeOf(extension)) product *= real(engine_.domain(x).capacity);
  if (product <= std::max(kSmallProduct, kLargestGrowth * table.size())) return false;
  for (int row = 0; row < table.size(); ++row) post(flat::Clause{extension.mismatches(row)});
  return true;
}

bool Poster::suitsAc3rm(const vector<Var>& scope) const {
  return tables_ == TableAlgorithm::Classic ? scope.size() == 2 : tables_ == TableAlgorithm::Ac3rm;
}

void Poster::addTable(const vector<Var>& scope, const shared_ptr<Tuples>& tuples) {
  if (suitsAc3rm(scope)) engine_.add<Ac3rm<TablePropagator>>(scope, tuples);
  else engine_.add<Str2>(scope, tuples);
}

// AC3rm needs no table, so it also takes over from STR2 when there is no room for one.
void Poster::post(const flat::Intension& intension) {
  for (const Var x : intension.vars) engine_.list(x);
  if (tables_ == TableAlgorithm::Str2 && postAsTable(intension)) return;
  engine_.add<Ac3rm<IntensionPropagator>>(intension);
}

bool Poster::postAsTable(const flat::Intension& intension) {
  tabulated_ += space_.tuplesOver(intension.vars);
  if (tabulated_ > kMostTabulated) return false;
  const auto table = std::make_shared<Table>(intension.vars.size(), true);
  Evaluator evaluate;
  Odometer odometer = space_.odometerOver(intension.vars);
  do {
    if (evaluate(*intension.formula, odometer.tuple()) == 1) table->add(odometer.tuple());
  } while (odometer.advance());
  post(flat::Extension{intension.vars, table});
  return true;
}

bool Poster::isFeasible(const flat::AllDifferent& allDifferent) const {
  const vector<Var>& vars = allDifferent.vars;
  return space_.valuesOf(vars).size() >= ssize(vars) && countDistinct(vars) == ssize(vars);
}

void Poster::post(const flat::AllDifferent& allDifferent) {
  listNarrow(allDifferent.vars);
  if (isFeasible(allDifferent)) engine_.add<AllDifferentValue>(allDifferent.vars);
  else addClause({});
}

void Poster::post(const flat::Element& element) {
  const Domain& result = engine_.domain(element.result);
  if (result.fixed()) {  // then each position implies one atom
    for (int i = 0; i < ssize(element.items); ++i)
      post(flat::Clause{{{element.index, Op::Ne, i}, {element.items[i], Op::Eq, result.min}}});
    return;
  }
  listNarrow(element.scope());
  engine_.list(element.index);
  addElement(element);
}

void Poster::addElement(const flat::Element& element) { engine_.add<Element>(element); }

void Poster::post(const flat::Arithmetic& arithmetic) { engine_.add<Arithmetic>(arithmetic); }

}  // namespace mini
