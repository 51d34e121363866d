#include "extras/teaching/observers/tree_page.h"

#include <nlohmann/json.hpp>

namespace mini {
namespace {

constexpr size_t kMaxNodes = 5000;
constexpr size_t kMaxBytes = 10'000'000;
constexpr string_view kPlaceholder = "$DATA";

constexpr string_view kPage =
#include "tree_page.inc"  // the build turns page/ into one string
    ;

// It is safe inside a <script> element.
string jsonString(string_view text) {
  string quoted = nlohmann::json(text).dump(-1, ' ', false,
                                            nlohmann::json::error_handler_t::replace);
  for (size_t at = quoted.find('<'); at != string::npos; at = quoted.find('<', at))
    quoted.replace(at, 1, "\\u003c");
  return quoted;
}

}  // namespace

bool TreePage::isFull() const { return nodes_ > kMaxNodes || events_.size() > kMaxBytes; }

void TreePage::add(const Step& step) {
  if (step.kind == "decide" || step.kind == "assume" || step.kind == "refute") ++nodes_;
  if (isFull()) return;
  events_ += cat("[", jsonString(step.kind), ",", step.level, ",", jsonString(step.detail), ",",
                 step.wipedOut, ",[");
  for (const Atom atom : step.atoms) {
    const auto [rel, value] = names_.claimOf(store_, atom);
    events_ += cat("[", atom.var, ",", static_cast<Value>(rel), ",", value, "],");
  }
  events_ += "],";
  if (const auto& weight = step.weight)
    events_ += cat("[", weight->propagator, ",", jsonString(weight->name), ",", weight->value, "]");
  if (step.kind == "jump") events_ += cat("null,", step.target);
  events_ += "],\n";
}

void TreePage::plot(double seconds, Value cost, Value bound) {
  bounds_ += cat("[", seconds, ",", cost, ",", bound, "],");
}

string TreePage::variable(Var x) const {
  const bool isOwn = x < instance_.variables();
  const Var alias = isOwn ? problem_.aliases[x] : x;
  string text = cat("{name:", jsonString(names_.nameOf(x)), ",alias:", alias, ",domain:[");
  const Domain& d = store_.domain(alias);
  IntSet first = problem_.hasVariable(x) ? problem_.domains[alias]
                                         : IntSet(d.value(0), d.value(d.capacity - 1));
  if (names_.signOf(x) < 0) first = IntSet(-first.max(), -first.min());
  for (const auto [lo, hi] : first.ranges()) text += cat("[", lo, ",", hi, "],");
  text += "]";
  if (!isOwn) text += ",meaning:" + jsonString(names_.meaningOf(x));
  if (isOwn && instance_.isSymbolic(instance_.declarationOf(x))) text += ",symbolic:true";
  return text + "},\n";
}

string TreePage::resources() const {
  string text;
  for (const FullPrimitive& p : problem_.primitives) {
    const auto* resource = p.as<flat::Cumulative>();
    if (resource == nullptr || text.size() > kMaxBytes) continue;
    const string name = p.origin == kNoOrigin ? "a machine that presolve has found"
                                              : describeConstraint(instance_, p.origin);
    text += cat("{name:", jsonString(name), ",limit:", resource->limit, ",tasks:[");
    for (const auto [start, length, height] : resource->tasks)
      text += cat("[", start, ",", length, ",", height, "],");
    text += "]},\n";
  }
  return text;
}

string TreePage::html(const Result& result) const {
  string variables;
  for (Var x = 0; x < store_.variables() && variables.size() < kMaxBytes; ++x)
    variables += variable(x);
  string symbols;
  for (const string& symbol : instance_.symbols()) symbols += jsonString(symbol) + ",";
  const string totals = cat("{decisions:", result.nodes, ",conflicts:", result.conflicts,
                            ",solutions:'", result.exactSolutions, "',restarts:", result.restarts,
                            "}");
  const string data = cat("{file:", jsonString(instance_.file()), ",totals:", totals,
                          ",limit:", kMaxNodes, ",truncated:", isFull(),
                          ",complete:", result.complete, ",symbols:[", symbols, "],variables:[",
                          variables, "],resources:[", resources(), "],bounds:[", bounds_,
                          "],events:[", events_, "]}");
  return string(kPage).replace(kPage.find(kPlaceholder), kPlaceholder.size(), data);
}

}  // namespace mini
