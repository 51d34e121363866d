// noOverlap: any two tasks, or boxes, are apart on some axis. Unless zeroIgnored is false, one with
// a length of 0 is exempt.
#include "extras/globals/globals.h"

namespace mini::globals {
namespace {

struct NoOverlap {
  vector<List> origins;  // by box and axis
  vector<List> lengths;
  bool zeroIgnored;

  bool holds(const Solution& s) const {
    const auto starts = mapped(origins, std::bind_front(valuesIn, std::cref(s)));
    const auto sizes = mapped(lengths, std::bind_front(valuesIn, std::cref(s)));
    const auto isExempt = [&](size_t i) { return zeroIgnored && ranges::count(sizes[i], 0) > 0; };
    const auto isBefore = [&](size_t i, size_t j) {
      for (size_t axis = 0; axis < starts[i].size(); ++axis)
        if (starts[i][axis] + sizes[i][axis] <= starts[j][axis]) return true;
      return false;
    };
    for (size_t i = 0; i < starts.size(); ++i)
      for (size_t j = 0; j < i; ++j)
        if (!isExempt(i) && !isExempt(j) && !isBefore(i, j) && !isBefore(j, i)) return false;
    return true;
  }

  // A clause for each pair, over literals for its orders: boxes^2 * axes, whatever the horizon. It
  // lacks edge finding, but the search can branch on those orders and learn about them.
  void lower(Lowering& out) const {
    if (origins.empty()) return;
    out.reserve(Int128{ssize(origins)} * ssize(origins) * ssize(origins[0]));
    const auto starts = mapped(origins, std::bind_front(named, std::ref(out)));
    const auto sizes = mapped(lengths, std::bind_front(named, std::ref(out)));
    for (size_t i = 0; i < starts.size(); ++i) {
      for (size_t j = 0; j < i; ++j) {
        List ways;
        for (size_t axis = 0; axis < starts[i].size(); ++axis) {
          ways.push_back(starts[i][axis] + sizes[i][axis] <= starts[j][axis]);
          ways.push_back(starts[j][axis] + sizes[j][axis] <= starts[i][axis]);
          if (zeroIgnored) ways.insert(ways.end(), {sizes[i][axis] == 0, sizes[j][axis] == 0});
        }
        requireAny(out, ways);
      }
    }
  }
};

// Tuples, or a plain list for one axis.
vector<List> readBoxes(const Node& node) {
  if (node.text().sees("(")) return node.text().rows();
  return mapped(node.items(), [](const Expr& item) { return List{item}; });
}

}  // namespace

CustomConstraint readNoOverlap(const Node& node) {
  node.expect("zeroIgnored", "origins lengths");
  NoOverlap c = {readBoxes(node.required("origins")), readBoxes(node.required("lengths")),
                 node.flag("zeroIgnored", true)};
  if (!ranges::equal(c.origins, c.lengths, {}, &List::size, &List::size))
    node.fail("needs as many lengths as origins");
  vector<List> all = c.origins;
  ranges::copy(c.lengths, std::back_inserter(all));
  return make(node, all, c);
}

}  // namespace mini::globals
