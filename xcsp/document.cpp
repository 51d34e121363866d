#include "xcsp/document.h"

#include <tinyxml2.h>

namespace mini {
namespace {

constexpr size_t kNone = string_view::npos;
constexpr unsigned kLastCharacter = 0x10FFFF;
constexpr string_view kDataOpener = "<![CDATA[";
constexpr string_view kDataCloser = "]]>";
constexpr string_view kDoctype = "<!DOCTYPE";

// tinyxml2 stops in silence at a stray closing tag, so this mark shows that it read everything.
constexpr string_view kEndMark = "<end-of-text/>";

size_t past(string_view text, string_view closer, size_t from) {
  const size_t at = text.find(closer, from);
  return at == kNone ? kNone : at + closer.size();
}

// A doctype's declarations nest, and its comments and quoted strings may hold any character.
size_t doctypeLength(string_view text) {
  int depth = 0;
  for (size_t at = 0; at < text.size();) {
    const string_view rest = text.substr(at);
    if (rest.starts_with("<!--")) {
      at = past(text, "-->", at + 4);
    } else if (rest.starts_with("<?")) {
      at = past(text, "?>", at + 2);
    } else if (rest[0] == '"' || rest[0] == '\'') {
      at = past(text, rest.substr(0, 1), at + 1);
    } else {
      ++at;
      if (rest[0] == '<') ++depth;
      if (rest[0] == '>') --depth;
      if (depth == 0) return at;
    }
  }
  return kNone;
}

// Of the comment, CDATA section, processing instruction or doctype that the text starts with.
size_t markupLength(string_view text) {
  if (text.starts_with("<!--")) return past(text, "-->", 4);
  if (text.starts_with("<?")) return past(text, "?>", 2);
  if (text.starts_with(kDataOpener)) return past(text, kDataCloser, kDataOpener.size());
  if (equalButForCase(text.substr(0, kDoctype.size()), kDoctype)) return doctypeLength(text);
  return kNone;
}

size_t findMarkup(const string& text, size_t from) {
  for (size_t at = text.find('<', from); at != kNone; at = text.find('<', at + 1))
    if (text[at + 1] == '!' || text[at + 1] == '?') return at;
  return text.size();
}

// What stays of a piece of markup: the text within CDATA, and else the line ends.
string remainsOf(string_view markup) {
  if (!markup.starts_with(kDataOpener)) return string(countLineEnds(markup), '\n');
  markup.remove_prefix(kDataOpener.size());
  markup.remove_suffix(kDataCloser.size());
  string data(markup);
  ranges::replace(data, '<', '?');
  ranges::replace(data, '&', '?');
  return data;
}

// Leaves only elements and text. An element's text is then one piece, where tinyxml2 would cut it
// and drop the blanks between the cuts.
void stripMarkup(string& text, string_view name) {
  size_t in = findMarkup(text, 0);
  char* out = text.data() + in;
  while (in < text.size()) {
    const string_view rest = string_view(text).substr(in);
    const size_t length = markupLength(rest);
    if (length == kNone) {
      const Location where = {name, countLineEnds({text.data(), out}) + 1};
      where.fail("malformed XML: ", quote(rest.substr(0, kDoctype.size())), " is not closed");
    }
    const string remains = remainsOf(rest.substr(0, length));
    const size_t next = findMarkup(text, in + length);
    out = std::copy(remains.begin(), remains.end(), out);
    out = std::copy(text.data() + in + length, text.data() + next, out);
    in = next;
  }
  text.resize(out - text.data());
}

// tinyxml2 would end a text at &#0; and keep any other control character.
void checkReferences(const string& text, string_view name) {
  for (size_t at = text.find("&#"); at != kNone; at = text.find("&#", at + 1)) {
    const bool isHex = text[at + 2] == 'x';
    const string_view prefix = isHex ? "&#x" : "&#";
    const int base = isHex ? 16 : 10;
    const auto code = std::strtoull(&text[at + prefix.size()], nullptr, base);
    if ((code >= ' ' && code <= kLastCharacter) || code == '\t' || code == '\n' || code == '\r')
      continue;
    const Location where = {name, countLineEnds({text.data(), at}) + 1};
    where.fail("malformed XML: ", quote(text.substr(at, text.find(';', at) - at + 1)),
               " is no character");
  }
}

string_view lineOf(string_view text, int line) {
  for (int i = 1; i < line; ++i) text.remove_prefix(text.find('\n') + 1);
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
  return text.substr(0, text.find_first_of("\r\n"));
}

// Fails if anything but blanks follows the end of the root.
void checkEnd(string_view text, string_view root, string_view name) {
  const size_t end = past(text, ">", text.find(cat("</", root)));
  const size_t extra = text.find_first_not_of(kBlanks, end);
  if (extra == kNone) return;
  const Location where = {name, countLineEnds(text.substr(0, extra)) + 1};
  where.fail("malformed XML: it needs exactly one root element, but ",
             quote(lineOf(text.substr(extra), 1)), " follows </", root, ">");
}

}  // namespace

Document::Document(string text, string_view name)
    : document_(std::make_unique<tinyxml2::XMLDocument>()) {
  stripMarkup(text, name);
  checkReferences(text, name);
  Scanner start(text, {name});
  if (!start.more()) Location{name}.fail("the file is empty");
  if (!start.sees("<")) start.unexpected("an XML tag");
  const size_t length = text.size();
  text += kEndMark;
  document_->Parse(text.data(), text.size());
  const tinyxml2::XMLElement* root = document_->RootElement();
  const tinyxml2::XMLNode* next = root != nullptr ? root->NextSibling() : nullptr;
  const bool isWhole = next != nullptr && cat("<", next->Value(), "/>") == kEndMark;
  if (!isWhole || next->NextSibling() != nullptr) explainFault({text.data(), length}, name);
}

Document::~Document() = default;

Node Document::root(const Vocabulary& vocabulary) const {
  return {vocabulary, document_->RootElement()};
}

void Document::explainFault(string_view text, string_view name) const {
  const tinyxml2::XMLError error = document_->ErrorID();
  const int line = std::max(document_->ErrorLineNum(), 1);
  const Location where = {name, line};
  if (error == tinyxml2::XML_ELEMENT_DEPTH_EXCEEDED)
    where.fail("tags nest past the limit of ", TINYXML2_MAX_ELEMENT_DEPTH);
  if (text.find("<instance") != kNone && text.find("</instance") == kNone && document_->Error()) {
    const Location end = {name, countLineEnds(text.substr(0, text.size() - 1)) + 1};
    end.fail("malformed XML: the file ends before </instance>; is it truncated?");
  }
  checkEnd(text, "instance", name);
  if (!document_->Error()) where.fail("malformed XML: it needs exactly one root element");
  const string quoted = quote(lineOf(text, line));
  if (error != tinyxml2::XML_ERROR_MISMATCHED_ELEMENT) where.fail("malformed XML in ", quoted);
  where.fail("malformed XML: no closing tag matches, letter case included, the tag in ", quoted);
}

}  // namespace mini
