// Approaches the optimum of a program by the primal-dual method of Chambolle and Pock (2011), with
// their diagonal step sizes, Halpern's anchor and reflection (Lu and Yang, 2024), and the balance
// of PDLP (Applegate et al., 2021). A step is one pass over the entries of the live columns, and
// any starting point will do, so it suits a search. It is floating point, and only guides: see
// bound.h.
#pragma once

#include "extras/relaxation/program.h"

namespace mini {

class PrimalDual {
 public:
  struct Point {
    vector<double> values;       // by column
    vector<double> multipliers;  // by row
  };

  PrimalDual(const Program& program, const Store& store, Budget& budget)
      : program_(program), store_(store), budget_(budget) {}

  // Takes on what is left of the program under the present domains. Returns how much of the values
  // has been cut off since the last call.
  double load();

  // Returns the lower bound that the multipliers then give.
  double run(int steps, bool rebalancing);

  Point& point() { return point_; }
  const Point& point() const { return point_; }

 private:
  struct Entry {
    int row;  // among the live ones
    float coeff;
  };
  struct Column {
    int number;
    int end;  // of its entries
    double cost;
    double value;
    double anchor;
    double next;  // within a step
  };
  struct Block {
    int end;  // of its columns
    bool isInterval;
    double min;
    double max;
    double stride;
  };
  struct Row {
    int number;
    double limit;  // less what is fixed
    double floor;  // of its multiplier
    double stride;
    double anchor;
  };

  double loadBlock(const Program::Block& block);
  void loadColumn(int number);
  void chooseStrides();
  span<Column> columnsOf(const Block& block);
  span<const Entry> entriesOf(const Column& column) const;
  double priceOf(const Column& column) const;
  void step(double reach, double pull);
  static void project(const Block& block, span<Column> columns);
  double bound();
  void rebalance();

  const Program& program_;
  const Store& store_;
  Budget& budget_;
  Point point_;
  double balance_ = 0;  // the larger, the faster the multipliers move and the slower the values
  double firstBalance_ = 0;

  // The live part.
  vector<Block> blocks_;
  vector<Column> columns_;
  vector<Entry> entries_;
  vector<Row> rows_;
  vector<double> multipliers_;
  vector<double> activities_;
  vector<int> places_;      // by row of the program: its place among the live ones, or -1
  vector<double> settled_;  // by row of the program: what the fixed columns add to it
  double fixedCost_ = 0;
  vector<int> scratch_;
};

}  // namespace mini
