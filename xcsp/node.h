#pragma once

#include <tinyxml2.h>

#include "xcsp/parser.h"

namespace mini {

inline string_view trimmed(string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

// An XML element, or none, with the strictness and the messages that tinyxml2 lacks. A list of
// names is a string with blanks between them.
class Node {
 public:
  Node(const Vocabulary& vocabulary, tinyxml2::XMLElement* element)
      : vocabulary_(&vocabulary), element_(element) {}

  explicit operator bool() const { return element_ != nullptr; }
  bool operator==(const Node&) const = default;
  const Instance& instance() const { return vocabulary_->instance; }
  string_view name() const { return element_->Name(); }
  int line() const { return element_->GetLineNum(); }
  Location where() const { return {vocabulary_->file, line()}; }
  [[noreturn]] void fail(const auto&... cause) const { where().fail("<", name(), "> ", cause...); }

  tinyxml2::XMLElement& element() const { return *element_; }
  bool isAmong(string_view names) const { return isAmong(name(), names); }

  // Refuses every other child, and every other attribute apart from those that change no meaning.
  // "*" is any.
  const Node& expect(string_view attributes, string_view children = "") const {
    for (const auto* a = element_->FirstAttribute(); a != nullptr; a = a->Next()) {
      const string_view key = a->Name();
      const bool isNamespace = key.starts_with("xml") || key.starts_with("xsi:");
      if (isNamespace || isAmong(key, "id class note") || isAmong(key, attributes)) continue;
      where().unsupported("the attribute ", quote(key), " of <", name(), ">");
    }
    for (const Node& child : this->children())
      if (children != "*" && !child.isAmong(children)) child.fail("is not expected here");
    return *this;
  }

  // Which are valid, but unsupported.
  const Node& lacks(string_view children) const {
    for (const Node& child : this->children())
      if (child.isAmong(children))
        child.where().unsupported("<", child.name(), "> in <", name(), ">");
    return *this;
  }

  // An attribute is required unless there is a value to use `otherwise`.
  bool has(const char* key) const { return element_->Attribute(key) != nullptr; }

  string_view attribute(const char* key, const char* otherwise = nullptr) const {
    if (has(key)) return trimmed(element_->Attribute(key));
    if (otherwise == nullptr) fail("lacks the attribute ", quote(key));
    return otherwise;
  }

  Parser parse(const char* key) const { return {*vocabulary_, attribute(key), line()}; }

  Value number(const char* key, Value otherwise) const {
    if (!has(key)) return otherwise;
    Parser in = parse(key);
    const Value v = in.integer();
    in.finish();
    return v;
  }

  bool isLeaf() const { return element_->FirstChildElement() == nullptr; }
  bool hasChild(const char* tag) const { return element_->FirstChildElement(tag) != nullptr; }

  vector<Node> children(const char* only = nullptr) const {
    vector<Node> nodes;
    if (isLeaf()) return nodes;
    for (auto* child = element_->FirstChild(); child != nullptr; child = child->NextSibling()) {
      const Node node(*vocabulary_, child->ToElement());
      if (!node)
        Scanner(trimmed(child->Value()), {vocabulary_->file, child->GetLineNum()}).finish();
      else if (only == nullptr || node.name() == only) nodes.push_back(node);
    }
    return nodes;
  }

  // Its children, where no text may stand in their place.
  vector<Node> entries() const {
    if (isLeaf()) text().finish();
    return children();
  }

  // The only child of that name, with what it may have in turn.
  Node optional(const char* tag, string_view attributes = "", string_view children = "") const {
    const Node child(*vocabulary_, element_->FirstChildElement(tag));
    if (!child) return child;
    const Node twin(*vocabulary_, child.element_->NextSiblingElement(tag));
    if (twin) twin.fail("occurs twice in <", name(), ">");
    return child.expect(attributes, children);
  }

  Node required(const char* tag, string_view attributes = "", string_view children = "") const {
    if (!hasChild(tag)) fail("lacks its <", tag, ">");
    return optional(tag, attributes, children);
  }

  // tinyxml2 gives the line of a text's first word.
  Parser text() const {
    const tinyxml2::XMLNode* text = element_->FirstChild();
    if (text == nullptr) return {*vocabulary_, "", line()};
    if (text->ToText() == nullptr || text->NextSibling() != nullptr) fail("must hold text alone");
    return {*vocabulary_, trimmed(text->Value()), text->GetLineNum()};
  }

  List items() const { return text().items(); }

  List items(size_t length) const {
    List all = items();
    if (all.size() != length) fail("has ", all.size(), " item(s) instead of ", length);
    return all;
  }

  // Its <list>, whose tags may be left out if it is the only child.
  List mainList() const { return isLeaf() ? items() : required("list").items(); }

 private:
  // A name that is there but for its letter case is an error.
  bool isAmong(string_view word, string_view names) const {
    const auto lower = [](unsigned char c) { return std::tolower(c); };
    while (!names.empty()) {
      const string_view known = names.substr(0, names.find(' '));
      if (known == word) return true;
      if (ranges::equal(known, word, {}, lower, lower))
        where().fail(quote(word), " has the wrong letter case: write ", quote(known));
      names.remove_prefix(std::min(known.size() + 1, names.size()));
    }
    return false;
  }

  const Vocabulary* vocabulary_;
  tinyxml2::XMLElement* element_;
};

}  // namespace mini
