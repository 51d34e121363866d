#pragma once

#include "extras/teaching/observers/tree_page.h"
#include "extras/techniques/context.h"

namespace mini {

// Tells the search in the instance's own names: as the lines of a trace, as a tree page, or both.
class Narrator : public FullObserver {
 public:
  Narrator(const FullInstance& instance, Context& context, const Options& options, bool usesWeights)
      : instance_(instance), problem_(context.problem), engine_(context.engine),
        reasons_(context.learning.reasons), trace_(options.trace), tree_(options.tree),
        usesWeights_(usesWeights), names_(instance, problem_),
        page_(instance, problem_, engine_, names_) {}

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
    const Inference conflict = reasons_.conflict();
    const string detail = conflict.isFailure() ? "in "
                                               : cat("with a wipe-out of ",
                                                     names_.nameOf(conflict.atom.var), " by ");
    const string culprit = nameOf(conflict.cause, conflict.atom);
    if (conflict.cause.isPropagator() && conflict.atom.rel == Rel::Ne)
      infer(conflict.atom, culprit, engine_.level());  // the last value
    Step step = {.kind = "fail",
                 .level = engine_.level(),
                 .detail = detail + culprit,
                 .wipedOut = conflict.isFailure() ? kNoVar : conflict.atom.var};
    if (usesWeights_ && conflict.cause.isPropagator() && step.level > 0 && !isAssumed(step.level)) {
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
  void onJump(Var deadEnd, int level) override {
    if (!hasAudience()) return;
    const string target = level == 0 ? "the root" : textOf(engine_.decision(level));
    emit({.kind = "jump",
          .level = engine_.level(),
          .detail = cat("from ", names_.nameOf(deadEnd), ", which has no value left, back to ",
                        target),
          .target = level});
  }

  void onLearnt(const vector<Atom>& clause) override { tell("learn", clause); }

  void onProgress(double seconds, Value cost, Value bound) {
    if (tree_ != nullptr) page_.plot(seconds, cost, bound);
  }

  void onStop() {
    catchUp();
    flushInferences();
  }

  void onEnd(const Result& result) {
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
    infer(atom, nameOf(cause, atom), change.level);
  }

  void infer(Atom atom, const string& author, int level) {
    if (author != author_ || level != level_ || inferences_.size() >= kLongestRun)
      flushInferences();
    author_ = author;
    level_ = level;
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
    const Inferrer* inferrer = reasons_.inferrerOf(cause);
    const int origin = p != nullptr ? p->origin() : inferrer->originOf(cause);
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

  const FullInstance& instance_;
  const FullProblem& problem_;
  Engine& engine_;
  const Reasons& reasons_;
  Time next_ = 0;  // on the trail
  std::ostream* trace_;
  std::ostream* tree_;
  bool usesWeights_;  // the search is by dom/wdeg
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
