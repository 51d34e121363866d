#include "extras/strategies/team.h"

namespace mini {
namespace {

constexpr int kSharedGlue = 3;

struct Dismissed {};

// Atoms that say what the domain has become.
void describeAtRoot(const Engine& engine, Var x, vector<vector<Atom>>& units) {
  Reason atoms;
  engine.past(x, 0).describe(atoms);
  for (const Atom atom : atoms) units.push_back({atom});
}

}  // namespace

Member::Member(Context& context, const ArmSettings& settings, Exchange& exchange, int thread)
    : context_(context), exchange_(exchange), thread_(thread),
      portfolio_(context, settings, thread),
      knownSizes_(mapped(span(context.engine.domains()).first(context.problem.variables()),
                         &Domain::size)) {
  portfolio_.toolbox().share(exchange.urgentFor(thread));
}

void Member::step() {
  portfolio_.step();
  trade();
}

void Member::trade() {
  const auto [solution, clauses] = exchange_.trade(thread_, context_.incumbent, gatherNews());
  if (solution && !context_.finished()) adopt(*solution);
  if (context_.finished()) return;
  for (const vector<Atom>& clause : clauses) {
    if (clause.empty()) context_.engine.fail();
    else if (clause.size() == 1) context_.engine.post(clause[0]);
    else context_.engine.clauses().add(clause, {.glue = kSharedGlue, .lives = 2, .vivified = true});
  }
}

vector<vector<Atom>> Member::gatherNews() {
  const Engine& engine = context_.engine;
  if (engine.refuted()) return {{}};
  vector<vector<Atom>> news = portfolio_.toolbox().takeShortClauses();
  const auto isPrivate = [&](Atom atom) { return atom.var >= context_.problem.variables(); };
  std::erase_if(news, [&](const vector<Atom>& clause) { return any_of(clause, isPrivate); });
  for (Var x = 0; x < ssize(knownSizes_) && engine.level() == 0; ++x) {
    if (engine.domain(x).size < knownSizes_[x]) describeAtRoot(engine, x, news);
    knownSizes_[x] = engine.domain(x).size;
  }
  return news;
}

void Member::adopt(const Exchange::Solution& solution) {
  context_.incumbent.record(solution.indices);
  if (context_.problem.hasCost()) context_.engine.post(context_.betterCost());
}

Team::Team(Context& context, const ArmSettings& settings, const Post& post)
    : context_(context), settings_(settings), post_(post), exchange_(settings.threads),
      leader_(context, settings, exchange_, 0) {
  for (int thread = 1; thread < settings.threads; ++thread) {
    const uint64_t seed = context.random();
    try {
      helpers_.emplace_back([=, this](const std::stop_token& stop) { help(stop, thread, seed); });
    } catch (const std::system_error&) {
      exchange_.close(thread);  // the system has no more threads, and the leader needs none
    }
  }
}

void Team::step() {
  leader_.step();
  context_.nodes += nodes_.exchange(0);
  context_.conflicts += conflicts_.exchange(0);
}

// A helper that cannot go on, as for want of memory, just leaves: the leader's search is complete.
void Team::help(const std::stop_token& stop, int thread, uint64_t seed) try {
  const Problem& problem = context_.problem;
  Engine engine;
  engine.work().setPoll([&] {
    if (stop.stop_requested()) throw Dismissed();
  });
  const auto costOf = [&](const vector<Index>& indices) {
    return problem.hasCost() ? engine.domain(problem.cost).value(indices[problem.cost]) : 0;
  };
  Observer silent;
  Context context = {.problem = problem,
                     .engine = engine,
                     .observer = silent,
                     .incumbent = Incumbent(costOf),
                     .phases = post_(engine),
                     .random = std::mt19937_64(seed)};
  settings_.equip(context);
  Member member(context, settings_, exchange_, thread);
  uint64_t nodes = 0;
  uint64_t conflicts = 0;
  while (!context.finished()) {
    member.step();
    nodes_ += context.nodes - nodes;
    conflicts_ += context.conflicts - conflicts;
    nodes = context.nodes;
    conflicts = context.conflicts;
  }
  member.trade();  // the end may have come with the last trade
  exchange_.close(thread);
} catch (...) {
  exchange_.close(thread);
}

}  // namespace mini
