#pragma once

#include "engine/propagator.h"
#include "extras/learning/clauses.h"
#include "extras/learning/reasons.h"
#include "extras/observers/tree_page.h"
#include "extras/primitives/roles.h"
#include "model/describe.h"
#include "search/observer.h"

namespace mini {

// Tells the search in the instance's own names: as the lines of a trace, as a tree page, or both.
class Narrator : public Observer, public TrailReader {
 public:
  // Either stream may be null.
  Narrator(const Instance& instance, const Problem& problem, Engine& engine, std::ostream* trace,
           std::ostream* tree)
      : instance_(instance), problem_(problem), engine_(engine), trace_(trace), tree_(tree),
        names_(instance, problem), page_(instance, problem, engine, names_) {
    engine.readers().push_back(this);
  }

  bool catchUp() override {
    for (; next_ < engine_.now(); ++next_) read(engine_.trail()[next_]);
    return true;
  }

  void rewind(Time length) override {
    catchUp();
    next_ = length;
  }

  // A constraint's weight in dom/wdeg is one more than its failures.
  void onFailure() override {
    catchUp();
    if (!hasAudience()) return;
    const Inference conflict = engine_.attachment<Reasons>().conflict();
    const string detail = conflict.isFailure() ? "in "
                                               : cat("with a wipe-out of ",
                                                     names_.nameOf(conflict.atom.var), " by ");
    const string culprit = nameOf(conflict.cause, conflict.atom);
    Step step = {.kind = "fail",
                 .level = engine_.level(),
                 .detail = detail + culprit,
                 .wipedOut = conflict.isFailure() ? kNoVar : conflict.atom.var};
    if (conflict.cause.isPropagator() && step.level > 0 && !isAssumed(step.level)) {
      ++failures_[conflict.cause.source];
      step.weight = {conflict.cause.source, culprit, 1 + failures_[conflict.cause.source]};
      step.detail += cat("; its weight rises to ", step.weight->value);
    }
    flushInferences();
    emit(step);
  }

  void onSolution() override {
    catchUp();
    if (!hasAudience()) return;
    if (!instance_.objective()) return tell("solution");
    const Solution solution = {
        mapped(problem_.aliases, [&](Var x) { return engine_.domain(x).min; })};
    tell("solution", {}, cat("of cost ", solution[instance_.objective()->expr]));
  }

  void onLastConflict(Var chosen) override {
    tell("last-conflict", {}, "chooses " + names_.nameOf(chosen));
  }
  void onRestart(size_t nogoods) override {
    tell("restart", {}, cat("with ", nogoods, " nogoods"));
  }
  void onLearnt(const vector<Atom>& clause) override { tell("learn", clause); }

  void onProgress(double seconds, Value cost, Value bound) override {
    if (tree_ != nullptr) page_.plot(seconds, cost, bound);
  }

  void onEnd(const Result& result) override {
    catchUp();
    flushInferences();
    if (tree_ != nullptr) *tree_ << page_.html(result) << std::flush;
  }

 private:
  static constexpr size_t kLongestRun = 100;
  static constexpr size_t kDeepestIndent = 40;
  static constexpr const char* kRelations[] = {" = ", " != ", " >= ", " <= "};

  bool hasAudience() const { return (trace_ != nullptr && trace_->good()) || !page_.isFull(); }

  bool isAssumed(int level) const {
    const Time start = engine_.start(level);
    return start == engine_.now() || engine_.trail()[start].cause.hint == kAssumption.hint;
  }

  void read(const Change& change) {
    const Atom atom = change.atom;
    const Cause cause = change.cause;
    if (cause.source == Cause::kDomain || !hasAudience()) return;
    const bool opensLevel = cause.source == Cause::kDecision &&
                            engine_.start(change.level) == next_;
    if (opensLevel || cause.source == Cause::kRefutation) {
      noteSlowConvergence();
      flushInferences();
      const char* opening = opensLevel && isAssumed(change.level) ? "assume" : "decide";
      return emit({opensLevel ? opening : "refute", change.level, span(&atom, 1)});
    }
    const string author = nameOf(cause, atom);
    if (author != author_ || change.level != level_ || inferences_.size() >= kLongestRun)
      flushInferences();
    author_ = author;
    level_ = change.level;
    inferences_.push_back(atom);
  }

