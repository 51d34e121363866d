#include "extras/observers/tree_page.h"

#include "model/describe.h"

namespace mini {
namespace {

constexpr size_t kMaxNodes = 5000;
constexpr size_t kMaxBytes = 10'000'000;
constexpr string_view kPlaceholder = "$DATA";

constexpr string_view kPage =
#include "tree_page.inc"  // the build turns tree.html into a string
    ;

// A JSON string that is safe inside a <script> element.
string json(string_view text) {
  constexpr string_view kHex = "0123456789abcdef";
  string out = "\"";
  for (const char c : text) {
    const bool special = (c >= 0 && c < ' ') || c == '"' || c == '<' || c == '\\';
    if (special) out += cat("\\u00", kHex[c / kHex.size()], kHex[c % kHex.size()]);
    else out += c;
  }
  return out + '"';
}

}  // namespace

Value valueIn(const Store& store, Atom atom) {
  const Domain& d = store.domain(atom.var);
  return d.value(std::clamp<Index>(atom.index, 0, d.capacity - 1));
}

bool TreePage::isFull() const { return nodes_ > kMaxNodes || events_.size() > kMaxBytes; }

void TreePage::add(const Step& step) {
  if (step.kind == "decide" || step.kind == "refute") ++nodes_;
  if (isFull()) return;
  events_ += cat("[", json(step.kind), ",", step.level, ",", json(step.text), ",[");
  for (const Atom atom : step.atoms)
    events_ += cat("[", atom.var, ",", static_cast<int>(atom.rel), ",", valueIn(store_, atom),
                   "],");
  events_ += "]],\n";
}

void TreePage::plot(double seconds, Value cost, Value bound) {
  bounds_ += cat("[", seconds, ",", cost, ",", bound, "],");
}

string TreePage::html() const {
  string variables;
  for (Var x = 0; x < instance_.variables() && variables.size() < kMaxBytes; ++x) {
    const Var alias = problem_.aliases[x];
    variables += cat("[", json(nameOf(instance_, x)), ",", alias, ",[");
    for (const auto [lo, hi] : problem_.domains[alias].ranges())
      variables += cat("[", lo, ",", hi, "],");
    variables += "]],\n";
  }
  const string data = cat("{file:", json(instance_.file()), ",limit:", kMaxNodes,
                          ",truncated:", isFull(), ",variables:[", variables, "],bounds:[", bounds_,
                          "],events:[", events_, "]}");
  return string(kPage).replace(kPage.find(kPlaceholder), kPlaceholder.size(), data);
}

}  // namespace mini
