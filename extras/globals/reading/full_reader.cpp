#include "extras/globals/reading/full_reader.h"

#include "extras/globals/constraints/globals.h"
#include "extras/globals/reading/markup.h"
#include "extras/globals/reading/symbols.h"
#include "xcsp/reader.h"

namespace mini {
namespace {

// A list of a slide: at each step its window moves on by `offset`.
struct Window {
  List items;
  Value offset;
  Value width;
};

Window windowOf(const Node& list, Value usualWidth) {
  list.expect("offset collect");
  Window window = {list.items(), list.number("offset", 1), list.number("collect", usualWidth)};
  if (window.offset < 1 || window.width < 1 || window.items.empty())
    list.fail("needs items, a positive offset and a window");
  list.text().checkLength(std::max(window.offset, window.width));
  return window;
}

// Takes an argument whose meaning depends on where the template puts it: a range, a set, a symbol,
// or a word that names nothing. Returns an empty text at anything else.
string_view takeWord(Parser& in, const Instance& instance) {
  const string_view rest = in.text().substr(in.position());
  string_view word = symbolAt(rest);
  const string_view after = rest.substr(
      std::min(rest.find_first_not_of(kBlanks, word.size()), rest.size()));
  if (in.sees("{") || in.sees("set("))
    word = rest.substr(0, past(rest, in.sees("{") ? "}" : ")", 0));
  else if (in.seesNumber()
               ? word.find("..") == kNowhere && !in.sees("+")
               : after.starts_with('(') || after.starts_with('[') || instance.find(word) != nullptr)
    return "";
  return !word.empty() && in.accept(word) ? word : "";
}

class FullReader : public Reader {
 public:
  FullReader(FullInstance& instance, Track track)
      : Reader(instance), instance_(instance), track_(track) {}

  void readAll(const Document& document) {
    const Node root = document.root(vocabulary());
    instance_.setSymbols(numberSymbols(root));
    if (track_ == Track::Mini && !instance_.symbols().empty())
      root.children("variables")[0].where().unsupported(
          "the mini track does not allow symbolic variables");
    read(document);
    instance_.notePlaces();
  }

 private:
  using Words = std::map<size_t, string_view>;  // by number of an argument

  void readEntry(const Node& node) override {
    instance_.notePlaces();
    const string_view id = node.attribute("id", "");
    label_ = {id.empty() ? nullptr : std::make_shared<string>(id), -1};
    if (node.isAmong("slide")) readSlide(node);
    else Reader::readEntry(node);
  }

  // Words are written into the template's own text, for this row.
  void readRow(const Node& pattern, const Parameters& parameters, const Node& args) override {
    ++label_.row;
    List arguments;
    Words words;
    for (Parser in = args.text(); in.more();) {
      const string_view word = takeWord(in, instance_);
      if (word.empty()) in.item(arguments);
      else words[arguments.size()] = word;
      if (!word.empty()) arguments.emplace_back();
    }
    vector<pair<Node, string>> texts;
    for (const Node& part : words.empty() ? vector<Node>() : appended(pattern.children(), pattern))
      if (part.isLeaf() && part.text().text().find('%') != kNowhere)
        texts.emplace_back(part, part.text().text());
    for (const auto& [part, text] : texts)
      part.element().SetText(withWords(text, words, {parameters.count, arguments.size()}).c_str());
    addRow(pattern, parameters, std::move(arguments), args);
    for (const auto& [part, text] : texts) part.element().SetText(text.c_str());
  }

  // `rest` has the first number that %... stands for, and one more than the last.
  static string withWords(string_view text, const Words& words, pair<size_t, size_t> rest) {
    string result;
    for (size_t at = text.find('%'); at != kNowhere; at = text.find('%')) {
      result += text.substr(0, at);
      const char* separator = result.ends_with('(') || result.ends_with(',') ? "," : " ";
      const size_t number = std::strtoul(&text[at] + 1, nullptr, 10);
      const bool isRest = text.substr(at).starts_with("%...");
      const auto [first, end] = isRest ? rest : pair(number, number + 1);
      for (size_t i = first; i < end; ++i)
        result += cat(i > first ? separator : "",
                      words.contains(i) ? string(words.at(i)) : cat("%", i));
      text.remove_prefix(
          std::min(text.find_first_not_of(isRest ? "." : "0123456789", at + 1), text.size()));
    }
    return result.append(text);
  }

  void readSlide(const Node& node) {
    const vector<Node> children = node.expect("circular", "*").children();
    const vector<Node> lists = node.children("list");
    if (lists.empty() || children.size() != lists.size() + 1 || children.back().name() == "list")
      node.fail("must hold one or more <list> and then one constraint");
    inspect(node, node.line());
    const bool circular = flagOf(node, "circular", false);
    Parameters parameters;
    findParameters(children.back(), parameters);
    const Value usualWidth = lists.size() > 1 ? 1 : static_cast<Value>(parameters.count);
    const auto windows = mapped(lists,
                                [&](const Node& list) { return windowOf(list, usualWidth); });
    const Value lastStart = ssize(windows[0].items) - (circular ? 1 : windows[0].width);
    for (Value step = 0; step * windows[0].offset <= lastStart; ++step) {
      List arguments;
      for (const auto& [items, offset, width] : windows) {
        const Value first = step * offset;
        if (!circular && first + width > ssize(items)) node.fail("has a list that is too short");
        for (Value i = first; i < first + width; ++i) arguments.push_back(items[i % ssize(items)]);
      }
      addRow(children.back(), parameters, std::move(arguments), node);
    }
  }

  void add(const Node& node, int line) override {
    if (optional<CustomConstraint> global = globals::readGlobal(node)) {
      global->text = globals::summaryOf(node, instance_);
      instance_.add(std::move(*global), line, label_);
    } else {
      optional<Constraint> wider = globals::readWiderForm(node, line);
      instance_.add(wider ? std::move(*wider) : readConstraint(node, line), label_);
    }
    inspect(node, line);
  }

  // The excepted values join the list, so they always count, and can be taken off.
  void addObjective(const Node& node) override {
    const bool mayExcept = node.attribute("type", "") == "nValues";
    Objective objective = readObjective(
        node.expect("type", mayExcept ? "list coeffs except" : "list coeffs"));
    if (const Node except = node.optional("except")) {
      const vector<Value> values = distinct(globals::constantsOf(except, except.items()));
      objective.expr.args.insert(objective.expr.args.end(), values.begin(), values.end());
      objective.expr = objective.expr - ssize(values);
    }
    instance_.setObjective(std::move(objective));
    inspect(node, node.line());
  }

  void inspect(const Node& node, int line) const {
    if (track_ == Track::Mini) globals::refuseBeyondMiniTrack(node, instance_, line);
  }

  FullInstance& instance_;
  Track track_;
  FullInstance::Label label_ = {nullptr, -1};  // of the constraint at hand
};

}  // namespace

FullInstance readFullInstance(string text, const string& name, Track track) {
  FullInstance instance(name, ssize(text));
  const Document document(withoutDoctypeAndCdata(std::move(text), name), name);
  FullReader(instance, track).readAll(document);
  return instance;
}

}  // namespace mini
