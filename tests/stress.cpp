// stress FIRST COUNT          solves that many seeded instances, each under the defaults and under
//                             a pair of switches; every fourth seed also has a wide one with
//                             cycles; the small ones also go to the linear relaxation alone
// stress FIRST COUNT FOLDER   also writes them there, all small, for an independent enumerator
#include <fstream>
#include <iostream>

#include "tests/support/answers.h"

using namespace mini;
using namespace mini::test;

namespace {

constexpr double kTimeLimit = 3;  // a poor pair of switches can thrash for hours

// False if it does not finish. Throws if the answer is wrong.
bool agrees(const Case& c, const Switches& switches, std::uint32_t seed) {
  Options options = optionsOf(switches, c.goal, seed);
  options.timeLimit = kTimeLimit;
  try {
    if (bySolver(c.xml, options) != c.expected) throw std::logic_error("wrong answer");
  } catch (const Unfinished&) {
    std::cerr << "seed " << seed << " is unfinished with " << describe(switches) << "\n";
    return false;
  } catch (const std::exception& error) {
    throw Error(
        cat("seed ", seed, ": ", error.what(), " with ", describe(switches), " on\n", c.xml));
  }
  return true;
}

}  // namespace

int main(int argc, char** argv) try {
  if (argc < 3) return 2;
  const vector<Switches> pairs = allPairs();
  const auto first = std::stoul(argv[1]);
  const auto count = std::stoul(argv[2]);
  size_t agreed = 0;
  for (std::uint32_t seed = first; seed < first + count; ++seed) {
    const Case c = randomCase(seed, argc > 3 || seed % 2 == 0);
    if (argc > 3) std::ofstream(cat(argv[3], "/", seed, ".xml")) << c.xml;
    if (c.goal == Goal::Best && seed % 2 == 0 && byRelaxation(c.xml) != c.expected)
      throw Error(cat("seed ", seed, ": the relaxation is wrong on\n", c.xml));
    const bool wideAgrees = seed % 4 != 0 || agrees(wideCase(seed), {}, seed);
    if (wideAgrees && agrees(c, {}, seed) && agrees(c, pairs[seed / 2 % pairs.size()], seed))
      ++agreed;
  }
  std::cout << agreed << " of " << count << " instances agree\n";
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << "\n";
  return 1;
}
