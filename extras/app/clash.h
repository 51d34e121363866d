// A minimal set of constraints that cannot hold together, for Goal::Why.
#pragma once

#include "extras/globals/reading/describe.h"

namespace mini {

// Shrinks an unsatisfiable list to a minimal one, by dropping ever shorter runs of its items while
// the rest stay unsatisfiable (Bakker et al., IJCAI 1993). The list is unsatisfiable at every
// moment, so it is of use even if `isSatisfiable` throws.
inline void shrinkClash(vector<int>& clash,
                        const std::function<bool(const vector<int>&)>& isSatisfiable) {
  for (auto length = ssize(clash); length > 0; length /= 2) {
    for (std::ptrdiff_t first = 0; first < ssize(clash);) {
      vector<int> rest = clash;
      rest.erase(rest.begin() + first, rest.begin() + std::min(first + length, ssize(rest)));
      if (isSatisfiable(rest)) first += length;
      else clash.swap(rest);
    }
  }
}

class Clash {
 public:
  using IsSatisfiable = std::function<bool(const FullInstance&, const vector<int>&)>;

  explicit Clash(const FullInstance& instance) : instance_(instance) {}

  // The instance must have no solution. Of a long conjunction or allDifferent, it also finds the
  // operands that matter.
  void find(const IsSatisfiable& isSatisfiable) {
    numbers_ = numbersBelow(instance_.constraints().size());
    shrinkClash(numbers_, std::bind_front(isSatisfiable, std::cref(instance_)));
    optional<FullInstance> trimmed;
    for (const int number : numbers_) {
      const Expr& e = instance_.constraints()[number].expr;
      if ((e.op != Op::And && e.op != Op::Ne) || e.args.size() <= kMostShownWhole) continue;
      if (!trimmed) trimmed = instance_;
      operands_.emplace(number, numbersBelow(e.args.size()));
      shrinkClash(operands_[number], [&](const vector<int>& rest) {
        trimmed->replace(number, partOf(number, rest));
        return isSatisfiable(*trimmed, numbers_);
      });
      trimmed->replace(number, partOf(number, operands_[number]));
    }
  }

  vector<string> lines() const {
    return mapped(numbers_, [&](int number) {
      const size_t all = instance_.constraints()[number].expr.args.size();
      if (!operands_.contains(number) || operands_.at(number).size() == all)
        return describeConstraint(instance_, number);
      return describeConstraint(instance_, number, partOf(number, operands_.at(number))) +
             ", in part";
    });
  }

 private:
  static constexpr size_t kMostShownWhole = 6;  // operands

  Constraint partOf(int number, const vector<int>& operands) const {
    Constraint part = instance_.constraints()[number];
    part.expr = join(part.expr.op, mapped(operands, [&](int i) { return part.expr.args[i]; }));
    return part;
  }

  const FullInstance& instance_;
  vector<int> numbers_;
  std::map<int, vector<int>> operands_;  // by number of a long constraint: those that are needed
};

}  // namespace mini
