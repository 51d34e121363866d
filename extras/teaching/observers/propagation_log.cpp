// It watches the classic solver's engine between any two of its steps, and notes how the queue and
// the domains have changed. So it adds nothing to the engine, and knows nothing of arc consistency.
#include <nlohmann/json.hpp>

#include "extras/globals/flat/full_flatten.h"
#include "extras/teaching/observers/inspection.h"
#include "extras/teaching/observers/names.h"
#include "extras/techniques/portfolio/worker.h"

namespace mini {
namespace {

constexpr Value kShownVariables = 150;
constexpr Value kShownConstraints = 2000;
constexpr Value kShownEvents = 200'000;
constexpr Value kShownValue = Value{1} << 53;  // JavaScript's numbers are exact up to there

using nlohmann::json;

json rangesOf(const IntSet& values) {
  json ranges = json::array();
  for (const auto [lo, hi] : values.ranges()) ranges.push_back({lo, hi});
  return ranges;
}

class PropagationLog {
 public:
  PropagationLog(Engine& engine, Location where) : engine_(engine), where_(where) {
    engine.openLevel();  // the trail of the root is not kept
    engine.work().setInterval(0);
    engine.work().setPoll([this] { look(); });
  }

  bool propagate() {
    const bool isConsistent = engine_.propagate();
    look();
    if (isConsistent) return true;
    const auto [atom, cause] = engine_.conflict();
    events_.push_back({"fail", std::max(cause.source, -1), atom.var});
    return false;
  }

  void decide(Var x, Value v) {
    if (!engine_.isOpen(engine_.equals(x, v)))
      throw Error("that decision is true or false already");
    engine_.decide(engine_.equals(x, v));
    events_.push_back({"decide", x, v});
  }

  const json& events() const { return events_; }

 private:
  void look() {
    std::set<int> waiting;
    for (const Propagator* p : std::views::join(engine_.scheduled())) waiting.insert(p->id());
    for (const int id : waiting_)
      if (!waiting.contains(id)) events_.push_back({"run", id});
    for (; next_ < engine_.now(); ++next_) read(engine_.trail()[next_]);
    for (const Propagator* p : std::views::join(engine_.scheduled()))
      if (!waiting_.contains(p->id())) events_.push_back({"queue", p->id()});
    waiting_ = std::move(waiting);
    where_.limit("step by step, the number of steps", ssize(events_), kShownEvents);
  }

  void read(const Change& change) {
    const auto [x, rel, a] = change.atom;
    if (change.cause.source == Cause::kDecision || change.cause.source == Cause::kDomain) return;
    const Domain& d = engine_.domain(x);
    constexpr std::array kOps = {Op::Eq, Op::Ne, Op::Ge, Op::Le};
    const IntSet kept = valuesPassing({x, kOps[static_cast<size_t>(rel)], d.value(a)});
    const IntSet lost = IntSet(d.value(change.oldLo), d.value(change.oldHi)) & ~kept;
    events_.push_back({"remove", std::max(change.cause.source, -1), x, rangesOf(lost)});
  }

  Engine& engine_;
  Location where_;
  json events_ = json::array();
  std::set<int> waiting_;  // at the last look
  Time next_ = 0;          // on the trail
};

json variablesOf(const FullInstance& instance, const FullProblem& problem) {
  const Names names(instance, problem);
  return mapped(numbersBelow(problem.variables()), [&](Var x) -> json {
    const bool isOwn = x < instance.variables();
    instance.at(1).limit("step by step, the size of a value", problem.domains[x].magnitude(),
                         kShownValue);
    return {{"name", names.nameOf(x)},
            {"domain", rangesOf(problem.domains[x])},
            {"symbolic", isOwn && instance.isSymbolic(instance.declarationOf(x))},
            {"own", isOwn}};
  });
}

json constraintsOf(const FullInstance& instance, const Engine& engine) {
  return mapped(numbersBelow(engine.propagators()), [&](int id) -> json {
    const Propagator& p = engine.propagator(id);
    const string text = p.origin() < 0 ? "the objective" : describeConstraint(instance, p.origin());
    return {{"text", text}, {"kind", p.name()}, {"scope", p.scope()}};
  });
}

}  // namespace

string propagationOf(const FullInstance& instance, const vector<pair<int, Value>>& decisions) {
  const Location file = instance.at(1);
  file.limit("step by step, the number of variables", instance.variables(), kShownVariables);
  file.limit("step by step, the number of constraints", ssize(instance.constraints()),
             kShownConstraints);
  Options options;
  options.set("preset", "classic");
  options.set("table", "ac3");
  const FullProblem problem = flatten(instance, numbersBelow(instance.constraints().size()),
                                      {.isTextbook = true, .observed = true});
  Worker worker(problem, options, nullptr);
  worker.post();
  Engine& engine = worker.context().engine;
  file.limit("step by step, the number of constraints", engine.propagators(), kShownConstraints);
  PropagationLog log(engine, file);
  bool isConsistent = log.propagate();
  for (const auto& [x, v] : decisions) {
    if (!isConsistent || !problem.hasVariable(x)) throw Error("that decision cannot be made");
    log.decide(x, v);
    isConsistent = log.propagate();
  }
  const json all = {{"variables", variablesOf(instance, problem)},
                    {"symbols", instance.symbols()},
                    {"constraints", constraintsOf(instance, engine)},
                    {"events", log.events()}};
  return all.dump(-1, ' ', false, json::error_handler_t::replace);
}

}  // namespace mini
