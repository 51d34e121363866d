#include "extras/tree_search/searcher.h"

#include "api/catalogue.h"
#include "search/last_conflict.h"

namespace mini {
namespace {

constexpr uint64_t kWorkPerReplay = 15;    // a resumed run does so many times the work of resuming
constexpr uint64_t kLongRun = 10'000'000;  // in work; later, it is a part of all the work so far
constexpr uint64_t kLongRunsInThePast = 4;
constexpr Value kConflictsPerProposal = 100;
constexpr double kBytesPerChange = 512;  // on the trail, with a wide margin
constexpr Value kShortestEagerRun = 20;

Mac macFor(Workspace& workspace, const Recipe& recipe, shared_ptr<FailureHandler> handler) {
  Context& context = workspace.context();
  const OrderFactory order = workspace.settings().variableOrder.value_or(
      variableOrderNamed(recipe.variable));
  return {context, std::make_shared<LastConflict>(context, order(context), recipe.lastConflict),
          ValueOrder(context, recipe.value, recipe.saving), std::move(handler)};
}

}  // namespace

Recipe Recipe::overriddenBy(const Settings& settings) const {
  return {.learn = learn,
          .variable = settings.variableOrder ? "" : variable,
          .value = settings.valueRule.value_or(value),
          .saving = settings.saving.value_or(saving),
          .lastConflict = settings.lastConflict.value_or(lastConflict),
          .eager = eager && !settings.restarts,
          .splits = splits && !settings.valueRule && !settings.saving};
}

Searcher::Searcher(Workspace& workspace, const Recipe& recipe, Guide guide)
    : workspace_(workspace), context_(workspace.context()), engine_(context_.engine),
      memory_(workspace.engine().attachment<Memory>(workspace)),
      recipe_(recipe.overriddenBy(workspace.settings())), guide_(std::move(guide)),
      coverage_(std::make_shared<Coverage>(
          workspace, recipe.learn ? memory_.learner() : std::make_shared<FailureHandler>())),
      mac_(macFor(workspace, recipe_, coverage_)) {}

// With `splits`, the conflicts were about a bound, not a value. The side is that of the best
// solution, or else of the variable's last value.
optional<Atom> Searcher::nextDecision() {
  if (const optional<Atom> advice = guide_ ? guide_() : nullopt) return advice;
  if (!recipe_.splits) return nullopt;
  if (const optional<Atom> advice = context_.guide ? context_.guide() : nullopt) return advice;
  const Var x = mac_.variableOrder().select();
  const optional<Atom> bound = memory_.learner()->lastBoundOf(x);
  if (!bound) return nullopt;
  const Index wanted = context_.incumbent.exists() ? context_.incumbent[x]
                                                   : mac_.valueOrder().savedFor(x);
  return bound->holdsFor(wanted) ? *bound : !*bound;
}

// Other searchers may have run since this one did.
void Searcher::begin() {
  if (memory_.handTo(this, recipe_.learn)) mac_.variableOrder().onResume();
  firstConflict_ = context_.conflicts;
}

Value Searcher::conflictsInRun() const {
  return earlierConflicts_ + static_cast<Value>(context_.conflicts - firstConflict_);
}

bool Searcher::isAtCutoff(Value cutoff) const {
  if (conflictsInRun() >= cutoff) return true;
  return recipe_.eager && conflictsInRun() >= kShortestEagerRun &&
         memory_.learner()->isGettingWorse();
}

// The count of work before which a run does not pause. Runs that learn are short, so they mostly
// reach their restart instead.
uint64_t Searcher::earliestPause(uint64_t start) const {
  const uint64_t now = engine_.work().total();
  const uint64_t afterReplay = now + kWorkPerReplay * (now - start);
  if (!recipe_.learn || context_.enumerating) return afterReplay;
  return std::max(afterReplay, start + std::max(kLongRun, start / kLongRunsInThePast));
}

// While enumerating, a run cannot pause, or another search would list its solutions again. It ends
// instead, once it has some nogood to show.
Mac::Outcome Searcher::run(Value cutoff) {
  const Work& work = engine_.work();
  const uint64_t start = work.total();
  const uint64_t listed = context_.incumbent.count();
  begin();
  coverage_->beginRun();
  replay();
  optional<uint64_t> earliest;  // known once the last decision has been propagated again
  const auto stop = [&] {
    if (!earliest) earliest = earliestPause(start);
    if (isAtCutoff(cutoff) || memory_.isFull() || workspace_.isCalled()) return true;
    if (workspace_.settings().restarts == RestartPolicy::Off) return false;
    if (!workspace_.turnIsOver() || work.total() < *earliest) return false;
    return !context_.enumerating || context_.incumbent.count() > listed;
  };
  const Mac::Outcome outcome = mac_.search(stop, [this] { return nextDecision(); });
  if (context_.finished()) return outcome;
  paused_ = outcome == Mac::Outcome::Stopped && !isAtCutoff(cutoff) && !context_.enumerating;
  earlierConflicts_ = paused_ ? conflictsInRun() : 0;
  if (paused_) pause();
  else restartWith(nogoodsOf(context_));
  return outcome;
}

void Searcher::pause() {
  for (const Change& change : engine_.trail())
    if (change.cause.source == Cause::kDecision || change.cause.source == Cause::kRefutation)
      branch_.push_back(change);
  restartWith({});
}

// What has been found out meanwhile may settle a decision, or cut the branch short.
void Searcher::replay() {
  for (const Change& step : std::exchange(branch_, {})) {
    const bool isRefutation = step.cause.source == Cause::kRefutation;
    if (isRefutation) coverage_->skip(step);
    if (!engine_.propagate() || (isRefutation && !engine_.post(step.atom, step.cause))) {
      coverage_->ignoreRun();
      return mac_.refute(engine_.level());
    }
    if (engine_.isFalse(step.atom)) return;
    if (engine_.isTrue(step.atom)) continue;
    context_.decide(step.atom);
  }
}

Mac::Outcome Searcher::runWithin(const vector<Atom>& atoms, Value cutoff) {
  begin();
  coverage_->ignoreRun();
  engine_.openLevel();
  for (const Atom atom : atoms)
    if (engine_.isOpen(atom)) engine_.post(atom, kAssumption);
  engine_.work().add(Work::kPerChange * atoms.size());
  const uint64_t limit = context_.conflicts + cutoff;
  const auto stop = [&] { return context_.conflicts >= limit || isTrailTooLong(); };
  const Mac::Outcome outcome = mac_.search(stop, guide_, 1);
  if (!context_.finished()) restartWith({});
  return outcome;
}

bool Searcher::isTrailTooLong() const {
  return !workspace_.budget().hasRoomFor(kBytesPerChange * engine_.now());
}

void Searcher::propose(vector<Value> values, const vector<Var>& given) {
  workspace_.canonicalise(values);
  const vector<Atom> atoms = mapped(given, [&](Var x) { return engine_.equals(x, values[x]); });
  runWithin(atoms, kConflictsPerProposal);
}

void Searcher::restartWith(const vector<vector<Atom>>& nogoods) {
  restart(mac_, nogoods.size());
  memory_.addNogoods(nogoods);
  memory_.tidy();
}

}  // namespace mini
