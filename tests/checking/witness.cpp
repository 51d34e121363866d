#include "tests/checking/witness.h"

#include <cxxabi.h>
#include <dlfcn.h>
#include <execinfo.h>

#include "extras/globals/reading/describe.h"
#include "extras/techniques/relaxation/relaxation.h"

namespace mini::test {
namespace {

constexpr Time kMostReasons = 30;  // that are checked at one conflict

string functionAt(void* address) {
  Dl_info info;
  if (dladdr(address, &info) == 0 || info.dli_sname == nullptr) return "";
  const unique_ptr<char, decltype(&std::free)> name(
      abi::__cxa_demangle(info.dli_sname, nullptr, nullptr, nullptr), std::free);
  return name ? string(name.get(), string_view(name.get()).find('(')) : "";
}

// The innermost function on the stack that is not the engine's. The program needs -rdynamic.
string caller() {
  std::array<void*, 32> frames = {};
  const int depth = backtrace(frames.data(), frames.size());
  for (void* frame : span(frames).first(depth)) {
    const string name = functionAt(frame);
    const auto isIn = [&](const char* part) { return name.starts_with(cat("mini::", part)); };
    if (isIn("") && none_of(std::array{"test::", "Store::", "Clauses::", "Engine::"}, isIn))
      return name.substr(name.find("::") + 2);
  }
  return "an unknown function";
}

}  // namespace

Witness::Witness(Context& context, const FullInstance& instance, vector<Value> values)
    : context_(context), instance_(instance), values_(std::move(values)) {
  Engine& engine = context.engine;
  if (engine.refuted()) throw Lost("posting the problem fails");
  for (Var x = 0; x < engine.variables(); ++x)
    if (engine.isFalse(engine.equals(x, values_[x])))
      throw Lost(cat("posting the problem removes ", values_[x], " from variable ", x));
  context.learning.clauses.inspectWith(std::bind_front(&Witness::checkClause, this));
  engine.readers().push_back(this);  // after the clauses, since it questions them as it rewinds
}

bool Witness::catchUp() {
  for (; next_ < engine().now(); ++next_) checkChange(next_);
  return true;
}

// A conflict is followed by a backtrack, unless it ends the search.
void Witness::rewind(Time length) {
  catchUp();
  const bool hasFailed = failures_ < engine().failures();
  failures_ = engine().failures();
  if (hasFailed) checkConflict();
  next_ = length;
  explained_ = std::min(explained_, length);
  if (leftAt_ >= length) leftAt_ = kNever;
}

void Witness::checkChange(Time time) {
  const Change& change = engine().trail()[time];
  if (!isWanted() || !isOnItsBranch() || holds(change.atom)) return;
  if (change.cause.source != Cause::kDecision)
    throw Lost(cat(nameOf(change.cause), " infers ", textOf(change.atom)));
  leftAt_ = time;
}

void Witness::checkConflict() {
  if (!isWanted()) return;
  const Reasons& reasons = context_.learning.reasons;
  const Cause cause = engine().conflict().cause;
  if (isOnItsBranch()) throw Lost(cat(nameOf(cause), " fails"));
  const Time now = engine().now();
  for (Time time = std::max(explained_, now - kMostReasons); time < now; ++time)
    checkReason(reasons.inferenceAt(time));
  explained_ = now;
  checkReason(reasons.conflict());
}

void Witness::checkClause(const vector<Atom>& atoms) {
  if (!isWanted() || any_of(atoms, [&](Atom atom) { return holds(atom); })) return;
  string text;
  for (const Atom atom : atoms) text += cat(text.empty() ? "" : " or ", textOf(atom));
  throw Lost(cat(caller(), " adds the clause ", text));
}

// Looks at what has come since the last event. False once the solution is no longer wanted.
bool Witness::isWanted() {
  if (solutions_ < context_.incumbent.count) judgeSolution();
  if (!isWanted_ || context_.total) return false;
  for (const TrailReader* reader : engine().readers())
    if (const auto* relaxation = dynamic_cast<const Relaxation*>(reader))
      checkRows(relaxation->program());
  return true;
}

void Witness::judgeSolution() {
  solutions_ = context_.incumbent.count;
  const FullProblem& problem = context_.problem;
  const auto valueOf = [&](Var x) { return engine().domain(x).value(context_.incumbent[x]); };
  if (!problem.hasCost()) {
    const auto agrees = [&](Var x) { return valueOf(x) == values_[x]; };
    if (!context_.enumerating || all_of(problem.aliases, agrees)) isWanted_ = false;
    return;
  }
  const Solution solution = {mapped(problem.aliases, valueOf)};
  const Value cost = instance_.sign() * solution[instance_.objective()->expr];
  if (cost != context_.incumbent.cost)
    throw Lost(cat("a solution of cost ", cost, " is taken to cost ", context_.incumbent.cost));
  if (cost <= values_[problem.cost]) isWanted_ = false;
}

void Witness::checkRows(const Program& program) {
  const pair shape(program.rows.size(), program.entries);
  if (shape == checkedShape_) return;
  checkedShape_ = shape;
  const auto isChosen = [&](int column) {
    return all_of(program.columns[column].atoms, [&](Atom atom) { return holds(atom); });
  };
  vector<Int128> sums(program.rows.size());
  Int128 cost = program.offset;
  for (const Program::Block& block : program.blocks) {
    const auto columns = block.columns();
    const auto chosen = ranges::find_if(columns, isChosen);
    if (chosen == columns.end()) throw Lost("the relaxation lacks a column");
    const Program::Column& column = program.columns[*chosen];
    const Value amount = block.isInterval ? values_[block.var] : 1;
    for (const auto [row, coeff] : column.entries) sums[row] += Int128{coeff} * amount;
    cost += Int128{column.cost} * amount;
  }
  if (!context_.problem.objective.empty() && cost != values_[context_.problem.cost])
    throw Lost("the relaxation has another objective");
  for (size_t i = 0; i < sums.size(); ++i) {
    const Program::Row& row = program.rows[i];
    if (row.op == Op::Eq ? sums[i] != row.constant : sums[i] > row.constant)
      throw Lost(cat("the relaxation has a wrong row or cut, number ", i));
  }
}

void Witness::checkReason(const Inference& inference) {
  Reasons& reasons = context_.learning.reasons;
  const bool hasReason = inference.cause.isPropagator() ||
                         reasons.inferrerOf(inference.cause) != nullptr;
  if (!hasReason) return;
  Reason reason;
  reasons.explain(inference, reason);
  const auto wasTrue = [&](Atom atom) {
    return engine().isTrue(atom) && inference.history->since(atom) < inference.time;
  };
  if (!all_of(reason, wasTrue))
    throw Lost(cat(nameOf(inference.cause), " gives a reason that was not true in time"));
  const bool holdsAfter = !inference.isFailure() && holds(inference.atom);
  if (!holdsAfter && all_of(reason, [&](Atom atom) { return holds(atom); }))
    throw Lost(cat(nameOf(inference.cause), " gives too weak a reason"));
}

bool Witness::holds(Atom atom) const {
  return atom.holdsFor(engine().domain(atom.var).find(values_.at(atom.var)));
}

string Witness::textOf(Atom atom) const {
  constexpr const char* kRelations[] = {" = ", " != ", " >= ", " <= "};
  const Domain& d = engine().domain(atom.var);
  const bool isCost = atom.var == context_.problem.cost;
  return cat(isCost ? "(cost)" : mini::textOf(instance_, variableNumber(atom.var)),
             kRelations[static_cast<int>(atom.rel)],
             d.value(std::clamp<Index>(atom.index, 0, d.capacity - 1)));
}

string Witness::nameOf(Cause cause) const {
  if (const Inferrer* inferrer = context_.learning.reasons.inferrerOf(cause))
    return cat("a ", inferrer->name());
  if (!cause.isPropagator()) return "a fact or a refutation";
  const Propagator& p = engine().propagator(cause.source);
  string name = cat("the propagator '", p.name(), "'");
  if (p.origin() < 0) return name;
  return cat(name, " of ", describeConstraint(instance_, p.origin()));
}

}  // namespace mini::test
