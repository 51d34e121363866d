// Seeded instances with the constraints of extras/globals/.
#pragma once

#include "tests/support/generator.h"

namespace mini::test {

vector<string> globalTags();
string randomGlobal(Generator& g, const string& name);  // over at least four declared variables
string withGlobals(Generator& g, Value variables, bool optimize);

}  // namespace mini::test
