// allDifferent over several lists: no two are equal, unless they are among the excepted ones.
#include <set>

#include "extras/globals/globals.h"
#include "xcsp/forms.h"

namespace mini::globals {
namespace {

struct DistinctLists {
  vector<List> lists;
  vector<List> excepted;

  bool holds(const Solution& s) const {
    const auto exempt = mapped(excepted, std::bind_front(valuesIn, std::cref(s)));
    std::set<vector<Value>> seen;
    return all_of(lists, [&](const List& list) {
      const vector<Value> values = valuesIn(s, list);
      return ranges::count(exempt, values) > 0 || seen.insert(values).second;
    });
  }

  // A list that is excepted differs from all others in one more item.
  void lower(Lowering& out) const {
    out.reserve(Int128{ssize(lists)} * ssize(lists[0]) * ssize(excepted));
    flat::DistinctLists distinct;
    for (Value i = 0; i < ssize(lists); ++i) {
      const List xs = named(out, lists[i]);
      const auto matches = [&](const List& row) { return itemwise(Op::Eq, Op::And, xs, row); };
      const Expr exemption = excepted.empty() ? 0
                                              : (i + 1) * join(Op::Or, mapped(excepted, matches));
      distinct.lists.push_back(numbersOf(out, appended(xs, exemption)));
    }
    out.emit(globalOf(distinct));
  }
};

}  // namespace

CustomConstraint readDistinctLists(const Node& node) {
  const auto [lists, excepted] = readLists(node.expect("", "list except"));
  vector<List> all = lists;
  ranges::copy(excepted, std::back_inserter(all));
  return make(node, all, DistinctLists{lists, excepted});
}

}  // namespace mini::globals
