// Tells the search, in the instance's own names: as the lines of a trace, and as the data of tree.html.
#pragma once

#include "engine/engine.h"
#include "model/problem.h"

namespace mini {

struct Observer {
  Observer(const Instance& instance, const Problem& problem, Engine& engine, const Options& options)
      : instance_(instance), problem_(problem), engine_(engine), options_(options) {
    engine.onChange = [this](Atom atom, Cause cause) { onChange(atom, cause); };
  }

  // `kind` is the first word of the trace's line, and tells the page what to draw.
  void tell(string_view kind, const vector<Atom>& atoms = {}, const string& detail = "") {
    flush();
    string text(kind), list;
    for (const auto [x, rel, a] : atoms) {
      const Value v = engine_.domain(x).value(std::clamp<Index>(a, 0, engine_.domain(x).capacity - 1));
      text += cat(list.empty() ? " " : kind == "learn" ? " or " : ", ", nameOf(x), kRelations[int(rel)], v);
      list += cat("[", x, ",", int(rel), ",", v, "],");
    }
    text += detail.empty() ? "" : " " + detail;
    const int level = kind == "infer" ? level_ : engine_.level(), depth = level - (kind == "decide" ? 1 : 0);
    if (options_.trace != nullptr) *options_.trace << cat("c ", string(2UL * std::min(depth, 40), ' '), text, "\n");
    nodes_ += kind == "decide" || kind == "refute" ? 1 : 0;
    if (!isFull()) events_ += cat("[", json(kind), ",", level, ",", json(text), ",[", list, "]],\n");
  }

  // `weight` is the new one of the constraint that failed, or 0.
  void tellFailure(int weight) {
    const auto [atom, cause, time] = engine_.conflict();
    const string how = atom.var < 0 ? "in " : cat("with a wipe-out of ", nameOf(atom.var), " by ");
    tell("fail", {}, cat(how, nameOf(cause), weight > 0 ? cat("; its weight rises to ", weight) : ""));
  }

  string nameOf(Var x) const {
    if (x < ssize(instance_.variables)) return instance_.nameOf(x);
    return x != problem_.cost ? cat("(aux", x, ")") : instance_.sign() > 0 ? "(cost)" : "-(cost)";
  }

  void plot(double seconds, Value cost, Value bound) { bounds_ += cat("[", seconds, ",", cost, ",", bound, "],"); }

  void finish() {
    flush();
    if (options_.tree == nullptr) return;
    string data = cat("{file:", json(instance_.file), ",limit:", kMaxNodes, ",truncated:", isFull(), ",variables:[");
    for (Var x = 0; x < ssize(problem_.aliases) && data.size() < kMaxBytes; ++x, data += "]],\n") {
      data += cat("[", json(nameOf(x)), ",", problem_.aliases[x], ",[");
      for (const auto [lo, hi] : problem_.domains[problem_.aliases[x]].ranges()) data += cat("[", lo, ",", hi, "],");
    }
    data += cat("],bounds:[", bounds_, "],events:[", events_, "]}");
    *options_.tree << string(kPage).replace(kPage.find("$DATA"), 5, data) << std::flush;
  }

 private:
  static constexpr size_t kMaxNodes = 5000, kMaxBytes = 10'000'000;
  static constexpr std::array kRelations = {" = ", " != ", " >= ", " <= "};
  static constexpr string_view kHex = "0123456789abcdef";
#include "tree_page.inc"  // the build turns tree.html into the string kPage

  // A JSON string that is safe inside a <script> element.
  static string json(string_view text) {
    string out = "\"";
    for (const unsigned char c : text)
      out += c < ' ' || c == '"' || c == '<' || c == '\\' ? cat("\\u00", c / 16, kHex[c % 16]) : cat(char(c));
    return out + '"';
  }

  void flush() { changes_.empty() ? void() : tell("infer", exchange(changes_, {}), "by " + author_); }
  bool isFull() const { return nodes_ > kMaxNodes || events_.size() > kMaxBytes || options_.tree == nullptr; }

  string nameOf(Cause cause) const {
    if (cause.source == Cause::kFact) return "what is known at the root";
    const Propagator* p = cause.source >= 0 ? engine_.propagators[cause.source].get() : nullptr;
    const int origin = p != nullptr ? p->origin : engine_.clauses.origin(cause.hint);
    return origin != kNoOrigin ? instance_.describe(origin) : cat("a derived ", p != nullptr ? p->name : "clause");
  }

  // A run of changes with one author makes one line.
  void onChange(Atom atom, Cause cause) {
    if (cause.source == Cause::kDomain || (isFull() && options_.trace == nullptr)) return;
    if (cause.source == Cause::kDecision) return tell("decide", {atom});
    if (cause.source == Cause::kRefutation) return tell("refute", {atom});
    const string author = nameOf(cause);
    if (author != author_ || engine_.level() != level_ || changes_.size() >= 100) flush();
    std::tie(author_, level_) = pair(author, engine_.level());
    changes_.push_back(atom);
  }

  const Instance& instance_;
  const Problem& problem_;
  Engine& engine_;
  const Options& options_;
  vector<Atom> changes_;
  string author_, events_, bounds_;
  int level_ = 0;
  size_t nodes_ = 0;
};

}  // namespace mini
