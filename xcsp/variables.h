#pragma once

#include "xcsp/node.h"

namespace mini {

// Reads <var> and <array> elements into the instance.
class VariableReader {
 public:
  explicit VariableReader(Instance& instance) : instance_(instance) {}

  void read(const Node& node);

 private:
  using Domains = vector<int>;  // their numbers: one for all cells, or one for each

  Domains domainsOf(const Node& node, size_t size);
  IntSet valuesOf(Parser& in);
  void assign(const Node& part, Domains& domains);

  Instance& instance_;
  std::unordered_map<string_view, int> byText_;
  std::unordered_map<string_view, Domains> byId_;
};

}  // namespace mini
