#include "extras/globals/reading/symbols.h"

#include "extras/globals/reading/notation.h"

namespace mini {
namespace {

bool isNumeric(string_view word) {
  return word.find_first_not_of("0123456789+-.") == string_view::npos;
}

class SymbolNumbering {
 public:
  void declare(const Node& node) {
    const string id(node.attribute("id", ""));
    variables_.insert(id);
    const string lender(node.attribute("as", ""));
    if (node.attribute("type", "") != "symbolic" && !symbols_.declarations.contains(lender)) return;
    symbols_.declarations.insert(id);
    node.element().SetAttribute("type", "integer");
    rewrite(node);
  }

  void rewrite(const Node& node) {
    for (const Node& child : node.children()) rewrite(child);
    if (!node.isLeaf() || node.name() == "operator" || !node.text().more()) return;
    string text;
    for (string_view rest = node.text().text(); !rest.empty();) {
      const string_view word = rest.substr(0, std::max<size_t>(symbolAt(rest).size(), 1));
      rest.remove_prefix(word.size());
      const bool isOperator = rest.starts_with('(') ||
                              (node.name().starts_with("condition") && text.ends_with('('));
      const bool stays = symbolAt(word).empty() || rest.starts_with('[') || isOperator;
      text += stays ? string(word) : numbered(string(word), node);
    }
    node.element().SetText(text.c_str());
  }

  const FullInstance::Symbols& symbols() const { return symbols_; }

 private:
  // A tuple may have a symbol that no domain has.
  string numbered(const string& word, const Node& node) {
    if (node.isAmong("var array domain")) {
      if (isNumeric(word)) node.where().unsupported("the number ", quote(word), " as a symbol");
      if (numbers_.try_emplace(word, numbers_.size()).second) symbols_.names.push_back(word);
    } else if (node.isAmong("supports conflicts")) {
      if (!numbers_.contains(word) && !isNumeric(word)) return cat(kMaxMagnitude);
    } else if (variables_.contains(word)) {
      return word;
    }
    return numbers_.contains(word) ? cat("+", numbers_[word]) : word;
  }

  FullInstance::Symbols symbols_;
  std::map<string, size_t> numbers_;
  std::set<string> variables_;
};

}  // namespace

FullInstance::Symbols numberSymbols(const Node& root) {
  const auto isSymbolic = [](const Node& node) { return node.attribute("type", "") == "symbolic"; };
  SymbolNumbering numbering;
  for (const Node& variables : root.children("variables")) {
    if (none_of(variables.children(), isSymbolic)) return {};
    for (const Node& node : variables.children()) numbering.declare(node);
  }
  for (const Node& part : root.children())
    if (part.name() != "variables") numbering.rewrite(part);
  return numbering.symbols();
}

}  // namespace mini
