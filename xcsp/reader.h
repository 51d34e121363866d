// From the bytes of an XCSP3 file to an instance.
#pragma once

#include "xcsp/node.h"

namespace mini {

// A constraint's element beyond those of the mini track.
struct CustomForm {
  const char* tag;
  CustomConstraint (*read)(const Node&);
  bool (*applies)(const Node&) = [](const Node&) { return true; };  // else it is read as usual
};

// What the reader accepts.
struct Dialect {
  vector<CustomForm> forms;

  // Sees each declaration, slide, objective and constraint once it is read, and may throw.
  void (*inspect)(const Node&, const Constraint&) = [](const Node&, const Constraint&) {};
};

// The bytes may be compressed, and in any of the usual encodings. Errors call the file `name`.
Instance readInstance(string bytes, const string& name, const Dialect& dialect = {});

}  // namespace mini
