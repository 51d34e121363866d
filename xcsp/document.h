#pragma once

#include "xcsp/node.h"

namespace mini {

// A parsed XML text with exactly one root.
class Document {
 public:
  Document(string text, string_view name);  // throws Error if it is malformed

  Node root(const Vocabulary& vocabulary) const;

 private:
  [[noreturn]] void explainFault(string_view text, string_view name) const;

  unique_ptr<tinyxml2::XMLDocument> document_;
};

}  // namespace mini
