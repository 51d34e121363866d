// Large-neighbourhood search (Shaw, CP 1998): keep most inputs as in the best solution, and search
// the rest briefly. What is kept is decided, not posted, so nothing is lost to the complete search.
// Each kind of neighbourhood grows when it is searched out and shrinks when it is not, and the
// kinds that find solutions are drawn more often.
#pragma once

#include <set>

#include "extras/portfolio/arm.h"

namespace mini {

// It needs a solution, and at least three inputs.
class Lns : public Arm {
 public:
  Lns(Toolbox& toolbox, const Recipe& recipe)
      : Arm(toolbox, recipe), definitions_(toolbox.definitions()) {}

 private:
  enum Kind : std::uint8_t { kRandom, kWindow, kConnected, kKinds };

  void step() override;
  std::set<Var> neighbourhood(int kind, size_t size);
  Var neighbourOf(Var x);

  const Definitions& definitions_;
  std::array<double, kKinds> merits_ = {1, 1, 1};
  std::array<double, kKinds> sizes_ = {3, 3, 3};
};

}  // namespace mini
