#pragma once

#include "extras/globals/propagators/history.h"

namespace mini {

// What a propagator will need to explain its inferences, where a hint is too small for it. The hint
// is then the number of a note. Backtracking drops the notes, and the root keeps only its last.
template <class Note> class Notes {
 public:
  int add(Engine& engine, const Note& note) {
    notes_.resize(engine.level() == 0 ? 0 : count_);
    notes_.push_back(note);
    engine.set(count_, std::ssize(notes_));
    return narrow(count_) - 1;
  }

  const Note& of(const Inference& inference) const { return notes_[inference.cause.hint]; }

 private:
  vector<Note> notes_;
  Index count_ = 0;  // of those on this branch
};

}  // namespace mini
