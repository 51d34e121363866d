// What the words of a command line ask for.
#pragma once

#include "extras/app/mini_extend.h"

namespace mini {

// A file that was not named is an empty string.
struct Command {
  Options options;
  string instance;
  string check;
  string start;
  string tree;
  string stats;
  std::map<string, string> ownChoices;   // by switch: a value that the program has added
  std::map<string, double*> parameters;  // of the program, by name
  bool trace = false;
  bool improving = false;
  bool miniTrack = false;
  string information;  // what --help or --version prints
};

CustomSearch searchOf(const Command& command, const CustomCommand& custom);

Command parseArguments(span<char*> words, const CustomCommand& custom);

}  // namespace mini
