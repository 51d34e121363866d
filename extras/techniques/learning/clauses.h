// Unit propagation with two watched literals (Moskewicz et al., "Chaff", DAC 2001). A clause is
// read only when one of its two watches turns false, and backtracking costs nothing. When all its
// literals but one are false, the last is made true.
#pragma once

#include "extras/techniques/learning/literals.h"
#include "extras/techniques/learning/reasons.h"
#include "model/util.h"

namespace mini {

// The hint of a change is its clause.
// It holds the model's clauses, and those that the search derives. A derived one has a *glue* above
// zero, lower for a better one, and may be discarded again.
class Clauses final : public Inferrer {
 public:
  using Ref = int;  // a clause's address; compact() changes it
  static constexpr int kPermanent = 0;

  // What a policy of forgetting knows of a clause.
  struct Merit {
    int glue = kPermanent;
    int lives = 1;
    bool vivified = false;
  };

  explicit Clauses(Reasons& reasons);

  void add(const vector<Atom>& atoms, Merit merit, int origin = kNoOrigin);  // at the root

  // Adds a clause whose first atom alone is not false, and whose second became false last, and
  // makes the first true.
  void addAsserting(const vector<Atom>& atoms, int glue);

  bool catchUp() override;
  void rewind(Time length) override { literals_.rewind(length); }
  void explain(const Inference& inference, Reason& reason) override;

  vector<Var> scopeOf(Cause cause) override;
  int originOf(Cause cause) const override { return arena_[cause.hint + kOrigin]; }

  bool isCause(Cause cause) const { return cause.source == causeWith(0).source; }
  const Literals& literals() {
    literals_.catchUp();
    return literals_;
  }

  // For tests: it is shown each clause before that is added.
  void inspectWith(std::function<void(const vector<Atom>&)> inspector) {
    inspector_ = std::move(inspector);
  }

  span<const Lit> literalsOf(Ref ref) const { return {&arena_[ref] + kHeader, size_t(size(ref))}; }
  int size(Ref ref) const { return arena_[ref + kSize]; }
  Merit merit(Ref ref) const { return meritIn(&arena_[ref]); }
  void setMerit(Ref ref, Merit merit);
  vector<Ref> derived() const;
  const vector<int>& occurrences() const { return occurrences_; }  // by variable, in those for good
  int derivedCount() const { return derivedCount_; }
  size_t footprint() const { return arena_.size(); }

  // These three need a fixpoint of the root.
  void discard(Ref ref) { arena_[ref + kGlue] = kDiscarded; }  // at the next compact()
  void compact();
  void limitGlue(int glue);  // clauses above it are kept, but no longer propagate

 private:
  static constexpr int kDiscarded = -1;
  enum Field : std::uint8_t { kOrigin, kGlue, kLives, kVivified, kResume, kSize, kHeader };

  struct Watch {
    Lit blocker;  // another of the clause's literals: if it is true, the clause need not be read
    Ref ref;      // complemented for a binary clause, which the blocker alone settles
  };

  static Merit meritIn(const int* head) {
    return {head[kGlue], head[kLives], head[kVivified] != 0};
  }
  Ref append(const vector<Lit>& lits, Merit merit, int origin);
  bool post(Lit lit, Ref ref);
  bool visit(Lit falsified);
  bool moveWatch(Ref ref, Lit falsified, Lit other);
  Lit* findWatch(Ref ref, const std::int8_t* truth);

  Literals literals_;
  std::function<void(const vector<Atom>&)> inspector_;
  vector<int> arena_;                     // each clause's header, then its literals, watches first
  vector<vector<Watch>> watches_;         // by literal
  vector<std::pair<Lit, Watch>> parked_;  // of the clauses above the limit, once they have been met
  vector<int> occurrences_;
  int derivedCount_ = 0;
  int glueLimit_ = INT32_MAX;
};

}  // namespace mini
