// Conveniences for the passes that derive further constraints.
#pragma once

#include "model/problem.h"

namespace mini {

// sum(terms) <= limit
struct Row {
  vector<Term> terms;
  Value limit;
};

// What a primitive says in that form: an inequality is one row, and an equation is two.
inline vector<Row> rowsOf(const Primitive& p) {
  if (p.kind != Primitive::Kind::Linear || p.op == Op::Ne) return {};
  vector<Row> rows = {{p.terms(), p.constant}};
  if (p.op == Op::Eq) rows.push_back({mapped(p.terms(), &Term::negated), -p.constant});
  return rows;
}

inline void markImpliedFrom(size_t first, Problem& problem) {
  for (Primitive& added : span(problem.primitives).subspan(first))
    added.role = Primitive::Role::Implied;
}

}  // namespace mini
