// The integer points that nearly solve a system of linear equations in the least squares. The
// basis is first reduced (Lenstra, Lenstra and Lovász, 1982), in about n^4 steps. Points are then
// built one vector at a time, by rounding (Babai, 1986), and a beam search keeps the best so far.
// That takes n^2 steps for each point. All of it is floating point, and only guides.
#pragma once

#include "model/util.h"

namespace mini {

class Lattice {
 public:
  using Row = vector<double>;  // a coefficient for each unknown or vector, and then the right side

  explicit Lattice(int n) : n_(n), rows_(n, Row(n + 1)), basis_(n, Row(n)) {
    for (int k = 0; k < n; ++k) basis_[k][k] = 1;
  }

  void add(Row row) {  // before the reduction
    for (int k = 0; k < n_; ++k) rotate(rows_[k], row, k);
  }

  // One step of the reduction. False once that has ended.
  bool reduce() {
    if (k_ >= n_) return false;
    for (int j = k_ - 1; j >= 0; --j) subtract(std::round(rows_[j][k_] / rows_[j][j]), j);
    const double length = std::hypot(rows_[k_ - 1][k_], rows_[k_][k_]);
    if (!(length < kLovasz * std::abs(rows_[k_ - 1][k_ - 1]))) {
      ++k_;
      return true;
    }
    for (Row& row : rows_) std::swap(row[k_ - 1], row[k_]);
    std::swap(basis_[k_ - 1], basis_[k_]);
    rotate(rows_[k_ - 1], rows_[k_], k_ - 1);
    k_ = std::max(k_ - 1, 1);
    return true;
  }

  // About the nearest, by unknown.
  vector<Row> nearestPoints(size_t count) const {
    vector<Point> beam = {{Row(n_)}};
    for (int k = n_ - 1; k >= 0; --k) beam = extended(beam, k, count);
    return mapped(beam, [&](const Point& point) { return valuesOf(point); });
  }

 private:
  static constexpr double kLovasz = 0.995;

  struct Point {
    Row multiples;        // by vector
    double distance = 0;  // squared
  };

  // Each point takes the three nearest multiples of vector k, and the best stay.
  vector<Point> extended(const vector<Point>& beam, int k, size_t count) const {
    const Row& row = rows_[k];
    vector<std::tuple<double, int, double>> choices;
    for (int i = 0; i < ssize(beam); ++i) {
      const double taken = std::inner_product(row.begin() + k, row.end() - 1,
                                              beam[i].multiples.begin() + k, 0.0);
      const double centre = (row.back() - taken) / row[k];
      for (const int step : {0, 1, -1}) {
        const double multiple = std::round(centre) + step;
        const double distance = beam[i].distance + std::pow(row[k] * (multiple - centre), 2);
        if (std::isfinite(distance)) choices.emplace_back(distance, i, multiple);
      }
    }
    const auto end = choices.begin() + narrow(std::min(count, choices.size()));
    ranges::nth_element(choices, end);
    vector<Point> next;
    for (const auto& [distance, i, multiple] : span(choices.begin(), end)) {
      next.push_back({beam[i].multiples, distance});
      next.back().multiples[k] = multiple;
    }
    return next;
  }

  Row valuesOf(const Point& point) const {
    Row values(n_);
    for (int k = 0; k < n_; ++k)
      for (int i = 0; i < n_; ++i) values[i] += point.multiples[k] * basis_[k][i];
    return values;
  }

  // Givens's rotation of two rows, which clears the second at that place.
  static void rotate(Row& a, Row& b, int place) {
    if (b[place] == 0) return;
    const double length = std::hypot(a[place], b[place]);
    const double cosine = a[place] / length;
    const double sine = b[place] / length;
    for (int j = place; j < ssize(a); ++j) {
      const double old = a[j];
      a[j] = cosine * old + sine * b[j];
      b[j] = cosine * b[j] - sine * old;
    }
    b[place] = 0;
  }

  void subtract(double times, int j) {
    if (times == 0) return;
    for (int i = 0; i <= j; ++i) rows_[i][k_] -= times * rows_[i][j];
    for (int i = 0; i < n_; ++i) basis_[k_][i] -= times * basis_[j][i];
  }

  int n_;
  int k_ = 1;          // the vectors before this one are reduced
  vector<Row> rows_;   // triangular: a column is a vector of the basis
  vector<Row> basis_;  // each of its vectors, in the unknowns
};

}  // namespace mini
