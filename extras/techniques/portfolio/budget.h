// What a technique may still use, in steps of work and in bytes. A long loop spends its steps here
// and stops when they are spent; a large allocation is announced here before it is made.
#pragma once

#include "engine/work.h"
#include "model/util.h"

namespace mini {

// Whoever lets this pass has given up, and gives its memory back as it is destroyed.
struct OutOfBytes {};

class Budget {
 public:
  explicit Budget(Work& work, double steps = HUGE_VAL, double bytes = HUGE_VAL) : work_(work) {
    renew(steps, bytes);
  }

  // From now on: so many steps, and so many bytes beyond those allocated.
  void renew(double steps, double bytes) {
    end_ = real(work_.total()) + steps;
    room_ = bytes;
  }

  // It counts the engine's work too. It may throw to stop the whole search.
  void spend(std::integral auto steps) {
    work_.add(steps);
    work_.pollIfDue();
  }
  double stepsLeft() const { return end_ - real(work_.total()); }
  bool isSpent() const { return stepsLeft() <= 0; }
  Budget part(double steps) const { return Budget(work_, std::min(steps, stepsLeft()), room_); }

  double room() const { return room_; }
  bool hasRoomFor(double bytes) const { return bytes <= room_; }
  void allocate(double bytes) {
    if (!hasRoomFor(bytes)) throw OutOfBytes();
    room_ -= bytes;
    allocated_ += bytes;
  }
  void release(double bytes) { allocate(-bytes); }
  double allocated() const { return allocated_; }

 private:
  Work& work_;
  double end_ = 0;  // on the count of work
  double room_ = 0;
  double allocated_ = 0;
};

}  // namespace mini
