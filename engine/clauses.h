// The clause store: the model's clauses, restart nogoods and learnt clauses.
#pragma once

#include <span>

#include "engine/store.h"

namespace mini {

constexpr int kNoOrigin = -1;  // of what no constraint of the model states

class Clauses {
 public:
  using Ref = int;  // a clause's address in the arena
  static constexpr int kPermanent = 0;

  explicit Clauses(Store& store) : store_(store) {}

  // Adds a clause at the root. Unless its glue is kPermanent, reduce() may delete it.
  void add(const std::vector<Atom>& atoms, int glue = kPermanent, int origin = kNoOrigin);

  // Adds a clause whose first atom alone is not false, and whose second became false last; makes the first true.
  bool learn(const std::vector<Atom>& atoms, int glue);

  bool propagate();

  // At a fixpoint of the root: deletes the less useful half of the learnt clauses.
  void reduce();

  // At a fixpoint of the root: from now on, clauses of a higher glue are kept but do not propagate.
  void limitGlue(int glue);

  std::span<const Lit> literals(Ref ref) const { return {&arena_[ref + kHeader], std::size_t(arena_[ref + kSize])}; }
  int origin(Ref ref) const { return arena_[ref + kOrigin]; }
  void markUsed(Ref ref, int glue);
  bool crowded() const { return learnt_ > capacity_ || arena_.size() > arenaLimit_; }

  std::uint64_t visits = 0;

 private:
  enum Field { kSize, kGlue, kUsed, kOrigin, kHeader };
  struct Watch {
    Lit blocker;  // if it is true, the clause need not be read
    Ref ref;      // complemented for a binary clause, which the blocker alone settles
  };

  Ref append(std::span<const Lit> lits, int glue, int origin);
  void attach(Ref ref);
  void rebuild();
  bool visit(Lit falsified);
  Ref next(Ref ref) const { return ref + kHeader + arena_[ref + kSize]; }

  Store& store_;
  std::vector<int> arena_;
  std::vector<std::vector<Watch>> watches_;  // by literal
  int glueLimit_ = kNever;
  std::size_t learnt_ = 0, capacity_ = 3000, arenaLimit_ = 1 << 25, reductions_ = 0;
};

}  // namespace mini
