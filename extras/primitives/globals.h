// The kinds of primitive that only the extras state and post.
#pragma once

#include "model/problem.h"

namespace mini {

namespace flat {

struct Task {
  int start;
  int length;
  int height;
};

// At each time, the heights of the tasks that run add up to at most the limit.
struct Cumulative {
  vector<Task> tasks;
  int limit;

  vector<int> scope() const;
};

// A box along one axis.
struct Side {
  int start;
  int length;
};
using Box = vector<Side>;

struct NoOverlap {
  vector<Box> boxes;
  bool zeroExempts;  // a box with a length of 0 may lie anywhere

  vector<int> scope() const;
};

// The nodes are from 0, and an allDifferent holds on their successors.
struct Circuit {
  vector<int> successors;

  vector<int> scope() const { return successors; }
};

// No two of the lists are equal.
struct DistinctLists {
  vector<vector<int>> lists;

  vector<int> scope() const;
};

struct GlobalKind {
  std::variant<Cumulative, NoOverlap, Circuit, DistinctLists> form;
};

}  // namespace flat

Primitive globalOf(auto kind) {
  vector<int> scope = kind.scope();
  return {flat::Global{std::move(scope),
                       std::make_shared<flat::GlobalKind>(flat::GlobalKind{std::move(kind)})}};
}

// Null unless it is of that kind.
template <class Kind> const Kind* asGlobal(const Primitive& p) {
  const auto* global = p.as<flat::Global>();
  return global == nullptr ? nullptr : std::get_if<Kind>(&global->kind->form);
}

// True if all it says is that no two of its tasks run together: a unary resource, or *machine*.
bool isMachine(const Problem& problem, const flat::Cumulative& cumulative);

}  // namespace mini
