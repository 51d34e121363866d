#include "xcsp/node.h"

#include <tinyxml2.h>

namespace mini {
namespace {

// Valid XCSP3, so that where mini lacks one of these, it is unsupported rather than an error.
constexpr string_view kCoreElements =
    "allEqual binPacking cardinality channel circuit clause count cumulative flow knapsack lex "
    "maximum maximumArg mdd minimum minimumArg nValues noOverlap ordered precedence regular";
constexpr string_view kOtherElements =
    "adhoc allDifferentPrec allDistant allIncomparable and arbo balance cube deviation "
    "grammar ifThen ifThenElse iff nArbos nCircuits nCliques nPaths nTrees not or path permutation "
    "seqbin sequence set mset smart spread stretch sumCosts tree xor";

// Valid children that mini lacks, each after its parent. A second <list> is "list2".
constexpr string_view kOtherForms =
    "maximum/index minimum/index sum/index allEqual/list2 allEqual/matrix nValues/list2 "
    "nValues/matrix ordered/list2 ordered/matrix lex/limit cardinality/matrix "
    "cardinality/rowOccurs "
    "cardinality/colOccurs cumulative/machines cumulative/conditions knapsack/limit group/slide "
    "group/group extension/cost intension/cost";

string_view trimmed(string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

}  // namespace

string_view Node::name() const { return element_->Name(); }
int Node::line() const { return element_->GetLineNum(); }
bool Node::has(const char* key) const { return element_->Attribute(key) != nullptr; }
bool Node::isLeaf() const { return element_->FirstChildElement() == nullptr; }
bool Node::hasChild(const char* tag) const { return element_->FirstChildElement(tag) != nullptr; }

const Node& Node::expect(string_view attributes, string_view children) const {
  for (const auto* a = element_->FirstAttribute(); a != nullptr; a = a->Next()) {
    const string_view key = a->Name();
    const bool isNamespace = key.starts_with("xml") || key.starts_with("xsi:");
    if (isNamespace || isAmong(key, "id class note") || isAmong(key, attributes)) continue;
    where().unsupported("the attribute ", quote(key), " of <", name(), ">");
  }
  for (const Node& child : this->children()) {
    if (!isAmong(child.name(), children)) refuseOtherForm(child, "");
    child.mustBeAmong(children);
  }
  return *this;
}

void Node::refuseOtherForm(const Node& child, const char* ordinal) const {
  if (!isAmong(cat(name(), "/", child.name(), ordinal), kOtherForms)) return;
  child.where().unsupported("<", name(), "> with this <", child.name(),
                            ">, which is beyond XCSP3-core");
}

void Node::mustBeAmong(string_view names) const {
  if (isAmong(name(), names)) return;
  if (name() == "presentation" || name() == "domains")
    where().unsupported("the XCSP 2.1 format; convert the file to XCSP3");
  if (isAmong(name(), kOtherElements))
    where().unsupported("<", name(), ">, which is beyond XCSP3-core");
  if (!isAmong(name(), kCoreElements)) fail("is not expected here");
  where().unsupported("<", name(), "> in this place or this build; ./mini has all of XCSP3-core");
}

// A name that is there but for its letter case is an error.
bool Node::isAmong(string_view word, string_view names) const {
  while (!names.empty()) {
    const string_view known = names.substr(0, names.find(' '));
    if (known == word) return true;
    if (equalButForCase(known, word))
      where().fail(quote(word), " has the wrong letter case: write ", quote(known));
    names.remove_prefix(std::min(known.size() + 1, names.size()));
  }
  return false;
}

string_view Node::attribute(const char* key, const char* otherwise) const {
  if (has(key)) return trimmed(element_->Attribute(key));
  if (otherwise == nullptr) fail("lacks the attribute ", quote(key));
  return otherwise;
}

Value Node::number(const char* key, Value otherwise) const {
  if (!has(key)) return otherwise;
  Parser in = parse(key);
  const Value v = in.integer();
  in.finish();
  return v;
}

bool Node::flag(const char* key, bool otherwise) const {
  if (!has(key)) return otherwise;
  if (attribute(key) != "true" && attribute(key) != "false") fail("needs ", key, " true or false");
  return attribute(key) == "true";
}

vector<Node> Node::children(const char* only) const {
  vector<Node> nodes;
  if (isLeaf()) return nodes;
  for (const auto* child = element_->FirstChild(); child != nullptr; child = child->NextSibling()) {
    const Node node(*vocabulary_, child->ToElement());
    if (!node) Scanner(trimmed(child->Value()), {vocabulary_->file, child->GetLineNum()}).finish();
    else if (only == nullptr || node.name() == only) nodes.push_back(node);
  }
  return nodes;
}

Node Node::optional(const char* tag, string_view attributes, string_view children) const {
  const Node child(*vocabulary_, element_->FirstChildElement(tag));
  if (!child) return child;
  const Node twin(*vocabulary_, child.element_->NextSiblingElement(tag));
  if (twin) refuseOtherForm(twin, "2");
  if (twin) twin.fail("occurs twice in <", name(), ">");
  return child.expect(attributes, children);
}

Node Node::required(const char* tag, string_view attributes, string_view children) const {
  if (!hasChild(tag)) fail("lacks its <", tag, ">");
  return optional(tag, attributes, children);
}

// tinyxml2 gives the line of a text's first word.
Parser Node::text() const {
  const tinyxml2::XMLNode* text = element_->FirstChild();
  if (text == nullptr) return {*vocabulary_, "", line()};
  if (text->ToText() == nullptr || text->NextSibling() != nullptr) fail("must hold text alone");
  return {*vocabulary_, trimmed(text->Value()), text->GetLineNum()};
}

List Node::items(size_t length) const {
  List all = items();
  if (all.size() != length) fail("has ", all.size(), " item(s) instead of ", length);
  return all;
}

List Node::mainList() const { return isLeaf() ? items() : required("list").items(); }

}  // namespace mini
