// The five constraints of the mini track and the objective, each read into its plain meaning.
#pragma once

#include "xcsp/node.h"

namespace mini {

Expr readIntension(const Node& node);
Expr readSum(const Node& node);
Expr readAllDifferent(const Node& node);
Expr readElement(const Node& node);
Objective readObjective(const Node& node);

List weightedItems(const Node& node);  // those of its <list>, each times its coefficient

// Reads <extension> elements. Equal texts share one table, which is parsed once.
class ExtensionReader {
 public:
  Constraint read(const Node& node);

 private:
  using Key = std::tuple<size_t, string_view, size_t, bool>;  // hash, text, arity, allowed

  shared_ptr<const Table> tableOf(const Node& tuples, size_t arity);

  std::map<Key, shared_ptr<Table>> tables_;
  optional<Node> lastNode_;  // a group asks for the same one again and again
  shared_ptr<const Table> lastTable_;
};

}  // namespace mini
