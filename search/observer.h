// Tells the search, in the instance's own names, as a trace and as a page that draws the tree.
#pragma once

#include "engine/engine.h"
#include "model/problem.h"

namespace mini {

class Observer {
 public:
  // Listens to the engine from now on. The streams are those of the options.
  Observer(const Instance& instance, const Problem& problem, Engine& engine, const Options& options);

  // `kind` is the first word of the trace's line, and tells the page what to draw.
  void tell(std::string_view kind, std::span<const Atom> atoms = {}, const std::string& detail = "");
  void tellFailure(const std::string& detail);
  std::string nameOf(Var x) const;
  void writePage(const std::vector<std::array<double, 3>>& bounds);

 private:
  void flushChanges();
  std::string nameOf(Cause cause) const;

  const Instance& instance_;
  const Problem& problem_;
  Engine& engine_;
  const Options& options_;
  std::vector<Atom> changes_;  // a run of them with one author makes one line
  std::string author_, events_;
  int level_ = 0, nodes_ = 0;
  bool truncated_ = false;
};

}  // namespace mini
