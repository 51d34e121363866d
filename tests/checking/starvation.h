// Runs the command line in a child process whose memory runs out at a chosen moment.
#pragma once

#include "model/util.h"

namespace mini::test {

struct Starvation {
  Value request = INT64_MAX;  // the number of the first allocation that fails
  bool lasts = false;         // and so do all the later ones
};

struct Transcript {
  int status;  // of the exit; negative after a signal
  string output;
  Value requests;
};

Transcript runStarved(vector<string> words, Starvation starvation);

}  // namespace mini::test
