// The constraints of XCSP3-core beyond the mini track. Each has a file with its reading, its check
// and its lowering. A check judges by the definition alone, and shares no code with the lowering.
#pragma once

#include "extras/globals/flat/primitives.h"
#include "extras/globals/reading/condition.h"
#include "extras/globals/reading/full_instance.h"
#include "extras/globals/reading/notation.h"
#include "xcsp/forms.h"

namespace mini::globals {

// Each returns nothing for an element that is not its own. A wider form is a predicate, as those of
// the mini track are.
optional<CustomConstraint> readGlobal(const Node& node);
optional<Constraint> readWiderForm(const Node& node, int line);

Expr readAnyAllDifferent(const Node& node);
Expr readAnyElement(const Node& node);

CustomConstraint readAllEqual(const Node& node);
CustomConstraint readBinPacking(const Node& node);
CustomConstraint readCardinality(const Node& node);
CustomConstraint readChannel(const Node& node);
CustomConstraint readCircuit(const Node& node);
CustomConstraint readClause(const Node& node);
CustomConstraint readCount(const Node& node);
CustomConstraint readCumulative(const Node& node);
CustomConstraint readDistinctLists(const Node& node);
CustomConstraint readExtremum(const Node& node);
CustomConstraint readExtremumArg(const Node& node);
CustomConstraint readFlow(const Node& node);
CustomConstraint readKnapsack(const Node& node);
CustomConstraint readLex(const Node& node);
CustomConstraint readMdd(const Node& node);
CustomConstraint readNoOverlap(const Node& node);
CustomConstraint readNValues(const Node& node);
CustomConstraint readOrdered(const Node& node);
CustomConstraint readPrecedence(const Node& node);
CustomConstraint readRegular(const Node& node);

bool isOverLists(const Node& node);  // of an <allDifferent>

// The element on one line, with the arguments of its group, and with long texts cut short.
string summaryOf(const Node& node, const FullInstance& instance);

// Throws Unsupported if the element is outside the mini track.
void refuseBeyondMiniTrack(const Node& node, const FullInstance& instance, int line);

// Joins a struct that has holds(Solution) and lower(Lowering) to the lists that it reads.
template <class Global> CustomConstraint make(const vector<List>& lists, Global global) {
  const auto shared = std::make_shared<const Global>(std::move(global));
  CustomConstraint constraint = {.holds = std::bind_front(&Global::holds, shared),
                                 .lower = std::bind_front(&Global::lower, shared)};
  for (const List& list : lists) ranges::copy(list, std::back_inserter(constraint.scope));
  return constraint;
}

// For reading.
List optionalItems(const Node& node, const char* tag);
vector<Value> constantsOf(const Node& node, const List& items);
vector<string> wordsOf(const Node& node);
Op orderOf(const Node& node);              // its <operator>: lt, le, ge or gt
Condition upperLimitOf(const Node& node);  // its <condition>, which must be lt or le
void refuseOverflow(const Node& node, const List& items);  // of the total of their magnitudes

// Each item is compared by `each` with the one at its place in the other list, and the results are
// joined by `whole`.
Expr itemwise(Op each, Op whole, const List& a, const List& b);

// For checking.
vector<Value> valuesIn(const Solution& solution, const List& items);
bool passes(Value v, const Condition& condition, const Solution& solution);
bool isOrdered(Op op, const auto& a, const auto& b) {
  if (a == b) return op == Op::Le || op == Op::Ge;
  return (a < b) == (op == Op::Lt || op == Op::Le);
}

// For lowering.
List named(Lowering& out, const List& items);
IntSet valuesOf(const Lowering& out, const List& leaves);  // the union of their domains
Expr literalOf(Lowering& out, const Expr& predicate);      // 0 or 1 if the domains decide it
Expr isAmong(Lowering& out, const Expr& item, const List& values);  // a literal
void requireAny(Lowering& out, const List& predicates);             // as one clause

struct TaskTerms {
  Expr start;
  Expr length;
  Expr height;  // never negative
};
void requireCumulative(Lowering& out, const vector<TaskTerms>& tasks, const Expr& limit);

inline vector<int> numbersOf(Lowering& out, const List& list) {
  return mapped(list, [&](const Expr& e) { return out.numberOf(e); });
}

}  // namespace mini::globals
