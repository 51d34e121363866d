// binPacking: each item goes to a bin, and the total size in a bin, its load, passes a condition:
// one for all the bins in use, or one for each listed bin.

#include "extras/globals/constraints/globals.h"

namespace mini::globals {
namespace {

constexpr Value kBinsPerItem = 8;  // a literal on a bin is far cheaper than on two items

struct BinPacking {
  List bins;  // by item
  vector<Value> sizes;
  optional<Condition> common;
  vector<Condition> own;
  Value firstBin = 0;

  bool holds(const Solution& s) const {
    std::map<Value, Value> loads;
    for (size_t i = 0; i < bins.size(); ++i) loads[s[bins[i]]] += sizes[i];
    if (common)
      return all_of(loads, [&](const auto& bin) { return passes(bin.second, *common, s); });
    for (Value b = 0; b < ssize(own); ++b)
      if (!passes(loads[firstBin + b], own[b], s)) return false;
    return true;
  }

  // A sum of literals for each bin, and the total of the loads, which sees the room that is wasted
  // (Shaw, CP 2004). Over a wide range of bins, a sum for the bin of each item instead. The size is
  // items * bins, or at most a multiple of items^2.
  void lower(Lowering& out) const {
    const List xs = named(out, bins);
    const IntSet possible = valuesOf(out, xs);
    if (!common) {
      limitBins(out, xs, IntSet(firstBin, firstBin + ssize(own) - 1).values(), own);
    } else if (xs.empty()) {
      return;
    } else if (possible.size() <= kBinsPerItem * ssize(xs) && ranges::min(sizes) >= 0) {
      // Without negative sizes, an empty bin passes whenever one in use does.
      limitBins(out, xs, possible.values(), vector(possible.size(), *common));
    } else {
      out.reserve(Int128{ssize(xs)} * ssize(xs));
      for (const Expr& bin : xs) out.require(common->on(loadOf(out, xs, bin)));
    }
  }

  Expr loadOf(Lowering& out, const List& xs, const Expr& bin) const {
    List terms;
    for (size_t i = 0; i < xs.size(); ++i) terms.push_back(sizes[i] * literalOf(out, xs[i] == bin));
    return join(Op::Add, terms);
  }

  void limitBins(Lowering& out, const List& xs, const vector<Value>& limited,
                 const vector<Condition>& conditions) const {
    out.reserve(Int128{ssize(xs)} * ssize(limited));
    List loads;
    for (size_t b = 0; b < limited.size(); ++b) {
      loads.push_back(out.named(loadOf(out, xs, limited[b])));
      out.require(conditions[b].on(loads.back()));
    }
    const IntSet unlimited = valuesOf(out, xs) & ~IntSet(limited);
    if (unlimited.size() == 0)
      out.require(join(Op::Add, loads) == std::accumulate(sizes.begin(), sizes.end(), Value{0}));
  }
};

}  // namespace

CustomConstraint readBinPacking(const Node& node) {
  node.expect("", "list sizes condition limits loads conditions");
  if (node.children().size() != 3)
    node.fail("needs a <list>, <sizes>, and one child about the loads");
  BinPacking c = {.bins = node.mainList()};
  c.sizes = constantsOf(node.required("sizes"), node.required("sizes").items(c.bins.size()));
  for (const Value size : c.sizes) node.where().limit("a size", size, kMaxValue);
  if (node.hasChild("condition")) c.common = upperLimitOf(node);
  for (const Expr& limit : optionalItems(node, "limits")) c.own.emplace_back(Op::Le, limit);
  for (const Expr& load : optionalItems(node, "loads")) c.own.emplace_back(Op::Eq, load);
  if (const Node conditions = node.optional("conditions", "startIndex")) {
    c.firstBin = conditions.number("startIndex", 0);
    for (Parser in = conditions.text(); in.more();) c.own.emplace_back(in);
  }
  List limits = c.common ? c.common->operands() : List();
  for (const Condition& condition : c.own)
    ranges::copy(condition.operands(), std::back_inserter(limits));
  return make({c.bins, List(c.sizes.begin(), c.sizes.end()), limits}, c);
}

}  // namespace mini::globals
