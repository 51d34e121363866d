// The elements that state one constraint or the objective, each read into its plain meaning.
#pragma once

#include <map>

#include "xcsp/node.h"

namespace mini {

Expr readIntension(const Node& node);
Expr readSum(const Node& node);
Expr readAllDifferent(const Node& node);
Expr readElement(const Node& node);
Expr readInstantiation(const Node& node);
Objective readObjective(const Node& node);

// The lists of an <allDifferent> that has several, and the rows of its <except>.
pair<vector<List>, vector<List>> readLists(const Node& node);

// Each item is compared by `each` with the one at its place in the other list, and the results are
// joined by `whole`.
Expr itemwise(Op each, Op whole, const List& a, const List& b);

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
