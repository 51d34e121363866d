// A model built in code: eight queens, as close to the main diagonal as they can be.
#include <mini.h>

#include <iostream>

int main() {
  using namespace mini;
  Model model;
  std::vector<Expr> queens;
  std::vector<Expr> rising;
  std::vector<Expr> falling;
  Expr distance = 0;
  for (int row = 0; row < 8; ++row) {
    const Expr column = model.variable("q" + std::to_string(row), 0, 7);
    queens.push_back(column);
    rising.push_back(column + row);
    falling.push_back(column - row);
    distance = distance + Expr(Op::Dist, {column, row});
  }
  model.allDifferent(queens);
  model.allDifferent(rising);
  model.allDifferent(falling);
  model.minimize(distance);

  Options options;
  options.timeLimit = 10;
  Solver solver(model, options);
  solver.onSolution = [&](const Solution& solution) {
    std::cout << "distance " << solution[distance] << "\n";
  };
  const Result result = solver.solve();
  if (!result.best) return 1;
  std::cout << model.format(*result.best, result.status == Status::Optimal) << "\n";
  return 0;
}
