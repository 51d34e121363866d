// Cover cuts (Balas, 1975; found as by Crowder, Johnson and Padberg, 1983). Items that are too
// heavy for a knapsack together are a *cover*, and one of them must stay out. An item that
// outweighs the h heaviest of the cover counts as h of them. It sorts each knapsack's items.
#include "extras/relaxation/program.h"

namespace mini {
namespace {

constexpr double kExcess = 0.05;  // that is worth a row
constexpr int kStepsPerWeight = 30;

// A column, or one less that column if its coefficient is negative.
struct Item {
  Term term;
  Value weight;
  double taken;
};

// Moves a minimal cover to the front, and returns its size; or 0.
size_t findCover(vector<Item>& items, Value room) {
  ranges::sort(items, {}, [](const Item& item) {
    return pair((1 - item.taken) / real(item.weight), item.weight);
  });
  size_t size = 0;
  for (; size < items.size() && room >= 0; ++size) room -= items[size].weight;
  if (room >= 0) return 0;
  for (auto i = static_cast<Value>(size) - 1; i >= 0; --i) {
    if (room + items[i].weight >= 0) continue;
    room += items[i].weight;
    --size;
    std::swap(items[i], items[size]);
  }
  return size;
}

void separateCover(Program& program, const flat::Linear& knapsack, const vector<double>& values) {
  Value room = knapsack.constant;
  vector<Item> items;
  for (const Term term : knapsack.terms) {
    if (term.coeff < 0) room -= term.coeff;
    items.push_back(
        {term, std::abs(term.coeff), term.coeff > 0 ? values[term.var] : 1 - values[term.var]});
  }
  const size_t size = findCover(items, room);
  vector<Value> totals = mapped(span(items).first(size), &Item::weight);  // of the heaviest few
  ranges::sort(totals, std::greater());
  std::partial_sum(totals.begin(), totals.end(), totals.begin());
  vector<Term> terms;
  Value limit = ssize(totals) - 1;
  double excess = -real(limit);
  for (size_t i = 0; i < items.size(); ++i) {
    const auto& [term, weight, taken] = items[i];
    const Value count = i < size ? 1 : ranges::upper_bound(totals, weight) - totals.begin();
    terms.push_back({term.coeff > 0 ? count : -count, term.var});
    if (term.coeff < 0) limit -= count;
    excess += real(count) * taken;
  }
  if (size > 0 && excess > kExcess) program.addCut(merged(terms), limit);
}

}  // namespace

void separateCovers(Program& program, const vector<double>& values, Budget& budget) {
  for (const flat::Linear& knapsack : program.knapsacks) {
    budget.spend(kStepsPerWeight * knapsack.terms.size());
    separateCover(program, knapsack, values);
  }
}

}  // namespace mini
