// Jobs on one machine must queue. Weighted by their lengths, the starts of a set of them add up to
// at least what they would if the jobs ran without a break from the earliest time (Queyranne,
// 1993). The sets to try are the first few in order of their midpoints, so a round sorts the jobs.
#include "extras/techniques/relaxation/columns.h"

namespace mini {

constexpr double kLeastExcess = 0.5;  // that is worth a row

void separateQueues(Program& program, const vector<double>& values, Budget& budget) {
  for (vector<Program::Job>& jobs : program.machines) {
    const auto startOf = [&](const Program::Job& job) {
      return activityOf(job.start.terms, values) + real(job.start.constant);
    };
    ranges::stable_sort(jobs, {},
                        [&](const auto& job) { return 2 * startOf(job) + real(job.length); });
    LinearSum starts;  // negated
    Value earliest = kMaxValue;
    Value busy = 0;
    Value waiting = 0;
    for (const Program::Job& job : jobs) {
      addTo(starts, job.start, -job.length);
      earliest = std::min(earliest, job.earliest);
      waiting += job.length * busy;
      busy += job.length;
      const Value limit = -earliest * busy - waiting - starts.constant;
      budget.spend(Work::kPerNode + starts.terms.size());
      if (activityOf(starts.terms, values) > real(limit) + kLeastExcess)
        program.addCut(merged(starts.terms), limit);
    }
  }
}

}  // namespace mini
