#include "extras/observers/narrator.h"

#include "engine/propagator.h"
#include "model/describe.h"

namespace mini {

constexpr size_t kLongestRun = 100;
constexpr int kDeepestIndent = 40;
constexpr const char* kRelations[] = {" = ", " != ", " >= ", " <= "};

Narrator::Narrator(const Instance& instance, const Problem& problem, const Engine& engine,
                   std::ostream* trace, std::ostream* tree)
    : instance_(instance), problem_(problem), engine_(engine), trace_(trace), tree_(tree),
      page_(instance, problem, engine) {}

void Narrator::onChange(Atom atom, Cause cause) {
  if (cause.source == Cause::kDomain || !hasAudience()) return;
  if (cause.source == Cause::kDecision) return tell("decide", {atom});
  if (cause.source == Cause::kRefutation) return tell("refute", {atom});
  const string author = nameOf(cause);
  if (author != author_ || engine_.level() != level_ || inferences_.size() >= kLongestRun)
    flushInferences();
  author_ = author;
  level_ = engine_.level();
  inferences_.push_back(atom);
}

// A constraint's weight in dom/wdeg is one more than its failures.
void Narrator::onFailure() {
  if (!hasAudience()) return;
  const Inference& conflict = engine_.conflict();
  string detail = conflict.isFailure()
                      ? "in "
                      : cat("with a wipe-out of ", nameOf(conflict.atom.var), " by ");
  detail += nameOf(conflict.cause);
  if (conflict.cause.isPropagator() && engine_.level() > 0) {
    ++failures_[conflict.cause.source];
    detail += cat("; its weight rises to ", 1 + failures_[conflict.cause.source]);
  }
  tell("fail", {}, detail);
}

void Narrator::onProgress(double seconds, Value cost, Value bound) {
  if (tree_ != nullptr) page_.plot(seconds, cost, bound);
}

void Narrator::onEnd() {
  flushInferences();
  if (tree_ != nullptr) *tree_ << page_.html() << std::flush;
}

void Narrator::tell(string_view kind, const vector<Atom>& atoms, const string& detail) {
  flushInferences();
  if (hasAudience()) emit(kind, engine_.level(), atoms, detail);
}

void Narrator::flushInferences() {
  if (!inferences_.empty()) emit("infer", level_, inferences_, "by " + author_);
  inferences_.clear();
}

void Narrator::emit(string_view kind, int level, const vector<Atom>& atoms, const string& detail) {
  string text(kind);
  const char* separator = " ";
  for (const Atom atom : atoms) {
    text += separator + textOf(atom);
    separator = kind == "learn" ? " or " : ", ";
  }
  if (!detail.empty()) text += " " + detail;
  const size_t indent = std::min(kind == "decide" ? level - 1 : level, kDeepestIndent);
  if (trace_ != nullptr) *trace_ << cat("c ", string(2 * indent, ' '), text, "\n");
  if (tree_ != nullptr) page_.add({kind, level, text, atoms});
}

string Narrator::nameOf(Var x) const {
  if (x == problem_.cost) return instance_.sign() > 0 ? "(cost)" : "-(cost)";
  return mini::textOf(instance_, variableNumber(x));
}

string Narrator::nameOf(Cause cause) const {
  if (cause.source == Cause::kFact) return "what is known at the root";
  const Propagator* p = cause.isPropagator() ? &engine_.propagator(cause.source) : nullptr;
  const int origin = p != nullptr ? p->origin() : engine_.clauses().origin(cause.hint);
  if (origin != kNoOrigin) return describeConstraint(instance_, origin);
  return cat("a derived ", p != nullptr ? p->name() : "clause");
}

string Narrator::textOf(Atom atom) const {
  const string value = valueText(instance_, atom.var, valueIn(engine_, atom));
  return nameOf(atom.var) + kRelations[static_cast<int>(atom.rel)] + value;
}

}  // namespace mini
