// The command line is a part of the library, so that other programs can have it too.
#include "extras/app/mini_extend.h"

int main(int argc, char** argv) { return mini::runCommandLine(argc, argv); }
