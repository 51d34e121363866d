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
      : Lns(toolbox, recipe, toolbox.definitions().inputs()) {}

 protected:
  static constexpr Value kConflictsPerStep = 50;

  // The items are the variables that it frees or keeps.
  Lns(Toolbox& toolbox, const Recipe& recipe, vector<Var> items, Guide guide = nullptr);

  void step() override;
  virtual Mac::Outcome searchAround(const std::set<Var>& freed);
  vector<Var>& items() { return items_; }  // a window frees a run of them

 private:
  enum Kind : std::uint8_t { kRandom, kWindow, kConnected, kKinds };

  std::set<Var> neighbourhood(int kind, size_t size);
  Var neighbourOf(Var x);

  vector<Var> items_;
  vector<bool> isItem_;  // by variable
  std::array<double, kKinds> merits_ = {1, 1, 1};
  std::array<double, kKinds> sizes_ = {3, 3, 3};
};

}  // namespace mini
