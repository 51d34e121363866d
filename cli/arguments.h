// What the words of a command line ask for.
#pragma once

#include "api/custom_search.h"

namespace mini::cli {

// A file that was not named is an empty string.
struct Command {
  Options options;
  string instance;
  string check;
  string start;
  string tree;
  string stats;
  string heuristic;                      // the name of a custom one
  std::map<string, double*> parameters;  // of the program, by name
  bool trace = false;
  bool improving = false;
  bool miniTrack = false;
  string information;  // what --help or --version prints
};

Command parseArguments(const vector<string>& words, const CustomCommand& custom);

}  // namespace mini::cli
