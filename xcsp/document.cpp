#include "xcsp/document.h"

namespace mini {
namespace {

constexpr size_t kNone = string_view::npos;
constexpr unsigned kLastCharacter = 0x10FFFF;

// tinyxml2 stops in silence at a stray closing tag, so this mark shows that it read everything.
constexpr string_view kEndMark = "<end-of-text/>";

size_t findMarkup(const string& text, size_t from) {
  for (size_t at = text.find('<', from); at != kNone; at = text.find('<', at + 1))
    if (text[at + 1] == '!' || text[at + 1] == '?') return at;
  return text.size();
}

// Drops comments and processing instructions, but for their line ends. An element's text is then
// one piece, where tinyxml2 would cut it and drop the blanks between the cuts.
void stripMarkup(string& text, string_view name) {
  size_t in = findMarkup(text, 0);
  char* out = text.data() + in;
  while (in < text.size()) {
    const string_view rest = string_view(text).substr(in);
    const auto where = [&] { return Location{name, countLineEnds({text.data(), out}) + 1}; };
    const bool isComment = rest.starts_with("<!--");
    if (!isComment && !rest.starts_with("<?")) where().unsupported("a doctype or CDATA");
    const string_view closer = isComment ? "-->" : "?>";
    const size_t length = rest.find(closer, closer.size());
    if (length == kNone) where().fail("malformed XML: ", quote(rest), " is not closed");
    const size_t end = in + length + closer.size();
    out = std::fill_n(out, countLineEnds(rest.substr(0, length)), '\n');
    in = findMarkup(text, end);
    out = std::copy(text.data() + end, text.data() + in, out);
  }
  text.resize(out - text.data());
}

// tinyxml2 would end a text at &#0; and keep any other control character.
void checkReferences(const string& text, string_view name) {
  for (size_t at = text.find("&#"); at != kNone; at = text.find("&#", at + 1)) {
    const bool isHex = text[at + 2] == 'x';
    const char* digits = &text[at + (isHex ? 3 : 2)];
    const auto code = std::strtoull(digits, nullptr, isHex ? 16 : 10);
    if ((code >= ' ' && code <= kLastCharacter) || code == '\t' || code == '\n' || code == '\r')
      continue;
    const Location where = {name, countLineEnds({text.data(), at}) + 1};
    where.fail("malformed XML: ", quote(text.substr(at, text.find(';', at) - at + 1)),
               " is no character");
  }
}

string_view lineOf(string_view text, int line) {
  for (int i = 1; i < line; ++i) text.remove_prefix(text.find('\n') + 1);
  return trimmed(text.substr(0, text.find('\n')));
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

Node Document::root(const Vocabulary& vocabulary) const {
  return {vocabulary, document_->RootElement()};
}

void Document::explainFault(string_view text, string_view name) const {
  constexpr string_view kCloser = "</instance>";
  const auto at = [&](size_t place) {
    return Location{name, countLineEnds(text.substr(0, place)) + 1};
  };
  const int line = std::max(document_->ErrorLineNum(), 1);
  const Location where = {name, line};
  if (document_->ErrorID() == tinyxml2::XML_ELEMENT_DEPTH_EXCEEDED)
    where.fail("tags nest past the limit of ", TINYXML2_MAX_ELEMENT_DEPTH);
  const size_t end = text.find(kCloser);
  if (end == kNone && text.find("<instance") != kNone && document_->Error())
    at(text.size() - 1).fail("malformed XML: the file ends before </instance>; is it truncated?");
  const size_t extra = end == kNone ? kNone : text.find_first_not_of(kBlanks, end + kCloser.size());
  if (extra != kNone)
    at(extra).fail("malformed XML: ", quote(text.substr(extra)), " follows </instance>");
  if (!document_->Error()) where.fail("malformed XML: it needs exactly one root element");
  where.fail("malformed XML in ", quote(lineOf(text, line)),
             "; check its tags, and their letter case");
}

}  // namespace mini
