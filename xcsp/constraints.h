// Reads the elements under <constraints> and <objectives>, and lowers each form to a predicate or a table.
#pragma once

#include "xcsp/xml.h"

namespace mini {

class ConstraintReader {
 public:
  explicit ConstraintReader(Instance& instance) : instance_(instance) {}

  void block(const Node& node);
  void objectives(const Node& node);

 private:
  void group(const Node& node);
  void slide(const Node& node);
  void constraint(const Node& node, const std::string& id);
  Expr intension(const Node& node);
  Constraint extension(const Node& node);
  Expr sum(const Node& node);
  Expr allDifferent(const Node& node);
  Expr distinct(std::vector<Expr> items, const Node& except);
  Expr distinctLists(const Node& node);
  Expr element(const Node& node);
  Expr matrixElement(const Node& node);
  Expr instantiation(const Node& node);
  Expr condition(const Node& node, Expr subject);
  std::vector<Expr> weighted(const Node& node);
  std::vector<Expr> list(const Node& node) { return node.text().with(arguments_).list(); }
  std::vector<Expr> list(const Node& node, std::size_t length);

  Instance& instance_;
  Scanner::Arguments arguments_;
  std::unordered_map<const void*, std::shared_ptr<const Table>> tableOfNode_;
  std::array<std::unordered_map<std::string_view, std::shared_ptr<const Table>>, 2> tableOfText_;  // by allowed()
};

}  // namespace mini
