// From a file, as people save it, to plain UTF-8 text.
#pragma once

#include "model/location.h"

namespace mini {

inline string displayName(const string& path) { return path == "-" ? "<stdin>" : path; }

// It unpacks gzip, xz and lzma, told apart by content. "-" is standard input.
string readBytes(const string& path);

// Converts UTF-16 and Latin-1, drops a byte-order mark and turns no-break spaces into plain ones.
// It refuses control characters, but for blanks and the one that is tolerated.
string toUtf8(string bytes, string_view name, char tolerated = ' ');

}  // namespace mini
