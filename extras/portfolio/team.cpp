#include "extras/portfolio/team.h"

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
  Engine& engine = context_.engine;
  const Exchange::News news = exchange_.trade(thread_, context_.incumbent, gatherClauses(),
                                              engine.refuted());
  if (news.solution && !context_.finished()) adopt(*news.solution);
  if (context_.finished()) return;
  if (news.exhausted) engine.fail();
  for (const vector<Atom>& clause : news.clauses) {
    if (clause.size() == 1) engine.post(clause[0]);
    else engine.clauses().add(clause, {.glue = kSharedGlue, .lives = 2, .vivified = true});
  }
}

vector<vector<Atom>> Member::gatherClauses() {
  const Engine& engine = context_.engine;
  if (engine.refuted()) return {};
  vector<vector<Atom>> news = portfolio_.toolbox().takeShortClauses();
  const auto isPrivate = [&](Atom atom) { return !context_.problem.hasVariable(atom.var); };
  std::erase_if(news, [&](const vector<Atom>& clause) { return any_of(clause, isPrivate); });
  for (Var x = 0; x < ssize(knownSizes_) && engine.level() == 0; ++x) {
    if (engine.domain(x).size < knownSizes_[x]) describeAtRoot(engine, x, news);
    knownSizes_[x] = engine.domain(x).size;
  }
  return news;
}

void Member::adopt(const Exchange::Solution& solution) {
  context_.record(solution.indices);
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
  exchange_.rethrowError();
  context_.nodes += nodes_.exchange(0);
  context_.conflicts += conflicts_.exchange(0);
}

// A helper that is short of memory just leaves: the leader's search is complete.
void Team::help(const std::stop_token& stop, int thread, uint64_t seed) {
  std::exception_ptr error;
  try {
    search(stop, thread, seed);
  } catch (const Dismissed&) {
    return;
  } catch (const std::bad_alloc&) {
    error = nullptr;
  } catch (...) {
    error = std::current_exception();
  }
  exchange_.close(thread, error);
}

void Team::search(const std::stop_token& stop, int thread, uint64_t seed) {
  const Problem& problem = context_.problem;
  Engine engine;
  engine.work().setPoll([&] {
    if (stop.stop_requested()) throw Dismissed();
  });
  Observer silent;
  Context context = {.problem = problem,
                     .engine = engine,
                     .observer = silent,
                     .incumbent = Incumbent([](const vector<Index>& /*solution*/) {}),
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
}

}  // namespace mini
