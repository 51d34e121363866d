// x - y = z + offset, or |x - y| = z, to arc consistency. The domains of x and y each fit a mask of
// one or two words, so a shift and an AND find all the supports of a value of z at once, and a call
// is linear in the size of z's domain. It is the idea of word-parallel arc consistency (Lecoutre
// and Vion, 2008), with shifts in place of a stored matrix.
#pragma once

#include "engine/propagator.h"

namespace mini {

using DoubleWord = unsigned __int128;

// The domains must be listed. The initial values of x, and of y, must span no more than a Mask has
// bits. An absolute z must not be negative.
template <class Mask> class Difference : public Propagator {
 public:
  enum Slot : std::uint8_t { kX, kY, kZ };
  static constexpr Value kWidth = 8 * sizeof(Mask);

  Difference(Engine& engine, vector<Var> xyz, Value offset, bool absolute)
      : Propagator(engine, "difference", std::move(xyz)), offset_(offset), absolute_(absolute) {}

  bool notify(int /*slot*/) override { return totalSize() == lastTotalSize_ || schedule(); }
  bool propagate() override;
  Index effort() const override { return kSetUpSteps + domain(kZ).size * Index{sizeof(Mask) / 4}; }

  Value offset() const { return offset_; }
  bool isAbsolute() const { return absolute_; }

 private:
  static constexpr Index kSetUpSteps = 20;

  static Mask shifted(Mask mask, Value by);
  Index totalSize() const { return domain(kX).size + domain(kY).size + domain(kZ).size; }
  Mask maskOf(int slot) const;
  bool keepOnly(int slot, Mask values);

  Value offset_;
  bool absolute_;
  Index lastTotalSize_ = 0;
};

}  // namespace mini
