#include "extras/strategies/lagrange.h"

#include "propagators/sum.h"

namespace mini {
namespace {

constexpr double kScale = 65536;  // of the multiples, before they are rounded
constexpr double kLeastGain = 0.001;

bool isRow(const Problem& problem, const Primitive& p) {
  return !p.coeffs.empty() && p.op != Op::Ne && !problem.boundsCost(p);
}

}  // namespace

bool Lagrange::appliesTo(const Problem& problem) {
  vector<bool> inRow(problem.variables());
  for (const Primitive& p : problem.primitives)
    if (isRow(problem, p))
      for (const int x : p.vars) inRow[x] = true;
  return any_of(problem.objective, [&](Term term) { return inRow[term.var]; });
}

Lagrange::Lagrange(Context& context, unique_ptr<Arm> search)
    : context_(context), engine_(context.engine), search_(std::move(search)),
      columns_(context.problem.variables()) {
  const Problem& problem = context.problem;
  for (const auto [coeff, x] : problem.objective) {
    columns_[x].cost = real(coeff);
    balance_ += std::abs(real(coeff)) / real(problem.objective.size());
  }
  for (const Primitive& p : problem.primitives) {
    if (!isRow(problem, p)) continue;
    Row row = {.terms = p.terms(), .constant = p.constant, .floor = p.op == Op::Le ? 0 : -HUGE_VAL};
    const double unit = real(ranges::max(mapped(p.coeffs, [](Value c) { return std::abs(c); })));
    for (const auto [coeff, x] : row.terms) {
      row.norm += std::abs(real(coeff)) * unit;
      columns_[x].norm += std::abs(real(coeff)) / unit;
    }
    rows_.push_back(row);
  }
}

void Lagrange::takeTurn(uint64_t until) {
  const double before = bound_;
  const uint64_t halfway = std::midpoint(engine_.work().total(), until);
  while (engine_.work().total() < halfway) {
    const double bound = moveValues();
    if (bound > bound_)
      for (Row& row : rows_) row.bestMultiple = row.multiple;
    bound_ = std::max(bound_, bound);
    moveMultiples();
    engine_.work().breathe();
  }
  for (Var x = 0; x < ssize(columns_); ++x)
    context_.phases[x] = engine_.domain(x).ceiling(llround(columns_[x].value));
  const double known = real(engine_.domain(context_.problem.cost).min);
  if (bound_ > before + kLeastGain && bound_ > known - 1 + kLeastGain) post();
  if (engine_.propagate()) search_->takeTurn(until);
}

// Returns the bound that the present multiples give.
double Lagrange::moveValues() {
  double bound = real(context_.problem.offset);
  vector<double> reduced = mapped(columns_, &Column::cost);
  for (const Row& row : rows_) {
    bound -= row.multiple * real(row.constant);
    for (const auto [coeff, x] : row.terms) reduced[x] += row.multiple * real(coeff);
    engine_.work().add(Work::kPerCall + row.terms.size());
  }
  for (Var x = 0; x < ssize(columns_); ++x) {
    Column& c = columns_[x];
    const double min = real(engine_.domain(x).min);
    const double max = real(engine_.domain(x).max);
    bound += reduced[x] * (reduced[x] > 0 ? min : max);
    const double next = std::clamp(c.value - reduced[x] / (c.norm * balance_), min, max);
    c.extrapolated = 2 * next - c.value;
    c.value = next;
  }
  engine_.work().add(3 * columns_.size());
  return bound;
}

void Lagrange::moveMultiples() {
  for (Row& row : rows_) {
    double excess = -real(row.constant);
    for (const auto [coeff, x] : row.terms) excess += real(coeff) * columns_[x].extrapolated;
    row.multiple = std::max(row.multiple + balance_ * excess / row.norm, row.floor);
  }
}

// scale * (objective - cost) + sum(multiple * (row - constant)) <= 0, unless that could overflow.
void Lagrange::post() {
  const Problem& problem = context_.problem;
  vector<Term> terms;
  Value limit = 0;
  double size = 0;
  const auto add = [&](double multiple, const vector<Term>& row, Value constant) {
    const double factor = std::round(multiple * kScale);
    size += std::abs(factor) * (1 + std::abs(real(constant)));
    for (const auto [coeff, x] : row)
      size += std::abs(factor * real(coeff)) * real(1 + problem.domains[x].magnitude());
    if (!(size < kMaxMagnitude)) return false;
    limit += static_cast<Value>(factor) * constant;
    for (const auto [coeff, x] : row) terms.push_back({static_cast<Value>(factor) * coeff, x});
    return true;
  };
  if (!add(1, appended(problem.objective, {-1, problem.cost}), -problem.offset)) return;
  for (const Row& row : rows_)
    if (!add(row.bestMultiple, row.terms, row.constant)) return;
  if (posted_ != nullptr) engine_.retire(*posted_);
  posted_ = &engine_.add<Sum>(merged(terms), limit);
}

}  // namespace mini
