// The command line is a part of the library, in cli/, so that other programs can have it too.
#include "api/custom_search.h"

int main(int argc, char** argv) { return mini::runCommandLine(argc, argv); }
