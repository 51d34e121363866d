// A linear program over the atoms x = v. Its columns come in *blocks*. In a choice block exactly
// one column is 1: it stands for the values of a variable, or the tuples of a table. An interval
// block is one column, which is a variable itself. In a row, Term::var is a column.
#pragma once

#include "engine/store.h"
#include "extras/techniques/presolve/definitions.h"
#include "extras/techniques/presolve/graph.h"

namespace mini {

struct Program {
  struct Entry {
    int row;
    Value coeff;
  };
  struct Column {
    int block;
    vector<Atom> atoms;  // it can be 1 while none of these is false
    double magnitude = 1;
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
  struct Row : flat::Linear {
    double size;   // the magnitudes of the constant and of the terms, added up
    int idle = 0;  // of a cut: for how many rounds its multiplier has been 0
  };
  struct Arc {
    int from;
    int to;
    int column;
  };
  struct Job {
    LinearSum start;
    Value earliest;
    Value length;
  };

  const Block& blockOf(int column) const { return blocks[columns[column].block]; }

  void addRow(const flat::Linear& row) {
    double size = 1 + std::abs(real(row.constant));
    for (const auto [coeff, column] : row.terms) {
      columns[column].entries.push_back({narrow(rows.size()), coeff});
      size += std::abs(real(coeff)) * columns[column].magnitude;
    }
    rows.push_back({row, size});
    entries += ssize(row.terms);
  }

  // sum(terms) <= limit, unless that is a cut already.
  void addCut(const vector<Term>& terms, Value limit) {
    const auto isSame = [&](const Row& row) { return row.constant == limit && row.terms == terms; };
    if (none_of(span(rows).subspan(firstCut), isSame)) addRow({terms, Op::Le, limit});
  }

  void keepRows(const vector<int>& kept) {
    const vector<Row> old = std::exchange(rows, {});
    for (Column& column : columns) column.entries.clear();
    entries = 0;
    for (const int number : kept) {
      addRow(old[number]);
      rows.back().idle = old[number].idle;
    }
  }

  // With those of its solver.
  double bytes() const {
    return kBytesPerColumn * real(columns.size() + rows.size()) + kBytesPerEntry * real(entries);
  }

  static constexpr double kBytesPerColumn = 200;
  static constexpr double kBytesPerEntry = 64;

  vector<Block> blocks;
  vector<Column> columns;
  vector<Row> rows;
  size_t firstCut = 0;  // among the rows
  Value entries = 0;
  Value offset = 0;  // of the objective, if it has terms

  // What cuts are made from.
  Graph exclusions;  // between columns of different blocks that cannot both be 1
  vector<vector<Arc>> circuits;
  vector<vector<Job>> machines;
};

inline double activityOf(const vector<Term>& terms, const vector<double>& values) {
  double total = 0;
  for (const auto [coeff, column] : terms) total += real(coeff) * values[column];
  return total;
}

// Every solution within the store's domains, which must be those of the root, satisfies the program
// at its own cost. Whatever is too large or not linear enough is left out.
Program relax(const FullProblem& problem, const Definitions& definitions, const Store& store,
              Budget& budget);
double workToRelax(const FullProblem& problem);  // roughly

// Each adds rows that the values violate, and that every solution satisfies.
void separateCliques(Program& program, const vector<double>& values, Budget& budget);
void separateSubtours(Program& program, const vector<double>& values, Budget& budget);
void separateQueues(Program& program, const vector<double>& values, Budget& budget);

}  // namespace mini
