#pragma once

#include "xcsp/parser.h"

namespace tinyxml2 {
class XMLElement;
}

namespace mini {

// An XML element, or none, with the strictness and the messages that tinyxml2 lacks. A list of
// names is a string with blanks between them.
class Node {
 public:
  Node(const Vocabulary& vocabulary, const tinyxml2::XMLElement* element)
      : vocabulary_(&vocabulary), element_(element) {}

  explicit operator bool() const { return element_ != nullptr; }
  bool operator==(const Node&) const = default;
  const Instance& instance() const { return vocabulary_->instance; }
  string_view name() const;
  int line() const;
  Location where() const { return {vocabulary_->file, line()}; }
  [[noreturn]] void fail(const auto&... cause) const { where().fail("<", name(), "> ", cause...); }

  // Refuses every other child, and every other attribute apart from those that change no meaning.
  const Node& expect(string_view attributes, string_view children = "") const;
  void mustBeAmong(string_view names) const;

  // An attribute is required unless there is a value to use `otherwise`.
  bool has(const char* key) const;
  string_view attribute(const char* key, const char* otherwise = nullptr) const;
  Parser parse(const char* key) const { return {*vocabulary_, attribute(key), line()}; }
  Value number(const char* key, Value otherwise) const;
  bool flag(const char* key, bool otherwise) const;

  bool isLeaf() const;
  bool hasChild(const char* tag) const;
  vector<Node> children(const char* only = nullptr) const;

  // The only child of that name, with what it may have in turn.
  Node optional(const char* tag, string_view attributes = "", string_view children = "") const;
  Node required(const char* tag, string_view attributes = "", string_view children = "") const;

  Parser text() const;
  List items() const { return text().items(); }
  List items(size_t length) const;
  List mainList() const;  // its <list>, whose tags may be left out if it is the only child

 private:
  void refuseOtherForm(const Node& child, const char* ordinal) const;
  bool isAmong(string_view word, string_view names) const;

  const Vocabulary* vocabulary_;
  const tinyxml2::XMLElement* element_;
};

}  // namespace mini
