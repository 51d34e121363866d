// allDifferent over several lists: no two are equal, unless they are among the excepted ones. The
// items of one long list with <except> count as lists of their own.
#include "extras/globals/constraints/globals.h"

namespace mini::globals {
namespace {

constexpr size_t kLongestMapped = 100;  // a shorter list becomes a plain allDifferent

struct DistinctLists {
  vector<List> lists;
  shared_ptr<const std::set<vector<Value>>> excepted;

  bool holds(const Solution& s) const {
    std::set<vector<Value>> seen;
    return all_of(lists, [&](const List& list) {
      const vector<Value> values = valuesIn(s, list);
      return excepted->contains(values) || seen.insert(values).second;
    });
  }

  void lower(Lowering& out) const {
    const auto numbers = mapped(lists, [&](const List& list) { return numbersOf(out, list); });
    out.add({flat::DistinctLists{numbers, excepted}});
  }
};

vector<List> singly(const List& items) {
  return mapped(items, [](const Expr& item) { return List{item}; });
}

}  // namespace

bool isOverLists(const Node& node) {
  if (node.children("list").size() != 1) return node.hasChild("list");
  return node.hasChild("except") && node.mainList().size() > kLongestMapped;
}

CustomConstraint readDistinctLists(const Node& node) {
  const vector<Node> children = node.expect("", "list except").children("list");
  const size_t length = children[0].items().size();
  vector<List> lists = mapped(children,
                              [&](const Node& list) { return list.expect("").items(length); });
  if (children.size() == 1) lists = singly(lists[0]);
  const auto excepted = std::make_shared<std::set<vector<Value>>>();
  if (const Node except = node.optional("except")) {
    for (const List& row : children.size() == 1 ? singly(except.items()) : rowsOf(except)) {
      if (row.size() != lists[0].size()) except.fail("has tuples of the wrong length");
      excepted->insert(constantsOf(except, row));
    }
  }
  return make(lists, DistinctLists{lists, excepted});
}

}  // namespace mini::globals
