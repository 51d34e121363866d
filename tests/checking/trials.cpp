#include "tests/checking/trials.h"

#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <sstream>

#include "extras/app/mini_extend.h"
#include "extras/techniques/portfolio/settings.h"
#include "tests/checking/closure.h"
#include "tests/checking/families.h"
#include "tests/checking/rare.h"
#include "tests/checking/starvation.h"
#include "tests/checking/transform.h"
#include "tests/checking/witnessed_run.h"

namespace mini::test {
namespace {

constexpr double kTimeLimit = 2;

// The statistics take more allocations than that. Their flag, and a report of progress that only a
// slow run makes, take fewer.
constexpr Value kFewRequests = 150;

// Its scores are of any sign and size, and change without notice.
class SenselessOrder : public ScoredOrder {
 public:
  explicit SenselessOrder(Context& context) : ScoredOrder(context), random_(context.random()) {}

 private:
  double score(Var x) const override {
    const std::array scores = {-sizeOf(x), -1.0, 0.0, -1e300, 1e300, -HUGE_VAL, HUGE_VAL};
    return scores[(random_ + x + engine().level()) % scores.size()];
  }

  uint64_t random_;
};

class Trial {
 public:
  Trial(std::uint32_t seed, Tally& tally) : seed_(seed), g_(seed), tally_(tally) {}

  Generator& generator() { return g_; }

  // The defaults, or now and then one other setting.
  Switches usualSwitches() { return g_.oneIn(3) ? Switches{g_.any(allSettings())} : Switches(); }

  // Returns the last solution, unless there is none or the run is unfinished.
  optional<vector<Value>> solve(const Case& c, const Switches& switches, int threads = 1) {
    vector<Value> last;
    std::ostringstream story;
    const bool finished = judge(c, switches, threads, [&](Options options) {
      if (threads == 1 && g_.oneIn(50)) options.trace = &story;
      if (threads == 1 && g_.oneIn(50)) options.tree = &story;
      return bySolver(c.xml, options, &last);
    });
    return finished && !last.empty() ? optional(last) : nullopt;
  }

  void witness(const Case& c, const vector<Value>& solution, const Switches& switches,
               int threads) {
    judge(c, switches, threads, [&](const Options& options) {
      return byWitnessedRun(instanceOf(c.xml), solution, options);
    });
  }

  void solveAlone(const Case& c, const string& arm) {
    const Case named = {cat(c.xml, "<!-- by ", arm, " alone -->"), c.goal, c.expected};
    judge(named, {}, 1, [&](const Options& /*options*/) { return byArm(c.xml, c.goal, arm); });
  }

  void solveByEachAlone(const Case& c) {
    for (const string& arm : specialistsFor(c.xml, c.goal)) solveAlone(c, arm);
  }

  void solveWith(const Case& c, const Switches& switches, int threads,
                 const std::function<void(Solver&)>& prepare) {
    judge(c, switches, threads,
          [&](const Options& options) { return bySolver(c.xml, options, nullptr, prepare); });
  }

  // False if it does not finish.
  bool judge(const Case& c, const Switches& switches, int threads, auto run) {
    Options options = optionsOf(switches, c.goal, g_.between(0, 999));
    options.timeLimit = kTimeLimit;
    options.threads = threads;
    ++tally_.runs;
    try {
      const Answer answer = run(options);
      if (answer == c.expected) return true;
      std::ostringstream fault;
      fault << "the answer is " << answer << ", not " << c.expected;
      throw std::logic_error(fault.str());
    } catch (const Unfinished&) {
      tally_.unfinished.push_back(seed_);
      return false;
    } catch (const std::exception& error) {
      throw Error(cat("seed ", seed_, ": ", error.what(), "\nwith --seed=", options.seed,
                      " --threads=", threads, " ", describe(switches), " on\n", c.xml));
    }
  }

