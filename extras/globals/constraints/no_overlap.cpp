// noOverlap: any two tasks, or boxes, are apart on some axis. Unless zeroIgnored is false, one with
// a length of 0 is exempt.
#include "extras/globals/constraints/globals.h"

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

  // On one axis, it is a machine unless some length is not positive and still counts.
  void lower(Lowering& out) const {
    if (origins.size() < 2) return;
    vector<flat::Box> boxes(origins.size());
    vector<TaskTerms> tasks;
    for (size_t i = 0; i < origins.size(); ++i) {
      for (size_t axis = 0; axis < origins[i].size(); ++axis) {
        tasks.push_back({out.named(origins[i][axis]), out.named(lengths[i][axis]), 1});
        boxes[i].push_back({out.numberOf(tasks.back().start), out.numberOf(tasks.back().length)});
      }
    }
    const auto isPlain = [&](const TaskTerms& task) {
      return out.domainOf(task.length).min() >= (zeroIgnored ? 0 : 1);
    };
    if (origins[0].size() == 1 && all_of(tasks, isPlain)) return requireCumulative(out, tasks, 1);
    out.add({flat::NoOverlap{boxes, zeroIgnored}});
  }
};

// A matrix, or a plain list for one axis.
vector<List> readBoxes(const Node& node, bool hasAxes) {
  if (hasAxes) return rowsOf(node);
  return mapped(node.items(), [](const Expr& item) { return List{item}; });
}

}  // namespace

CustomConstraint readNoOverlap(const Node& node) {
  node.expect("zeroIgnored", "origins lengths");
  const Node origins = node.required("origins");
  const Node lengths = node.required("lengths");
  const bool hasAxes = origins.text().sees("(") || lengths.text().sees("(");
  NoOverlap c = {readBoxes(origins, hasAxes), readBoxes(lengths, hasAxes),
                 flagOf(node, "zeroIgnored", true)};
  if (!ranges::equal(c.origins, c.lengths, {}, &List::size, &List::size))
    node.fail("needs as many lengths as origins");
  if (!c.lengths.empty())
    refuseOverflow(node, mapped(c.lengths, [](const List& box) { return join(Op::Max, box); }));
  const auto flat = [](const vector<List>& boxes) {
    const auto items = std::views::join(boxes);
    return List(items.begin(), items.end());
  };
  return make({flat(c.origins), flat(c.lengths)}, c);
}

}  // namespace mini::globals
