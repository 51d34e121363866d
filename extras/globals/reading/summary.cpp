// A global constraint as its author wrote it, for --why and the trace.
#include "extras/globals/constraints/globals.h"
#include "extras/globals/reading/describe.h"

namespace mini::globals {
namespace {

constexpr size_t kLongestChild = 100;
constexpr std::array kTellingAttributes = {"startIndex", "closed", "covered", "rank",
                                           "zeroIgnored"};

string attributesOf(const Node& node) {
  string text;
  for (const char* key : kTellingAttributes)
    if (node.has(key)) text += cat(" ", key, "=", node.attribute(key));
  return text;
}

void appendArguments(Parser& in, const FullInstance& instance, string& text) {
  List given;
  in.item(given);
  for (size_t i = 0; i < given.size() && text.size() < kLongestChild; ++i)
    text += cat(i > 0 ? " " : "", textOf(instance, given[i]));
}

// See numberSymbols().
string inOwnWords(string_view word, const FullInstance& instance) {
  const size_t number = word[0] == '+' ? std::strtoul(string(word).c_str(), nullptr, 10) : SIZE_MAX;
  return number < instance.symbols().size() ? instance.symbols()[number] : string(word);
}

string contentOf(const Node& leaf, const FullInstance& instance) {
  string text;
  Parser in = leaf.text();
  for (size_t end = 0; in.more() && text.size() < kLongestChild; end = in.position()) {
    if (in.position() > end) text += ' ';
    const string_view rest = in.text().substr(in.position());
    const string_view word = rest.substr(0, std::max<size_t>(symbolAt(rest).size(), 1));
    if (in.sees("%")) appendArguments(in, instance, text);
    else if (in.accept(word)) text += inOwnWords(word, instance);
  }
  return text.size() < kLongestChild ? text : text + " ...";
}

}  // namespace

string summaryOf(const Node& node, const FullInstance& instance) {
  string text = node.isLeaf() ? contentOf(node, instance) : "";
  for (const Node& child : node.children())
    text += cat(text.empty() ? "" : "; ", child.name(), attributesOf(child), ": ",
                contentOf(child, instance));
  return cat(node.name(), attributesOf(node), "(", text, ")");
}

}  // namespace mini::globals
