// stress KIND FIRST COUNT      tries that many seeds of a kind in tests/checking/trials.h: small,
//                              medium, extreme, rare, closure or starved
// stress show FIRST COUNT      prints medium instances
// stress write FIRST COUNT FOLDER                  writes small instances, for another enumerator
// stress witness FILE VALUES [--SWITCH=VALUE...]   names what loses a known solution, whose values
//                                                  are in the file VALUES, in order of declaration
#include <fstream>
#include <iostream>
#include <iterator>

#include "extras/app/source.h"
#include "tests/checking/families.h"
#include "tests/checking/trials.h"
#include "tests/checking/witnessed_run.h"

using namespace mini;
using namespace mini::test;

namespace {

void runWitnessed(const string& file, const string& values, span<const string> switches) {
  Options options;
  for (const string& word : switches) {
    const string name = word.substr(2, word.find('=') - 2);
    const string value = word.substr(word.find('=') + 1);
    if (name == "seed") options.seed = std::stoul(value);
    else if (name == "threads") options.threads = std::stoi(value);
    else options.set(name, value);
  }
  std::ifstream in(values);
  const vector<Value> solution(std::istream_iterator<Value>(in), {});
  const FullInstance instance = instanceOf(readBytes(file));
  if (ssize(solution) != instance.variables())
    throw Error(cat(values, " should hold ", instance.variables(), " integers"));
  const Answer answer = byWitnessedRun(instance, solution, options);
  std::cout << "nothing lost it: " << answer << "\n";
}

void runSeeds(const vector<string>& words) {
  const auto first = std::stoul(words[1]);
  const auto count = std::stoul(words[2]);
  Tally tally;
  for (std::uint32_t seed = first; seed < first + count; ++seed) {
    if (words[0] == "small") trySmall(seed, tally);
    else if (words[0] == "medium") tryMedium(seed, tally);
    else if (words[0] == "extreme") tryExtreme(seed, tally);
    else if (words[0] == "rare") tryRare(seed, tally);
    else if (words[0] == "closure") tryClosure(seed, tally);
    else if (words[0] == "starved") tryStarved(seed, tally);
    else if (words[0] == "show") std::cout << mediumInstance(seed);
    else std::ofstream(cat(words.at(3), "/", seed, ".xml")) << randomCase(seed, true).xml;
  }
  std::cerr << count << " " << words[0] << " instances from seed " << first << ": "
            << tally.runs - ssize(tally.unfinished) << " runs agree, " << tally.unfinished.size()
            << " are unfinished " << joined(distinct(tally.unfinished)) << "\n";
}

}  // namespace

int main(int argc, char** argv) try {
  const vector<string> words(argv + 1, argv + argc);
  if (words.size() < 3) throw Error("the usage is at the top of tests/stress.cpp");
  if (words[0] == "witness") runWitnessed(words[1], words[2], span(words).subspan(3));
  else runSeeds(words);
  return 0;
} catch (const std::exception& error) {
  std::cerr << error.what() << "\n";
  return 1;
}
