// regular: the items spell a word that an automaton accepts. mdd is the same, for a diagram whose
// root is the start and whose terminal is final.

#include "extras/globals/constraints/globals.h"

namespace mini::globals {
namespace {

struct Transition {
  int from;
  Value label;
  int to;

  auto operator<=>(const Transition&) const = default;
};

struct Regular {
  List items;
  vector<Transition> transitions;  // sorted, and each once
  int start;
  std::set<int> finals;

  span<const Transition> leaving(int state) const {
    const auto found = ranges::equal_range(transitions, state, {}, &Transition::from);
    return {found.begin(), found.end()};
  }

  bool holds(const Solution& s) const {
    std::set<int> states = {start};
    for (const Value v : valuesIn(s, items)) {
      std::set<int> next;
      for (const Transition& t : transitions)
        if (t.label == v && states.contains(t.from)) next.insert(t.to);
      states = next;
    }
    return any_of(states, [&](int state) { return finals.contains(state); });
  }

  void lower(Lowering& out) const {
    const auto forks = [](const Transition& a, const Transition& b) {
      return a.from == b.from && a.label == b.label;
    };
    if (ranges::adjacent_find(transitions, forks) == transitions.end()) lowerDeterministic(out);
    else lowerForking(out);
  }

  // A variable for the state after each item, and a ternary table for each step. The chain loses no
  // pruning. Steps from the same states share their table.
  void lowerDeterministic(Lowering& out) const {
    std::map<vector<Value>, pair<shared_ptr<Table>, vector<Value>>> steps;  // by the states before
    vector<Value> states = {start};
    Expr state = start;
    Value size = 0;
    for (const Expr& item : items) {
      auto& [table, reached] = steps[states];
      if (!table) std::tie(table, reached) = stepFrom(states);
      size += table->size();
      out.reserve(size / kTuplesPerTerm);
      const Expr next = out.auxiliary(IntSet(reached));
      out.requireTable({state, item, next}, table);
      state = next;
      states = reached;
    }
    out.require(prefixed(Op::In, state, List(finals.begin(), finals.end())));
  }

  pair<shared_ptr<Table>, vector<Value>> stepFrom(const vector<Value>& states) const {
    const auto table = std::make_shared<Table>(3, true);
    vector<Value> reached;
    for (const Value state : states) {
      for (const auto [from, label, to] : leaving(narrow(state))) {
        table->add(std::array<Value, 3>{from, label, to});
        reached.push_back(to);
      }
    }
    return {table, distinct(reached)};
  }

  // A word may have several paths, so a state variable would count it more than once. A literal for
  // each state says instead that the word so far can reach it. The size is items * transitions.
  void lowerForking(Lowering& out) const {
    out.reserve(Int128{ssize(items)} * ssize(transitions));
    std::map<int, Expr> reached = {{start, 1}};
    for (const Expr& x : named(out, items)) {
      std::map<int, List> ways;
      for (const auto& [state, isReached] : reached)
        for (const Transition& t : leaving(state)) ways[t.to].push_back(isReached && x == t.label);
      reached.clear();
      for (const auto& [state, options] : ways)
        reached[state] = literalOf(out, join(Op::Or, options));
    }
    List accepted;
    for (const auto& [state, isReached] : reached)
      if (finals.contains(state)) accepted.push_back(isReached);
    requireAny(out, accepted);
  }

  static constexpr Value kTuplesPerTerm = 25;  // a tuple is that much cheaper than a term
};

// A value, a range, or a set of those in braces.
IntSet readLabels(Parser& in) {
  if (!in.accept("{")) return IntSet(vector{in.range()});
  vector<Range> labels;
  do {
    labels.push_back(in.range());
  } while (in.accept(","));
  in.expect("}");
  return IntSet(labels);
}

// Numbers the states as they come.
class States {
 public:
  int numberOf(string_view name) {
    return numbers_.try_emplace(string(name), numbers_.size()).first->second;
  }

  vector<Transition> read(const Node& node) {
    vector<Transition> transitions;
    for (Parser in = node.text(); in.more();) {
      in.expect("(");
      const int from = numberOf(takeSymbol(in));
      in.expect(",");
      const IntSet labels = readLabels(in);
      in.expect(",");
      const int to = numberOf(takeSymbol(in));
      in.expect(")");
      node.where().limit("the magnitude of a label", labels.magnitude(), kMaxValue);
      in.checkLength(Int128{ssize(transitions)} + labels.size());
      for (const Value label : labels.values()) transitions.push_back({from, label, to});
    }
    return distinct(transitions);
  }

 private:
  std::map<string, int> numbers_;
};

}  // namespace

CustomConstraint readRegular(const Node& node) {
  node.expect("", "list transitions start final");
  States states;
  Regular c = {.items = node.mainList(), .transitions = states.read(node.required("transitions"))};
  const vector<string> starts = wordsOf(node.required("start"));
  if (starts.size() != 1) node.required("start").fail("must name one state");
  c.start = states.numberOf(starts[0]);
  for (const string& name : wordsOf(node.required("final"))) c.finals.insert(states.numberOf(name));
  return make({c.items}, c);
}

CustomConstraint readMdd(const Node& node) {
  node.expect("", "list transitions");
  Regular c = {.items = node.mainList(),
               .transitions = States().read(node.required("transitions"))};
  std::set<int> roots;
  for (const Transition& t : c.transitions) {
    roots.insert(t.from);
    if (c.leaving(t.to).empty()) c.finals.insert(t.to);
  }
  for (const Transition& t : c.transitions) roots.erase(t.to);
  if (roots.size() != 1 || c.finals.size() != 1)
    node.fail("needs exactly one root and one terminal");
  c.start = *roots.begin();
  return make({c.items}, c);
}

}  // namespace mini::globals