  void tell(string_view kind, const vector<Atom>& atoms = {}, const string& detail = "") {
    catchUp();
    flushInferences();
    if (hasAudience()) emit({kind, engine_.level(), atoms, detail});
  }

  void emit(const Step& step) {
    if (trace_ != nullptr) write(step);
    if (tree_ != nullptr) page_.add(step);
  }

  void write(const Step& step) {
    string text(step.kind);
    const char* separator = " ";
    for (const Atom atom : step.atoms) {
      introduce(atom.var);
      text += separator + textOf(atom);
      separator = step.kind == "learn" ? " or " : ", ";
    }
    if (step.wipedOut != kNoVar) introduce(step.wipedOut);
    if (!step.detail.empty()) text += " " + step.detail;
    const size_t depth = step.kind == "decide" || step.kind == "assume" ? step.level - 1
                                                                        : step.level;
    *trace_ << cat("c ", string(2 * std::min(depth, kDeepestIndent), ' '), text, "\n");
  }

  void introduce(Var x) {
    if (!names_.isNumbered(x) || introduced_.contains(x)) return;
    introduced_.insert(x);
    *trace_ << cat("c ", names_.nameOf(x), " stands for ", names_.meaningOf(x), "\n");
  }

  void noteSlowConvergence() {
    if (trace_ == nullptr || engine_.reachedFixpoint() || hasNotedSlowness_) return;
    hasNotedSlowness_ = true;
    flushInferences();
    *trace_ << "c a bound converges slowly on a wide domain, so propagation stops short of a "
               "fixpoint\n";
  }

  void flushInferences() {
    if (!inferences_.empty()) emit({"infer", level_, inferences_, "by " + author_});
    inferences_.clear();
  }

  string nameOf(Cause cause, Atom atom) const {
    if (cause.source == Cause::kFact && atom.var == problem_.cost && atom.rel == Rel::Le)
      return "the need for a better solution";
    if (cause.source == Cause::kFact) return "what is known at the root";
    if (cause.source == Cause::kDecision) return "the choice of a neighbourhood";
    if (cause.source == Cause::kRefutation) return "a refutation";
    const Propagator* p = cause.isPropagator() ? &engine_.propagator(cause.source) : nullptr;
    const Inferrer* inferrer = engine_.attachment<Reasons>().inferrerOf(cause);
    const auto* clauses = dynamic_cast<const Clauses*>(inferrer);
    int origin = p != nullptr ? p->origin() : kNoOrigin;
    if (clauses != nullptr) origin = clauses->origin(cause.hint);
    if (origin == kSymmetryOrigin) return "the breaking of a symmetry";
    if (origin != kNoOrigin) return describeConstraint(instance_, origin);
    const string name = p != nullptr ? p->name() : inferrer->name();
    if (name == "sum" && ranges::count(p->scope(), problem_.cost) > 0) return "the objective";
    return "a derived " + name;
  }

  string textOf(Atom atom) const {
    const auto [rel, value] = names_.claimOf(engine_, atom);
    return names_.nameOf(atom.var) + kRelations[static_cast<size_t>(rel)] +
           valueText(instance_, atom.var, value);
  }

  const Instance& instance_;
  const Problem& problem_;
  Engine& engine_;
  Time next_ = 0;  // on the trail
  std::ostream* trace_;
  std::ostream* tree_;
  Names names_;
  TreePage page_;
  std::set<Var> introduced_;     // in the trace
  std::map<int, int> failures_;  // by propagator
  bool hasNotedSlowness_ = false;

  // A run of inferences with one author makes one step.
  vector<Atom> inferences_;
  string author_;
  int level_ = 0;
};

}  // namespace mini
