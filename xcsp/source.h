// From a file, as people save it, to plain UTF-8 text. `name` is what errors call the file.
#pragma once

#include "model/location.h"

namespace mini {

string readBytes(const string& path, string_view name);  // "-" is standard input

// Unpacks gzip, xz and lzma, told apart by content. Other bytes come back as they are.
string decompress(string bytes, string_view name);

// Converts UTF-16 and Latin-1, drops a byte-order mark and turns no-break spaces into plain ones.
// It refuses control characters, but for blanks and the one that is tolerated.
string toUtf8(string bytes, string_view name, char32_t tolerated = ' ');

// Gathers a long text without the doubled peak of a growing string, and refuses it past a limit.
class TextCollector {
 public:
  TextCollector(string_view name, Value limit) : where_{name}, limit_(limit) {}

  void append(string_view part);
  Value size() const { return size_; }
  string take();

 private:
  Location where_;
  Value limit_;
  Value size_ = 0;
  vector<string> chunks_ = {""};
};

}  // namespace mini
