#include "search/nogoods.h"

namespace mini {

constexpr int kLongestNogood = 100;  // a longer one would hardly ever propagate

// When enumerating, every nogood is needed, or a solution could be listed again.
vector<vector<Atom>> nogoodsOf(const Context& context) {
  vector<vector<Atom>> nogoods;
  vector<Atom> undoDecisions;
  for (const Change& change : context.engine.trail()) {
    const int source = change.cause.source;
    if (change.level > kLongestNogood && !context.enumerating) break;
    if (source == Cause::kDecision) undoDecisions.push_back(!change.atom);
    if (source == Cause::kRefutation) nogoods.push_back(appended(undoDecisions, change.atom));
  }
  return nogoods;
}

void Nogoods::add(vector<Atom> clause) {
  std::erase_if(clause, [&](Atom atom) { return engine().isFalse(atom); });
  if (clause.empty()) fail();
  if (clause.size() == 1) post(clause[0], 0);
  if (clause.size() < 2) return;
  watchers_[clause[0].var].push_back(clauses_.size());
  watchers_[clause[1].var].push_back(clauses_.size());
  clauses_.push_back(std::move(clause));
}

// A clause whose watch has turned false finds another, or else makes its last atom true.
bool Nogoods::notify(int slot) {
  const auto isFalse = [&](Atom atom) { return engine().isFalse(atom); };
  bool consistent = true;
  for (const size_t number : std::exchange(watchers_[slot], {})) {
    vector<Atom>& clause = clauses_[number];
    if (clause[1].var != slot || (clause[0].var == slot && isFalse(clause[0])))
      std::swap(clause[0], clause[1]);
    if (consistent && isFalse(clause[1]) && !engine().isTrue(clause[0])) {
      const auto other = std::find_if_not(clause.begin() + 2, clause.end(), isFalse);
      if (other != clause.end()) std::swap(clause[1], *other);
      else consistent = post(clause[0], 0);
    }
    watchers_[clause[1].var].push_back(number);
  }
  return consistent;
}

}  // namespace mini
