#include "extras/techniques/portfolio/record.h"

namespace mini {
namespace {

constexpr double kWeightOfATurn = 0.25;
constexpr double kMostClaimed = 3;

constexpr double kMostExtraTurns = 8;
constexpr double kWorkPerExtraTurn = 2e8;
constexpr double kWorkPerExtraTurnInSight = 5e6;
constexpr double kPatienceForGains = 3;  // times the work up to the last

// The work that a proof would still take, over the work so far.
constexpr double kInSight = 4;
constexpr double kHopeless = 1e6;

// How many times slower than the best an arm may be, and still earn. An estimate of a far end is
// rough, and on a problem with solutions luck counts for more.
constexpr double kNearTheBest = 4;
constexpr double kRoughlyAsGood = 1000;

void shareOut(double turns, const vector<double>& merits, double margin, vector<double>& extras) {
  const double best = ranges::max(merits);
  const auto earns = [&](double merit) { return merit * margin > best; };
  const double earners = real(ranges::count_if(merits, earns));
  for (size_t i = 0; i < merits.size(); ++i)
    if (earns(merits[i])) extras[i] += std::min(std::floor(turns), kMostExtraTurns) / earners;
}

}  // namespace

void Record::note(double work, double closed, double refuted) {
  improves_ += (closed / work - improves_) * kWeightOfATurn;
  claimed_ += refuted;
  const double rate = refuted / work;
  if (!std::isnormal(rate)) return;
  if (refutes_ == 0) refutes_ = rate;
  refutes_ *= std::pow(rate / refutes_, kWeightOfATurn);  // geometric, since turns differ by far
}

// Whoever has refuted the whole space several times over, and is not done, is not believed.
double Record::refutes() const { return claimed_ < kMostClaimed ? refutes_ : 0; }

// With an objective, a far proof is worth less than a better solution.
vector<double> extraTurns(const vector<Record>& records, Stage stage) {
  vector<double> extras(records.size());
  if (records.empty()) return extras;
  const double usual = stage.work / kWorkPerExtraTurn;
  if (stage.work < kPatienceForGains * stage.lastGain)
    shareOut(usual, mapped(records, &Record::improves), kNearTheBest, extras);
  const vector<double> rates = mapped(records, &Record::refutes);
  const double pace = ranges::max(rates) * stage.work;
  if (pace * kInSight >= 1)
    shareOut(stage.work / kWorkPerExtraTurnInSight, rates, kNearTheBest, extras);
  else if (pace * kHopeless >= 1 && !stage.hasCost) shareOut(usual, rates, kRoughlyAsGood, extras);
  return extras;
}

}  // namespace mini
