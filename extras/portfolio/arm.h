#pragma once

#include "extras/portfolio/searcher.h"

namespace mini {

// One way of working on the problem, which shares its time with others. Only step() has to be
// written. A step begins and ends at the root.
class Arm {
 public:
  virtual ~Arm() = default;

  void takeTurn() {
    while (hasWork() && engine().propagate()) {
      step();
      if (toolbox_.turnIsOver()) break;
    }
    if (!context().finished()) endTurn();
  }

  virtual bool hasWork() const { return true; }
  virtual bool hasComeNearer() { return false; }  // to a first solution, since it was last asked
  virtual double estimate() const { return searcher_.estimate(); }  // of the work left for a proof

 protected:
  Arm(Toolbox& toolbox, const Recipe& recipe, Guide guide = nullptr)
      : toolbox_(toolbox), searcher_(toolbox, recipe, std::move(guide)) {}

  virtual void step() = 0;
  virtual void endTurn() {}

  Toolbox& toolbox() const { return toolbox_; }
  Context& context() const { return toolbox_.context(); }
  Engine& engine() const { return context().engine; }
  Searcher& searcher() { return searcher_; }

 private:
  Toolbox& toolbox_;
  Searcher searcher_;
};

}  // namespace mini