 private:
  std::uint32_t seed_;
  Generator g_;
  Tally& tally_;
};

// Scaling can carry the arithmetic past its limit.
bool isWithinLimits(const string& xml) {
  try {
    flattenAll(instanceOf(xml), true);
    return true;
  } catch (const Error& error) {
    if (string_view(error.what()).find("limit") == string_view::npos) throw;
    return false;
  }
}

// What the mini track admits is read alike, and the rest is refused as unsupported.
void readAsMiniTrack(const string& xml) {
  try {
    const FullInstance narrow = readFullInstance(xml, "test.xml", Track::Mini);
    const auto isGlobal = [&](int number) { return narrow.customOf(number) != nullptr; };
    if (any_of(numbersBelow(narrow.constraints().size()), isGlobal))
      throw Error("the mini track admits a global constraint in\n" + xml);
  } catch (const Unsupported&) {
    return;
  }
}

// The rest of the last line that starts so, or nothing.
optional<string> lastLine(const string& output, const string& start) {
  const size_t at = ("\n" + output).rfind("\n" + start);
  if (at == string::npos) return nullopt;
  return output.substr(at + start.size(), output.find('\n', at) - at - start.size());
}

// `whole` is the same run with all the memory that it wants.
optional<string> faultOf(const Transcript& starved, const Transcript& whole, bool hasEnded) {
  if (starved.status != 0) return cat("the exit status is ", starved.status);
  const optional<string> status = lastLine(starved.output, "s ");
  const optional<string> cost = lastLine(starved.output, "o ");
  const string solution = lastLine(starved.output, "v ").value_or("");
  if (!status) return "there is no s line";
  if (cost && solution.find(cat("cost=\"", *cost, '"')) == string::npos)
    return "the last o line has no solution";
  const bool isFinal = status == "OPTIMUM FOUND" || status == "UNSATISFIABLE" || hasEnded;
  if (isFinal && (status != lastLine(whole.output, "s ") || cost != lastLine(whole.output, "o ")))
    return "the answer is wrong or lost";
  return nullopt;
}

}  // namespace

void trySmall(std::uint32_t seed, Tally& tally) {
  static const vector<Switches> kPairs = allPairs();
  Trial trial(seed, tally);
  const Case c = randomCase(seed, seed % 2 == 0);
  readAsMiniTrack(c.xml);
  trial.solveByEachAlone(withSpareVariables(c, trial.generator()));
  trial.solveWith(c, trial.usualSwitches(), 1,
                  [](Solver& solver) { solver.use({.variableOrder = makeOrder<SenselessOrder>}); });
  if (seed % 4 == 0) trial.solve(wideCase(seed), {});
  const Switches& pair = kPairs[seed / 2 % kPairs.size()];
  const optional<vector<Value>> solution = trial.solve(c, {});
  if (solution && c.goal == Goal::Best && seed % 3 == 0) trial.witness(c, *solution, pair, 1);
  else trial.solve(c, pair);
}

void tryMedium(std::uint32_t seed, Tally& tally) {
  Trial trial(seed, tally);
  Generator& g = trial.generator();
  Case c = {mediumInstance(seed), isForCounting(seed) ? Goal::Count : Goal::Best};
  vector<Value> solution;
  vector<Value> start;  // some solution, often a poor one
  const auto solveFirst = [&](const Options& options) {
    c.expected = bySolver(c.xml, options, &solution, [&](Solver& solver) {
      solver.onSolution = [&](const Solution& s) {
        start = g.oneIn(3) || start.empty() ? s.values : start;
      };
    });
    return c.expected;
  };
  const Switches plain = {{"decompose", "off"}, {"presolve", "off"}, {"globals", "basic"}};
  if (!trial.judge(c, g.oneIn(2) ? plain : Switches(), 1, solveFirst)) return;
  if (isInParts(seed)) trial.solveAlone(c, "decomposition");
  const vector<string> arms = specialistsFor(c.xml, c.goal);
  if (!isInParts(seed)) trial.solveAlone(c, g.any(arms));
  for (const int threads : {1, static_cast<int>(g.between(2, 4))}) {
    if (!solution.empty() && c.goal == Goal::Best)
      trial.witness(c, solution, trial.usualSwitches(), threads);
    trial.solveWith(c, {}, threads, [&](Solver& solver) { solver.startFrom(Solution{start}); });
    const Case other = transformed(c, g);
    if (isWithinLimits(other.xml)) trial.solve(other, trial.usualSwitches(), threads);
  }
}

void tryExtreme(std::uint32_t seed, Tally& tally) {
  Trial trial(seed, tally);
  const Case c = withSpareVariables(extremeCase(seed), trial.generator());
  trial.solve(c, {}, 1 + static_cast<int>(seed % 2));
  trial.solveAlone(c, "decomposition");
  if (c.goal == Goal::Best) trial.solveByEachAlone(c);
}

void tryRare(std::uint32_t seed, Tally& tally) {
  constexpr std::array kFamilies = {hugeCostCase, guardedCase, carriesCase,
                                    guardedCase,  layeredCase, guardedCase};
  const auto family = kFamilies[seed % kFamilies.size()];
  Trial trial(seed, tally);
  const Case c = family(seed);
  trial.solve(c, {}, trial.generator().oneIn(3) ? 2 : 1);
  if (family == hugeCostCase) trial.solveAlone(c, "decomposition");
  else trial.solveByEachAlone(c);
  if (family != guardedCase) return;
  trial.solve(c, {{"preset", "classic"}});
  trial.solve(c, {{"algorithm", trial.generator().among({"gt", "bt", "cbj", "fc"})}});
}

void tryClosure(std::uint32_t seed, Tally& tally) {
  const string xml = pairOfIntensions(seed);
  const vector<string> closure = closureOf(instanceOf(xml));
  for (const char* table : {"auto", "classic", "ac3", "ac2001", "ac3rm", "str1", "str2", "ct"}) {
    ++tally.runs;
    const vector<string> left = solve(xml, {{"table", table}}, Goal::Propagate).domains;
    if (left != closure)
      throw Error(cat("seed ", seed, ": --table=", table, " leaves ", joined(left, ", "), ", not ",
                      joined(closure, ", "), " on\n", xml));
  }
}

void tryStarved(std::uint32_t seed, Tally& tally) {
  constexpr int kMoments = 12;
  Generator g(seed);
  const std::filesystem::path folder = std::filesystem::temp_directory_path() /
                                       cat("mini-starved-", getpid());
  std::filesystem::create_directory(folder);
  const string xml = g.mixed(g.between(5, 9), 4, g.between(3, 7), true);
  std::ofstream(folder / "a.xml") << xml;
  vector<string> words = {"mini", folder / "a.xml", cat("--stats=", (folder / "a.json").string())};
  if (seed % 2 == 0) words.push_back(cat("--tree=", (folder / "a.html").string()));
  const Transcript whole = runStarved(words, {});
  const Value requests = std::max<Value>(whole.requests, 1);
  // Statistics alone add few to the requests that the answer takes.
  const Value enough = seed % 2 == 0 ? requests - kFewRequests
                                     : runStarved({words[0], words[1]}, {}).requests + kFewRequests;
  for (int i = 0; i < kMoments; ++i) {
    ++tally.runs;
    const Starvation starvation = {g.between(i % 2 == 0 ? 1 : requests * 3 / 4, requests),
                                   g.oneIn(2)};
    const bool hasEnded = starvation.request > enough;
    const Transcript starved = runStarved(words, starvation);
    if (const optional<string> fault = faultOf(starved, whole, hasEnded))
      throw Error(cat("seed ", seed, ": ", *fault, " when request ", starvation.request, " of ",
                      requests, " fails\n", starved.output, xml));
  }
  std::filesystem::remove_all(folder);
}

}  // namespace mini::test
