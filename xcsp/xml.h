// The element tree, from tinyxml2, with the strictness and the messages that it lacks.
#pragma once

#include <tinyxml2.h>

#include "xcsp/scanner.h"
#include "xcsp/source.h"

namespace mini {

// Lists of names are strings with blanks between the names. These are the elements of XCSP3 that mini cannot solve.
constexpr string_view kOtherElements =
    "adhoc allDifferentPrec allDistant allEqual allIncomparable and arbo balance binPacking cardinality channel "
    "circuit clause count cube cumulative deviation flow grammar ifThen ifThenElse iff knapsack lex maximum maximumArg "
    "mdd minimum minimumArg nArbos nCircuits nCliques nPaths nTrees nValues noOverlap not or ordered path permutation "
    "precedence regular seqbin sequence set mset smart spread stretch sumCosts tree xor";

// An element, or none.
struct Node {
  Node(const Instance& instance, const tinyxml2::XMLElement* element) : element(element), instance_(&instance) {}

  explicit operator bool() const { return element != nullptr; }
  string_view name() const { return element->Name(); }
  int line() const { return element->GetLineNum(); }
  bool has(const char* attribute) const { return element->Attribute(attribute) != nullptr; }
  bool isLeaf() const { return element->FirstChildElement() == nullptr; }

  [[noreturn]] void fail(const auto&... cause) const { instance_->fail(line(), "<", name(), "> ", cause...); }
  [[noreturn]] void unsupported(const auto&... form) const { instance_->lacks(line(), form...); }

  // The attribute is required if it has no default.
  string_view attribute(const char* key, const char* otherwise = nullptr) const {
    if (!has(key) && otherwise == nullptr) fail("lacks the attribute ", quote(key));
    const string_view value = trimmed(has(key) ? element->Attribute(key) : otherwise);
    return value.substr(0, value.find_last_not_of(kBlanks) + 1);
  }
  Scanner scan(const char* key) const { return {*instance_, attribute(key), line()}; }

  Value number(const char* key, Value otherwise) const {
    if (!has(key)) return otherwise;
    Scanner in = scan(key);
    const Value v = in.integer();
    in.finish();
    return v;
  }

  // Refuses every other attribute, apart from those that change no meaning, and every other child.
  const Node& expect(string_view attributes, string_view children = "") const {
    for (const auto* a = element->FirstAttribute(); a != nullptr; a = a->Next()) {
      const string_view key = a->Name();
      if (key.starts_with("xml") || key.starts_with("xsi:") || isAmong(key, "id class note")) continue;
      if (!isAmong(key, attributes)) unsupported("the attribute ", quote(key), " of <", name(), ">");
    }
    for (const Node& child : this->children()) child.mustBeAmong(children);
    return *this;
  }

  void mustBeAmong(string_view names) const {
    if (isAmong(name(), names)) return;
    if (name() == "presentation" || name() == "domains") unsupported("the XCSP 2.1 format; convert the file to XCSP3");
    if (!isAmong(name(), kOtherElements)) fail("is not expected here");
    unsupported("<", name(), ">; PyCSP3's -mini option rewrites some constraints into those that mini has");
  }

  vector<Node> children(const char* only = nullptr) const {
    vector<Node> nodes;
    for (const auto* child = isLeaf() ? nullptr : element->FirstChild(); child; child = child->NextSibling()) {
      if (child->ToText()) Scanner(*instance_, trimmed(child->Value()), child->GetLineNum()).finish();
      if (const Node n(*instance_, child->ToElement()); n && (!only || n.name() == only)) nodes.push_back(n);
    }
    return nodes;
  }

  // The only child of that name, with what it may have in turn.
  Node optional(const char* tag, string_view attributes = "", string_view grandchildren = "") const {
    const vector<Node> nodes = children(tag);
    if (nodes.size() > 1) nodes[1].fail("occurs twice in <", name(), ">");
    if (!nodes.empty()) nodes[0].expect(attributes, grandchildren);
    return nodes.empty() ? Node(*instance_, nullptr) : nodes[0];
  }

  Node required(const char* tag, string_view attributes = "", string_view grandchildren = "") const {
    if (const Node child = optional(tag, attributes, grandchildren)) return child;
    fail("lacks its <", tag, ">");
  }

