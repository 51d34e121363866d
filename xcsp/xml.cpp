#include "xcsp/xml.h"

#include <cstring>

namespace mini {
namespace {

// The elements of XCSP3 that mini recognises but cannot solve.
constexpr std::string_view kOtherElements =
    " adhoc allDifferentPrec allDistant allEqual allIncomparable and arbo balance binPacking cardinality channel "
    "circuit"
    " clause count cube cumulative deviation flow grammar hybrid ifThen ifThenElse iff knapsack lex maximum maximumArg"
    " mdd minimum minimumArg nArbos nCircuits nCliques nPaths nTrees nValues noOverlap not or ordered path permutation"
    " precedence regular seqbin sequence smart spread stretch sumCosts tree xor set mset quantification ";

bool equalIgnoringCase(std::string_view a, std::string_view b) {
  return a.size() == b.size() && strncasecmp(a.data(), b.data(), a.size()) == 0;
}

// Takes out comments, the doctype and CDATA's brackets but not their line ends. An element's text is then one
// piece, where tinyxml2 would cut it and drop the blanks between the cuts.
void stripMarkup(std::string& text, const Instance& instance) {
  std::size_t out = text.find("<!"), in = out;
  while (in != std::string::npos) {
    const std::string_view rest = std::string_view(text).substr(in);
    const bool comment = rest.starts_with("<!--"), data = rest.starts_with("<![CDATA[");
    const bool subset = !comment && !data && rest.find('[') < rest.find('>');
    const std::size_t close = rest.find(comment ? "-->" : data ? "]]>" : subset ? "]" : ">", comment ? 4 : 0);
    const std::size_t end = rest.find('>', close);
    if (end == std::string::npos || !(comment || data || equalIgnoringCase(rest.substr(0, 9), "<!DOCTYPE"))) {
      const auto line = std::count(text.data(), text.data() + out, '\n') + 1;
      instance.fail(static_cast<int>(line),
                    "malformed XML: " + quote(rest.substr(0, 9)) + " is not a closed comment, CDATA or doctype");
    }
    for (const char c : data ? rest.substr(9, close - 9) : rest.substr(0, close)) {
      if (data || c == '\n') text[out++] = c == '<' || c == '&' ? '?' : c;
    }
    const std::size_t from = in + end + 1;
    in = text.find("<!", from);
    out = std::copy(text.data() + from, text.data() + std::min(in, text.size()), text.data() + out) - text.data();
  }
  if (out != std::string::npos) text.resize(out);
}

[[noreturn]] void failSyntax(const tinyxml2::XMLDocument& document, std::string_view text, const Instance& instance) {
  const int line = std::max(document.ErrorLineNum(), 1);
  if (document.ErrorID() == tinyxml2::XML_ELEMENT_DEPTH_EXCEEDED) {
    instance.fail(line, "elements pass the nesting limit of " + std::to_string(TINYXML2_MAX_ELEMENT_DEPTH));
  }
  const bool cut =
      text.find("<instance") != std::string_view::npos && text.find("</instance>") == std::string_view::npos;
  const auto lastLine = std::ranges::count(text.substr(0, text.size() - 1), '\n') + 1;
  for (int i = 1; i < line; ++i) text.remove_prefix(text.find('\n') + 1);
  text = text.substr(0, text.find_first_of("\r\n"));
  text.remove_prefix(std::min(text.find_first_not_of(" \t"), text.size()));
  if (cut)
    instance.fail(static_cast<int>(lastLine), "malformed XML: the file ends before </instance>; is it truncated?");
  const bool mismatch = document.ErrorID() == tinyxml2::XML_ERROR_MISMATCHED_ELEMENT;
  instance.fail(line, (mismatch ? "malformed XML: no closing tag matches, in the same letter case, the element in "
                                : "malformed XML in ") +
                          quote(text));
}

}  // namespace

Node parseXml(tinyxml2::XMLDocument& document, std::string text, const Instance& instance) {
  stripMarkup(text, instance);
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  if (first == std::string::npos) instance.fail(1, "the file is empty");
  if (text[first] != '<') Scanner(instance, text, 1).unexpected("an XML tag");
  if (document.Parse(text.data(), text.size()) != tinyxml2::XML_SUCCESS) failSyntax(document, text, instance);
  const tinyxml2::XMLElement* root = document.RootElement();
  if (root == nullptr) instance.fail(1, "the file is empty of XML elements");
  if (root->NextSibling() != nullptr)
    instance.fail(root->NextSibling()->GetLineNum(), "something follows the end of the document");
  return {instance, root};
}

std::string Node::attribute(const char* name, const char* otherwise) const {
  if (!has(name) && otherwise == nullptr) fail(tag() + " lacks the attribute " + quote(name));
  const std::string value = has(name) ? element_->Attribute(name) : otherwise;
  const std::size_t first = value.find_first_not_of(" \t\n");
  return first == std::string::npos ? "" : value.substr(first, value.find_last_not_of(" \t\n") + 1 - first);
}

Value Node::number(const char* attribute, Value otherwise) const {
  if (!has(attribute)) return otherwise;
  Scanner in(*instance_, element_->Attribute(attribute), line());
  const Value v = in.integer();
  in.finish();
  return v;
}

void Node::expect(Names attributes, Names children) const {
  for (const auto* a = element_->FirstAttribute(); a != nullptr; a = a->Next()) {
    const std::string_view name = a->Name();
    if (name == "id" || name == "class" || name == "note" || name.starts_with("xml") || name.starts_with("xsi:"))
      continue;
    if (std::ranges::count(attributes, name) > 0) continue;
    for (const std::string_view known : attributes) {
      if (equalIgnoringCase(name, known))
        fail("the attribute " + quote(name) + " has the wrong letter case: write " + quote(known));
    }
    unsupported("the attribute " + quote(name) + " of " + tag());
  }
  for (const Node& child : this->children()) {
    if (std::ranges::count(children, child.name()) == 0) child.refuse(children);
  }
}

void Node::refuse(Names expected) const {
  for (const std::string_view known : expected) {
    if (equalIgnoringCase(name(), known))
      fail(tag() + " has the wrong letter case: write <" + std::string(known) + ">");
  }
  if (name() == "presentation" || name() == "domains") unsupported("the XCSP 2.1 format (convert the file to XCSP3)");
  if (kOtherElements.find(" " + std::string(name()) + " ") == std::string_view::npos)
    fail("unexpected element " + tag());
  unsupported(tag() + " (PyCSP3's -mini option rewrites some constraints into those that mini has)");
}

void Node::unsupported(const std::string& form) const {
  throw Unsupported(instance_->where(line()) + "unsupported: " + form);
}

std::vector<Node> Node::children(const char* name) const {
  std::vector<Node> nodes;
  if (element_->FirstChildElement() == nullptr) return nodes;
  for (const auto* child = element_->FirstChild(); child != nullptr; child = child->NextSibling()) {
    if (child->ToText() != nullptr) Scanner(*instance_, child->Value(), child->GetLineNum()).finish();
    if (child->ToElement() != nullptr && (name == nullptr || std::strcmp(name, child->Value()) == 0)) {
      nodes.emplace_back(*instance_, child->ToElement());
    }
  }
  return nodes;
}

Node Node::optional(const char* name, Names attributes) const {
  const std::vector<Node> nodes = children(name);
  if (nodes.size() > 1) nodes[1].fail(tag() + " has a second " + nodes[1].tag());
  if (!nodes.empty()) nodes[0].expect(attributes);
  return nodes.empty() ? Node(*instance_, nullptr) : nodes[0];
}

Node Node::required(const char* name, Names attributes) const {
  const Node child = optional(name, attributes);
  if (!child) fail(tag() + " lacks its <" + name + ">");
  return child;
}

Scanner Node::text() const {
  const tinyxml2::XMLNode* text = element_->FirstChild();
  if (text == nullptr) return {*instance_, "", line()};
  if (text->ToText() == nullptr || text->NextSibling() != nullptr) fail(tag() + " must hold text alone");
  const std::string_view all = text->Value();  // tinyxml2 gives the line of its first word
  return {*instance_, all.substr(std::min(all.find_first_not_of(" \t\n"), all.size())), text->GetLineNum()};
}

}  // namespace mini
