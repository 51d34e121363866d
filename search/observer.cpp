#include "search/observer.h"

#include <ostream>

namespace mini {

constexpr int kMaxNodes = 5000;
constexpr std::size_t kMaxPageBytes = 10'000'000;
constexpr std::array kRelations = {" = ", " != ", " >= ", " <= "};
constexpr std::string_view kPage =
#include "tree_page.inc"  // search/tree.html as a string literal
    ;

// A JSON string that is safe inside a <script> element.
static std::string json(std::string_view text) {
  std::string out = "\"";
  for (const unsigned char c : text) {
    const bool plain = c >= ' ' && c != '"' && c != '\\' && c != '<';
    out += plain ? std::string(1, static_cast<char>(c)) : cat("\\u00", c / 16, "0123456789abcdef"[c % 16]);
  }
  return out + '"';
}

Observer::Observer(const Instance& instance, const Problem& problem, Engine& engine, const Options& options)
    : instance_(instance), problem_(problem), engine_(engine), options_(options) {
  engine.onChange = [this](Atom atom, Cause cause) {
    const bool announced = cause.source == Cause::kDecision || cause.source == Cause::kRefutation;
    if (announced) tell(cause.source == Cause::kDecision ? "decide" : "refute", {&atom, 1});
    if (announced || cause.source == Cause::kDomain || (truncated_ && options_.trace == nullptr)) return;
    std::string author = nameOf(cause);
    if (author != author_ || engine_.level() != level_) flushChanges();
    std::tie(author_, level_) = std::pair(std::move(author), engine_.level());
    changes_.push_back(atom);
  };
}

std::string Observer::nameOf(Var x) const {
  if (x < std::ssize(instance_.variables)) return instance_.nameOf(x);
  return x == std::ssize(problem_.domains) ? (instance_.objective->maximize ? "-(cost)" : "(cost)") : cat("(aux", x, ")");
}

std::string Observer::nameOf(Cause cause) const {
  if (cause.source == Cause::kFact) return "what is known at the root";
  const Propagator* p = cause.source >= 0 ? engine_.propagators()[cause.source].get() : nullptr;
  const int origin = p != nullptr ? p->origin : engine_.clauses.origin(cause.hint);
  return origin != kNoOrigin ? instance_.describe(origin) : cat("a derived ", p != nullptr ? p->name() : "clause");
}

void Observer::flushChanges() {
  if (!changes_.empty()) tell("infer", std::exchange(changes_, {}), "by " + author_);
}

void Observer::tell(std::string_view kind, std::span<const Atom> atoms, const std::string& detail) {
  flushChanges();
  std::string text, list;
  for (const Atom atom : atoms) {
    const Value v = engine_.domain(atom.var).value(std::clamp<Index>(atom.index, 0, engine_.domain(atom.var).capacity - 1));
    text += cat(text.empty() ? " " : kind == "learn" ? " or " : ", ", nameOf(atom.var), kRelations[static_cast<int>(atom.rel)], v);
    list += cat("[", atom.var, ",", static_cast<int>(atom.rel), ",\"", v, "\"],");
  }
  text = cat(kind, text, detail.empty() ? "" : "  ", detail);
  const int level = kind == "infer" ? level_ : engine_.level(), indent = level - (kind == "decide" ? 1 : 0);
  if (options_.trace != nullptr) *options_.trace << cat("c ", std::string(std::size_t{2} * std::min(indent, 40), ' '), text, "\n");
  nodes_ += kind == "decide" || kind == "refute" ? 1 : 0;
  truncated_ = truncated_ || nodes_ > kMaxNodes || events_.size() > kMaxPageBytes || options_.tree == nullptr;
  if (!truncated_) events_ += cat("[\"", kind, "\",", level, ",", json(text), ",[", list, "]],\n");
}

void Observer::tellFailure(const std::string& detail) {
  const auto [atom, cause, time] = engine_.conflict();
  tell("fail", {}, cat(atom.var < 0 ? "in " : "wipe-out of " + nameOf(atom.var) + " by ", nameOf(cause), detail));
}

void Observer::writePage(const std::vector<std::array<double, 3>>& bounds) {
  flushChanges();
  if (options_.tree == nullptr) return;
  std::string data = cat("{file:", json(instance_.file), ",limit:", kMaxNodes, ",truncated:", truncated_, ",variables:[");
  for (std::size_t x = 0; x < problem_.aliases.size() && data.size() < kMaxPageBytes; ++x) {
    data += cat("[", json(instance_.nameOf(static_cast<int>(x))), ",", problem_.aliases[x], ",[");
    for (const auto [lo, hi] : problem_.domains[problem_.aliases[x]].ranges()) data += cat("[", lo, ",", hi, "],");
    data += "]],\n";
  }
  data += "],bounds:[";
  for (const auto [seconds, cost, bound] : bounds) data += cat("[", seconds, ",", cost, ",", bound, "],");
  const std::size_t slot = kPage.find("DATA_GOES_HERE");
  *options_.tree << kPage.substr(0, slot) << data << "],events:[" << events_ << "]}" << kPage.substr(slot + 14) << std::flush;
}

}  // namespace mini
