#include "propagators/difference.h"

namespace mini {

template <class Mask> Mask Difference<Mask>::shifted(Mask mask, Value by) {
  if (std::abs(by) >= kWidth) return 0;
  return by >= 0 ? mask << by : mask >> -by;
}

// Bit i stands for the value base + i.
template <class Mask> Mask Difference<Mask>::maskOf(int slot) const {
  std::array<Word, 3> words = {};
  domain(slot).addValuesTo(words.data(), domain(slot).base);
  return words[0] | shifted(words[1], kWordBits);
}

template <class Mask> bool Difference<Mask>::propagate() {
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

template <class Mask> bool Difference<Mask>::keepOnly(int slot, Mask values) {
  const Domain& d = domain(slot);
  return filter(slot, [&](int a) { return (values >> (d.value(a) - d.base) & 1) != 0; });
}

template class Difference<Word>;
template class Difference<DoubleWord>;

}  // namespace mini
