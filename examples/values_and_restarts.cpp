// All of mini, with one more value of --val and one more of --restarts.
#include <mini_extend.h>

using namespace mini;

// The value nearest to the middle of the domain.
class MiddleFirst : public ScoredValues {
 public:
  using ScoredValues::ScoredValues;

 private:
  double score(Var x, Value v) const override {
    const Domain& d = engine().domain(x);
    return -std::abs(real(v) - real(d.min + d.max) / 2);
  }
};

// The runs may have 10, 20, 30, ... conflicts.
static bool arithmetic(const RunSoFar& run) {
  return real(run.conflicts) >= 10 * real(run.number + 1);
}

int main(int argc, char** argv) {
  return runCommandLine(argc, argv,
                        {.valueOrders = {{"middle", makeValues<MiddleFirst>}},
                         .restarts = {{"arithmetic", arithmetic}}});
}
