// A linear program over the atoms x = v. Its columns come in *blocks*. In a choice block exactly
// one column is 1: it stands for the values of a variable, or the tuples of a table. An interval
// block is one column, which is a variable itself.
#pragma once

#include <cmath>
#include <set>

#include "engine/store.h"
#include "extras/portfolio/budget.h"
#include "extras/presolve/graph.h"
#include "extras/primitives/definitions.h"

namespace mini {

struct Program {
  struct Entry {
    int row;
    Value coeff;
  };
  struct Column {
    int block;
    vector<Atom> atoms;  // it can be 1 while none of these is false
    Value cost = 0;
    vector<Entry> entries;

    bool isLiveIn(const Store& store) const {
      return all_of(atoms, [&](Atom atom) { return store.contains(atom.var, atom.index); });
    }
  };
  struct Block {
    Var var;  // kNoVar for a table
    bool isInterval;
    int first;
    int end;

    auto columns() const { return std::views::iota(first, end); }
  };
  struct Row {
    Value limit;
    bool isEquation;  // and else the sum is at most the limit
    double size = 1;  // at least the limit, and any one term, in magnitude
  };

  struct Arc {
    int from;
    int to;
    int column;
  };

  // Unless it is a row already. No coefficient may pass the number of terms.
  void addCut(const vector<Term>& terms, Value limit) {
    if (cuts.emplace(terms, limit).second) addRow(terms, {limit, false, std::pow(terms.size(), 2)});
  }

  void addRow(const vector<Term>& terms, Row row) {  // Term::var is a column here
    for (const auto [coeff, column] : terms)
      columns[column].entries.push_back({narrow(rows.size()), coeff});
    rows.push_back(row);
    entries += ssize(terms);
  }

  // With those of its solver.
  double bytes() const {
    return kBytesPerColumn * real(columns.size() + rows.size()) + kBytesPerEntry * real(entries);
  }

  static constexpr double kBytesPerColumn = 200;
  static constexpr double kBytesPerEntry = 48;

  vector<Block> blocks;
  vector<Column> columns;
  vector<Row> rows;
  Value entries = 0;
  Value offset = 0;  // of the objective, if it has terms

  // What cuts are made from.
  Graph exclusions;  // between columns of different blocks that cannot both be 1
  vector<vector<Arc>> circuits;
  vector<flat::Linear> knapsacks;            // over columns that are 0 or 1
  std::set<pair<vector<Term>, Value>> cuts;  // that are rows by now
};

// Every solution within the store's domains, which must be those of the root, satisfies the program
// at its own cost. Whatever is too large or not linear enough is left out.
Program relax(const Problem& problem, const Definitions& definitions, const Store& store,
              Budget& budget);
double workToRelax(const Problem& problem);  // roughly

// Each adds rows that the values violate, and that every solution satisfies.
void separateCliques(Program& program, const vector<double>& values, Budget& budget);
void separateSubtours(Program& program, const vector<double>& values, Budget& budget);
void separateCovers(Program& program, const vector<double>& values, Budget& budget);

}  // namespace mini
