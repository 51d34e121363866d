// All of mini, and one more value of --var. docs/extending.md races it against dom/wdeg.
#include <mini.h>
#include <mini_extend.h>

using namespace mini;

// Conflict ordering (Gay, Hartert, Lecoutre and Schaus, CP 2015): the variable whose decision
// failed most recently. Among those that never have, the smallest domain.
class ConflictOrder : public ScoredOrder {
 public:
  explicit ConflictOrder(Context& context) : ScoredOrder(context), stamps_(variables()) {}

  void onFailure(const Failure& failure) override {
    if (failure.culprit == kNoVar) return;
    ++failures_;
    stamps_[failure.culprit] = failures_;
    touch(failure.culprit);  // its score has changed
  }

 private:
  double score(Var x) const override { return stamps_[x] + 1 / sizeOf(x); }

  std::vector<double> stamps_;  // by variable: the number of its last failure
  double failures_ = 0;
};

int main(int argc, char** argv) {
  const CustomSearch conflict = {.variableOrder = makeOrder<ConflictOrder>};
  return runCommandLine(argc, argv, {.heuristics = {{"conflict", conflict}}});
}
