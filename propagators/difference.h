// x - y = z + offset, or |x - y| = z, to arc consistency. The domains of x and y each fit one word, so a shift and
// an AND find all the supports of a value of z at once, and a call is linear in the size of z's domain. It is the
// idea of word-parallel arc consistency (Lecoutre and Vion, 2008), with shifts in place of a stored matrix.
#pragma once

#include "engine/engine.h"

namespace mini {

// The initial values of x, and of y, must span no more than a Mask has bits. An absolute z must not be negative.
template <class Mask> struct Difference : Propagator {
  Difference(Engine& engine, vector<Var> xyz, Value offset, bool absolute)
      : Propagator(engine, "difference", std::move(xyz)), offset_(offset), lastSign_(absolute ? -1 : 1) {}

  bool notify(int /*slot*/) override { return sizes() == lastSizes_ || schedule(); }

  bool propagate() override {
    const Mask xs = maskOf(0), ys = maskOf(1);
    std::array<Mask, 2> supported = {};
    const Value origin = offset_ + domain(1).base - domain(0).base;
    const auto support = [&](Value shift) {
      const Mask found = xs & shifted(ys, shift);
      supported = {supported[0] | found, supported[1] | shifted(found, -shift)};
      return found;
    };
    const auto isSupported = [&, &z = domain(2)](int c) {
      return (support(origin + z.value(c)) | (lastSign_ < 0 ? support(origin - z.value(c)) : 0)) != 0;
    };
    engine_.spend(20 + domain(2).size * sizeof(Mask) / 4);
    if (!filter(2, isSupported)) return false;
    for (const int slot : {0, 1}) {
      const auto kept = [&, &d = domain(slot)](int a) { return (supported[slot] >> (d.value(a) - d.base) & 1) != 0; };
      if (supported[slot] != (slot == 0 ? xs : ys) && !filter(slot, kept)) return false;
    }
    engine_.set(lastSizes_, sizes());
    return true;
  }

  // The narrower of the other two domains, and for each of its values the absence of a partner in the third.
  void explain(const Inference& inference, Reason& reason) override {
    const auto width = [&](int slot) { return past(slot, inference).hi - past(slot, inference).lo; };
    const int own = inference.cause.hint, known = ranges::min((own + 1) % 3, (own + 2) % 3, {}, width);
    const Store::Past then = past(known, inference);
    then.describe(reason);
    for (Index a = then.lo; a <= then.hi; ++a) {
      for (int sign = 1; sign >= lastSign_ && then.contains(a); sign -= 2) {
        const std::array<Value, 3> coeffs = {1, -1, -sign};
        const Value two = coeffs[own] * domain(own).value(inference.atom.index) + coeffs[known] * then.value(a);
        reason.push_back(!engine_.equals(scope[3 - own - known], (offset_ - two) * coeffs[3 - own - known]));
      }
    }
  }

 private:
  static constexpr Value kWidth = 8 * sizeof(Mask);
  static Mask shifted(Mask mask, Value by) { return std::abs(by) >= kWidth ? 0 : by >= 0 ? mask << by : mask >> -by; }
  Index sizes() const { return domain(0).size + domain(1).size + domain(2).size; }

  Mask maskOf(int slot) const {
    std::array<Word, 3> words = {};
    domain(slot).addValuesTo(words.data(), domain(slot).base);
    return words[0] | shifted(words[1], 64);
  }

  Value offset_, lastSign_, lastSizes_ = 0;
};

}  // namespace mini
