// x - y = z + offset, or |x - y| = z, to arc consistency. The domains of x and y each fit one word, so a shift and
// an AND find all the supports of a value of z at once, and a call is linear in the size of z's domain. It is the
// idea of word-parallel arc consistency (Lecoutre and Vion, 2008), with shifts in place of a stored matrix.
#pragma once

#include "engine/engine.h"

namespace mini {

template <class Mask>
class Difference : public Propagator {
 public:
  static constexpr Value kWidth = 8 * sizeof(Mask);  // the initial values of x, and of y, must span at most this

  Difference(Engine& engine, std::vector<Var> xyz, Value offset, bool absolute)
      : Propagator(engine, "difference", std::move(xyz)), offset_(offset), lastSign_(absolute ? -1 : 1) {}

  bool propagate() override {
    const std::array<Mask, 2> values = {maskOf(0), maskOf(1)};
    std::array<Mask, 2> supported = {};
    const Value origin = offset_ + domain(1).value(0) - domain(0).value(0);
    engine_.spend(10 + 2 * domain(2).size);
    if (lastSign_ < 0 && !setMin(2, 0, -1)) return false;
    for (const int c : domain(2)) {
      Mask found = 0;
      for (int sign = 1; sign >= lastSign_; sign -= 2) {
        const Value shift = origin + sign * domain(2).value(c);
        const Mask xs = values[0] & shifted(values[1], shift);
        found |= xs;
        supported[1] |= shifted(xs, -shift);
      }
      supported[0] |= found;
      if (found == 0 && !remove(2, c)) return false;
    }
    for (const int slot : {0, 1}) {
      const Mask lost = values[slot] & ~supported[slot];
      for (int w = 0; w < kWidth / 64; ++w) {
        for (const int i : Bits{static_cast<Word>(lost >> (64 * w)), w}) {
          if (!remove(slot, domain(slot).find(domain(slot).value(0) + i))) return false;
        }
      }
    }
    return true;
  }

  // The narrower of the other two domains, and for each of its values the absence of a partner in the third.
  void explain(const Inference& inference, std::vector<Atom>& reason) override {
    const int target = inference.cause.hint;
    if (target < 0) return;
    const auto width = [&](int slot) { return past(slot, inference).hi - past(slot, inference).lo; };
    const int known = std::ranges::min({(target + 1) % 3, (target + 2) % 3}, {}, width), third = 3 - target - known;
    const Store::Past domainThen = past(known, inference);
    domainThen.describe(reason);
    for (Index a = domainThen.lo; a <= domainThen.hi; ++a) {
      for (int sign = 1; sign >= lastSign_ && domainThen.contains(a); sign -= 2) {
        const std::array<Value, 3> coeffs = {1, -1, -sign};
        const Value rest = coeffs[target] * domain(target).value(inference.atom.index) + coeffs[known] * domain(known).value(a);
        reason.push_back(!engine_.equals(scope_[third], (offset_ - rest) * coeffs[third]));
      }
    }
  }

 private:
  static Mask shifted(Mask mask, Value by) { return std::abs(by) >= kWidth ? 0 : by >= 0 ? mask << by : mask >> -by; }

  Mask maskOf(int slot) const {
    std::array<Word, 3> words = {};
    domain(slot).addValuesTo(words.data(), domain(slot).value(0));
    return words[0] | shifted(words[1], 64);
  }

  Value offset_;
  int lastSign_;
};

}  // namespace mini
