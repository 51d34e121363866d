// x - y = z + offset, or |x - y| = z, to arc consistency. The domains of x and y each fit a mask of
// one or two words, so a shift and an AND find all the supports of a value of z at once, and a call
// is linear in the size of z's domain. It is the idea of word-parallel arc consistency (Lecoutre
// and Vion, 2008), with shifts in place of a stored matrix.
#pragma once

#include "engine/propagator.h"
#include "extras/techniques/propagators/value_bits.h"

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

  bool propagate() override {
    const Mask xs = maskOf(kX);
    const Mask ys = maskOf(kY);
    Mask supportedXs = 0;
    Mask supportedYs = 0;
    const Value origin = offset_ + domain(kY).base - domain(kX).base;
    const auto collectPairs = [&](Value difference) {
      const Mask found = xs & shifted(ys, origin + difference);
      supportedXs |= found;
      supportedYs |= shifted(found, -(origin + difference));
      return found;
    };
    const Domain& z = domain(kZ);
    const auto isSupported = [&](int c) {
      Mask found = collectPairs(z.value(c));
      if (absolute_) found |= collectPairs(-z.value(c));
      return found != 0;
    };
    if (!filter(kZ, isSupported)) return false;
    if (supportedXs != xs && !keepOnly(kX, supportedXs)) return false;
    if (supportedYs != ys && !keepOnly(kY, supportedYs)) return false;
    engine().set(lastTotalSize_, totalSize());
    return true;
  }

  Index effort() const override { return kSetUpSteps + domain(kZ).size * Index{sizeof(Mask) / 4}; }

  Value offset() const { return offset_; }
  bool isAbsolute() const { return absolute_; }

 private:
  static constexpr Index kSetUpSteps = 20;

  static Mask shifted(Mask mask, Value by) {
    if (std::abs(by) >= kWidth) return 0;
    return by >= 0 ? mask << by : mask >> -by;
  }

  Index totalSize() const { return domain(kX).size + domain(kY).size + domain(kZ).size; }

  // Bit i stands for the value base + i.
  Mask maskOf(int slot) const {
    std::array<Word, 3> words = {};
    addValuesTo(words.data(), domain(slot), domain(slot).base);
    return words[0] | shifted(words[1], kWordBits);
  }

  bool keepOnly(int slot, Mask values) {
    const Domain& d = domain(slot);
    return filter(slot, [&](int a) { return (values >> (d.value(a) - d.base) & 1) != 0; });
  }

  Value offset_;
  bool absolute_;
  Index lastTotalSize_ = 0;
};

}  // namespace mini