  // tinyxml2 gives the line of a text's first word.
  Scanner text(const Arguments* arguments = nullptr) const {
    const tinyxml2::XMLNode* text = element->FirstChild();
    if (text == nullptr) return {*instance_, "", line()};
    if (text->ToText() == nullptr || text->NextSibling() != nullptr) fail("must hold text alone");
    return {*instance_, trimmed(text->Value()), text->GetLineNum(), arguments};
  }

  const tinyxml2::XMLElement* element;

 private:
  static string_view trimmed(string_view s) { return s.substr(std::min(s.find_first_not_of(kBlanks), s.size())); }

  // A name that is there but for its letter case is an error.
  bool isAmong(string_view word, string_view names) const {
    for (const auto part : views::split(names, ' ')) {
      const string_view known(part.begin(), part.end());
      if (known.size() != word.size() || strncasecmp(known.data(), word.data(), word.size()) != 0) continue;
      if (known != word) instance_->fail(line(), quote(word), " has the wrong letter case: write ", quote(known));
      return true;
    }
    return false;
  }

  const Instance* instance_;
};

// Takes out comments, the doctype and CDATA's brackets but not their line ends. An element's text is then one
// piece, where tinyxml2 would cut it and drop the blanks between the cuts. No entity is ever defined or loaded.
inline void stripMarkup(string& text, const Instance& file) {
  size_t in = std::min(text.find("<!"), text.size());
  char* out = text.data() + in;
  while (in < text.size()) {
    const string_view rest = string_view(text).substr(in);
    const bool comment = rest.starts_with("<!--"), data = rest.starts_with("<![CDATA[");
    const char* closer = comment ? "-->" : data ? "]]>" : rest.find('[') < rest.find('>') ? "]" : ">";
    const size_t close = rest.find(closer, 4), end = rest.find('>', close), from = in + end + 1;
    if (end == string::npos || !(comment || data || strncasecmp(rest.data(), "<!DOCTYPE", 9) == 0))
      file.fail(std::count(text.data(), out, '\n') + 1, "malformed XML: ", quote(rest.substr(0, 9)), " is not closed");
    for (const char c : data ? rest.substr(9, close - 9) : rest.substr(0, end))
      if (data || c == '\n') *out++ = c == '<' || c == '&' ? '?' : c;
    in = std::min(text.find("<!", from), text.size());
    out = std::copy(text.data() + from, text.data() + in, out);
  }
  text.resize(out - text.data());
}

// Parses decoded text into `document` and returns its root.
inline Node parseXml(tinyxml2::XMLDocument& document, string text, const Instance& file) {
  stripMarkup(text, file);
  if (text.find_first_not_of(kBlanks) == string::npos) file.fail(1, "the file is empty");
  if (Scanner start(file, text, 1); !start.sees("<")) start.unexpected("an XML tag");
  using enum tinyxml2::XMLError;
  const auto error = document.Parse(text.data(), text.size());
  if (const auto* root = document.RootElement(); root != nullptr && root->NextSibling() == nullptr) return {file, root};
  const int line = document.NoChildren() ? std::max(document.ErrorLineNum(), 1) : document.LastChild()->GetLineNum();
  if (!error) file.fail(line, "malformed XML: it needs exactly one root element");
  if (error == XML_ELEMENT_DEPTH_EXCEEDED) file.fail(line, "tags nest past the limit of ", TINYXML2_MAX_ELEMENT_DEPTH);
  if (text.find("<instance") != string::npos && text.find("</instance>") == string::npos)
    file.fail(lineEnds(text, text.size() - 1) + 1, "malformed XML: the file ends before </instance>; is it truncated?");
  size_t at = 0;
  for (int i = 1; i < line; ++i) at = text.find('\n', at) + 1;
  at = std::min(text.find_first_not_of(kBlanks, at), text.size());
  const string quoted = quote(text.substr(at, text.find_first_of("\r\n", at) - at));
  if (error != XML_ERROR_MISMATCHED_ELEMENT) file.fail(line, "malformed XML in ", quoted);
  file.fail(line, "malformed XML: no closing tag matches, letter case included, the tag in ", quoted);
}

}  // namespace mini
