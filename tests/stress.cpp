// stress FIRST COUNT          solves that many seeded instances, each under a pair of switches and
// under the defaults stress FIRST COUNT FOLDER   writes small ones there instead, for an
// independent enumerator
#include <fstream>
#include <iostream>

#include "tests/switches.h"

using namespace mini;
using namespace mini::test;

int main(int argc, char** argv) {
  if (argc < 3) return 2;
  const auto pairs = allPairs();
  const auto first = std::strtoul(argv[1], nullptr, 10), count = std::strtoul(argv[2], nullptr, 10);
  size_t agreed = 0;
  string running;
  for (std::uint32_t seed = first; seed < first + count; ++seed) {
    try {
      const Case c = randomCase(seed, argc > 3 || seed % 2 == 0);
      if (argc > 3) std::ofstream(cat(argv[3], "/", seed, ".xml")) << c.xml;
      for (const vector<Setting>& settings : {vector<Setting>(), pairs[seed / 2 % pairs.size()]}) {
        Options options = optionsOf(settings, c.goal, seed);
        options.timeLimit = 3;  // a poor pair of switches can thrash for hours
        running = join(
            map(settings, [](const Setting& s) { return cat("--", s.first, "=", s.second); }));
        if (bySolver(c.xml, options) != c.expected)
          throw Error(cat("wrong answer with ", running, " on\n", c.xml));
      }
      ++agreed;
    } catch (const Unfinished&) {
      std::cerr << "seed " << seed << " is unfinished with " << running << "\n";
    } catch (const std::exception& error) {
      std::cerr << "seed " << seed << ": " << error.what() << "\n";
      return 1;
    }
  }
  std::cout << agreed << " of " << count << " instances agree\n";
  return 0;
}
