// The element tree, from tinyxml2, with the strictness and the messages that it lacks.
#pragma once

#include <tinyxml2.h>

#include "xcsp/scanner.h"

namespace mini {

using Names = std::initializer_list<std::string_view>;

// An element, or none. Errors name the file of `instance`.
class Node {
 public:
  Node(const Instance& instance, const tinyxml2::XMLElement* element) : instance_(&instance), element_(element) {}

  explicit operator bool() const { return element_ != nullptr; }
  std::string_view name() const { return element_->Name(); }
  std::string tag() const { return "<" + std::string(name()) + ">"; }
  int line() const { return element_->GetLineNum(); }
  const void* identity() const { return element_; }

  bool has(const char* attribute) const { return element_->Attribute(attribute) != nullptr; }
  std::string attribute(const char* name, const char* otherwise = nullptr) const;  // required if there is no default
  Value number(const char* attribute, Value otherwise) const;

  // Refuses every other attribute, apart from id, class and note, and every other child.
  void expect(Names attributes, Names children = {}) const;
  [[noreturn]] void refuse(Names expected) const;

  std::vector<Node> children(const char* name = nullptr) const;
  Node optional(const char* name, Names attributes = {}) const;  // the only child of that name, which holds text
  Node required(const char* name, Names attributes = {}) const;
  Scanner text() const;

  [[noreturn]] void fail(const std::string& cause) const { instance_->fail(line(), cause); }
  [[noreturn]] void unsupported(const std::string& form) const;

 private:
  const Instance* instance_;
  const tinyxml2::XMLElement* element_;
};

// Parses decoded text into `document` and returns its root. No entity is expanded but XML's own five.
Node parseXml(tinyxml2::XMLDocument& document, std::string text, const Instance& instance);

}  // namespace mini
