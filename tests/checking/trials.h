// What the stress run does with one seed. Each throws Error, with the instance, at a wrong answer.
#pragma once

#include "tests/support/answers.h"

namespace mini::test {

struct Tally {
  int runs = 0;
  vector<std::uint32_t> unfinished;  // seeds: a poor choice of switches can thrash for hours
};

// A small instance under the defaults and a pair of switches, against enumeration or the textbook
// solver; with spare variables under each specialist alone; and under a senseless heuristic.
void trySmall(std::uint32_t seed, Tally& tally);

// A larger one under a witness, from a start, and transformed; each with one thread and with
// several.
void tryMedium(std::uint32_t seed, Tally& tally);

// Values at the ends of the 32-bit range, with sums beyond, under each specialist alone.
void tryExtreme(std::uint32_t seed, Tally& tally);

// The families of rare.h take turns: under the defaults, the classic solver, and each specialist
// alone.
void tryRare(std::uint32_t seed, Tally& tally);

// Goal::Propagate against the closure that enumeration gives, for each algorithm of the classic
// kind.
void tryClosure(std::uint32_t seed, Tally& tally);

// The command line with --stats and --tree, and an allocation that fails: whatever it has
// announced, it must deliver.
void tryStarved(std::uint32_t seed, Tally& tally);

}  // namespace mini::test
