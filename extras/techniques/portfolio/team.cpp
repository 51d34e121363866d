#include "extras/techniques/portfolio/team.h"

#include "extras/techniques/propagators/full_poster.h"

namespace mini {
namespace {

constexpr int kSharedGlue = 3;

struct Dismissed {};

// Atoms that say what the domain has become.
void describeAtRoot(History& history, Var x, vector<vector<Atom>>& units) {
  Reason atoms;
  history.past(x, 0).describe(atoms);
  for (const Atom atom : atoms) units.push_back({atom});
}

// The searches are dealt like cards, and so are the specialists. Where there are too few searches,
// several threads have the same, with different seeds.
vector<ArmPlan> handOf(const vector<ArmPlan>& plans, int thread, int threads) {
  vector<ArmPlan> hand;
  std::map<ArmPlan::Duty, int> dealt;
  for (const ArmPlan& plan : plans) {
    const int alike = narrow(ranges::count(plans, plan.duty, &ArmPlan::duty));
    const int hands = plan.duty == ArmPlan::Duty::Search ? std::min(threads, alike) : threads;
    const bool isForAll = plan.duty == ArmPlan::Duty::Preparation;
    if (isForAll || dealt[plan.duty] % hands == thread % hands) hand.push_back(plan);
    ++dealt[plan.duty];
  }
  return hand;
}

}  // namespace

Member::Member(Context& context, const Settings& settings, const Options& options,
               Exchange& exchange, int thread)
    : context_(context), exchange_(exchange), thread_(thread),
      workspace_(context, settings, options),
      portfolio_(workspace_, handOf(planArms(workspace_), thread, context.threads)) {
  if (context.threads == 1) return;
  workspace_.listenTo(exchange.urgentFor(thread));
  for (Var x = 0; x < context.problem.variables(); ++x)
    knownSizes_.push_back(context.engine.domain(x).size);
}

void Member::step() {
  portfolio_.step();
  if (context_.threads > 1) trade();
}

void Member::trade() {
  Engine& engine = context_.engine;
  const Exchange::News news = exchange_.trade(thread_, context_.incumbent, gatherClauses(),
                                              engine.refuted());
  if (news.solution && !context_.finished()) adopt(*news.solution);
  if (context_.finished()) return;
  if (news.exhausted) engine.fail();
  for (const vector<Atom>& clause : news.clauses) {
    if (clause.size() == 1) engine.post(clause[0]);
    else context_.learning.clauses.add(clause, {.glue = kSharedGlue, .lives = 2, .vivified = true});
  }
}

vector<vector<Atom>> Member::gatherClauses() {
  Engine& engine = context_.engine;
  if (engine.refuted()) return {};
  vector<vector<Atom>> news = workspace_.takeOffered();
  const auto isPrivate = [&](Atom atom) { return !context_.problem.hasVariable(atom.var); };
  std::erase_if(news, [&](const vector<Atom>& clause) { return any_of(clause, isPrivate); });
  for (Var x = 0; x < ssize(knownSizes_) && engine.level() == 0; ++x) {
    if (engine.domain(x).size < knownSizes_[x]) describeAtRoot(context_.learning.history, x, news);
    knownSizes_[x] = engine.domain(x).size;
  }
  return news;
}

void Member::adopt(const Exchange::Solution& solution) {
  context_.record(solution.indices);
  if (context_.problem.hasCost()) context_.engine.post(context_.betterCost());
}

Team::Team(Context& context, const Settings& settings, const Options& options)
    : context_(context), settings_(settings), options_(options), exchange_(context.threads),
      leader_(context, settings, options, exchange_, 0) {
  helpers_.reserve(context.threads);
  for (int thread = 1; thread < context.threads; ++thread) {
    const uint64_t seed = context.random();
    try {
      helpers_.push_back(std::async(std::launch::async, &Team::help, this, thread, seed));
    } catch (const std::exception&) {
      exchange_.close(thread);  // the system has no more threads, and the leader needs none
    }
  }
}

void Team::step() {
  leader_.step();
  exchange_.rethrowError();
  context_.nodes += nodes_.exchange(0);
  context_.conflicts += conflicts_.exchange(0);
}

// A helper that is short of memory just leaves: the leader's search is complete.
void Team::help(int thread, uint64_t seed) {
  std::exception_ptr error;
  try {
    search(thread, seed);
  } catch (const Dismissed&) {
    return;
  } catch (const std::bad_alloc&) {
    error = nullptr;
  } catch (...) {
    error = std::current_exception();
  }
  exchange_.close(thread, error);
}

void Team::search(int thread, uint64_t seed) {
  Engine engine;
  engine.work().setPoll([&] {
    if (isDismissed_) throw Dismissed();
  });
  Context context(context_.problem, engine, [](const vector<Value>& /*solution*/) {});
  context.random.seed(seed);
  context.threads = context_.threads;
  context.ledger = context_.ledger;
  post(context, options_);
  settings_.inspector(context);
  Member member(context, settings_, options_, exchange_, thread);
  uint64_t nodes = 0;
  uint64_t conflicts = 0;
  while (!context.finished() && member.hasWork()) {
    member.step();
    nodes_ += context.nodes - nodes;
    conflicts_ += context.conflicts - conflicts;
    nodes = context.nodes;
    conflicts = context.conflicts;
  }
  member.trade();  // the end may have come with the last trade
}

}  // namespace mini
