#include "extras/techniques/tree_search/searcher.h"

#include "search/last_conflict.h"

namespace mini {
namespace {

constexpr uint64_t kWorkPerReplay = 15;    // a resumed run does so many times the work of resuming
constexpr uint64_t kLongRun = 10'000'000;  // in work; later, it is a part of all the work so far
constexpr uint64_t kLongRunsInThePast = 4;
constexpr Value kConflictsPerProposal = 100;
constexpr Value kShortestEagerRun = 20;

// Strong pruning solves an easy problem before learning pays.
constexpr uint64_t kConflictsOfEasyProblem = 3000;

shared_ptr<VariableOrder> orderOf(const Configuration& configuration, Workspace& workspace) {
  const OrderFactory make = workspace.settings().variableOrder.value_or(
      variableOrderNamed(configuration.variable));
  return std::make_shared<LastConflict>(workspace.context(), make(workspace.context()),
                                        configuration.lastConflict);
}

}  // namespace

Configuration Configuration::overriddenBy(const Settings& settings) const {
  return {.learn = learn,
          .variable = settings.variableOrder ? "" : variable,
          .value = settings.valueRule.value_or(value),
          .saving = settings.saving.value_or(saving),
          .lastConflict = settings.lastConflict.value_or(lastConflict),
          .eager = eager && !settings.restarts,
          .splits = splits && !settings.valueRule && !settings.valueOrder && !settings.saving};
}

Searcher::Searcher(Workspace& workspace, const Configuration& configuration, Guide guide)
    : workspace_(workspace), context_(workspace.context()), engine_(context_.engine),
      memory_(Memory::of(workspace)),
      configuration_(configuration.overriddenBy(workspace.settings())), guide_(std::move(guide)),
      coverage_(
          std::make_shared<Coverage>(workspace, configuration.learn ? memory_.learner() : nullptr)),
      values_(std::make_shared<SavingOrder>(context_, configuration_.value, configuration_.saving,
                                            workspace.settings().scoresFor(context_))),
      mac_(context_, orderOf(configuration_, workspace), values_, coverage_) {}

optional<Atom> Searcher::advice() const {
  const optional<Atom> own = guide_ ? guide_() : nullopt;
  return own ? own : context_.advice();
}

// With `splits`, the conflicts were about a bound, not a value. The side is that of the best
// solution, or else of the variable's last value.
optional<Atom> Searcher::nextDecision() {
  const optional<Atom> advised = advice();
  if (advised || !configuration_.splits) return advised;
  const Var x = mac_.variableOrder().select();
  const optional<Atom> bound = memory_.learner()->lastBoundOf(x);
  if (!bound) return nullopt;
  const Index wanted = context_.incumbent.exists() ? context_.incumbent[x] : values_->savedFor(x);
  return bound->holdsFor(wanted) ? *bound : !*bound;
}

// Other searchers may have run since this one did.
void Searcher::begin() {
  context_.prefersClauses = configuration_.learn && context_.conflicts >= kConflictsOfEasyProblem;
  if (memory_.handTo(this, configuration_.learn)) mac_.variableOrder().onResume();
  firstConflict_ = context_.conflicts;
}

Value Searcher::conflictsInRun() const {
  return earlierConflicts_ + static_cast<Value>(context_.conflicts - firstConflict_);
}

bool Searcher::isAtCutoff(Value cutoff) const {
  if (const RestartTest& own = workspace_.settings().restartsNow)
    return conflictsInRun() > 0 && own({restarts_, conflictsInRun(), engine_.level()});
  if (conflictsInRun() >= cutoff) return true;
  return configuration_.eager && conflictsInRun() >= kShortestEagerRun &&
         memory_.learner()->isGettingWorse();
}

// The count of work before which a run does not pause. Runs that learn are short, so they mostly
// reach their restart instead.
uint64_t Searcher::earliestPause(uint64_t start) const {
  const uint64_t now = engine_.work().total();
  const uint64_t afterReplay = now + kWorkPerReplay * (now - start);
  if (!configuration_.learn || context_.enumerating) return afterReplay;
  return std::max(afterReplay, start + std::max(kLongRun, start / kLongRunsInThePast));
}

// While enumerating, a run cannot pause, or another search would list its solutions again. It ends
// instead, once it has some nogood to show.
Mac::Outcome Searcher::run(Value cutoff) {
  const Work& work = engine_.work();
  const uint64_t start = work.total();
  const uint64_t listed = context_.incumbent.count;
  begin();
  coverage_->beginRun();
  replay();
  optional<uint64_t> earliest;  // known once the last decision has been propagated again
  bool isOver = false;
  const auto stop = [&] {
    if (!earliest) earliest = earliestPause(start);
    isOver = isAtCutoff(cutoff);
    if (isOver || memory_.isFull() || workspace_.isCalled()) return true;
    if (workspace_.settings().restarts == RestartPolicy::Off) return false;
    if (!workspace_.turnIsOver() || work.total() < *earliest) return false;
    return !context_.enumerating || context_.incumbent.count > listed;
  };
  const optional<Mac::Outcome> ended = memory_.guard().watch(
      [&] { return mac_.search(stop, [this] { return nextDecision(); }); });
  const Mac::Outcome outcome = ended.value_or(Mac::Outcome::Stopped);
  if (context_.finished()) return outcome;
  paused_ = ended == Mac::Outcome::Stopped && !isOver && !context_.enumerating;
  earlierConflicts_ = paused_ ? conflictsInRun() : 0;
  if (isOver) ++restarts_;
  if (paused_) pause();
  else restartWith(nogoodsOf(context_));
  return outcome;
}

void Searcher::pause() {
  for (const Change& change : engine_.trail()) {
    if (change.cause.source == Cause::kDecision) branch_.push_back({change.atom, 0});
    if (change.cause.source == Cause::kRefutation) branch_.push_back({change.atom, change.oldSize});
  }
  restartWith({});
}

// What has been found out meanwhile may settle a decision, or cut the branch short.
void Searcher::replay() {
  for (const Step& step : std::exchange(branch_, {})) {
    const bool isRefutation = step.refutedIn > 0;
    if (isRefutation) coverage_->skip(step.atom, step.refutedIn);
    if (!engine_.propagate() || (isRefutation && !engine_.post(step.atom, {Cause::kRefutation}))) {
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
  const auto search = [&] {
    return mac_.search(stop, std::bind_front(&Searcher::advice, this), 1);
  };
  const Mac::Outcome outcome = memory_.guard().watch(search).value_or(Mac::Outcome::Stopped);
  if (!context_.finished()) restartWith({});
  return outcome;
}

bool Searcher::isTrailTooLong() const {
  return !workspace_.budget().hasRoomFor(TrailGuard::kBytesPerChange * engine_.now());
}

void Searcher::propose(vector<Value> values, const vector<Var>& given) {
  workspace_.canonicalise(values);
  const vector<Atom> atoms = mapped(given, [&](Var x) { return engine_.equals(x, values[x]); });
  runWithin(atoms, kConflictsPerProposal);
}

void Searcher::restartWith(const vector<vector<Atom>>& nogoods) {
  restart(context_, mac_, nogoods.size());
  memory_.addNogoods(nogoods);
  memory_.tidy();
}

}  // namespace mini
