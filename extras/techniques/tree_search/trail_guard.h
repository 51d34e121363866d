// Where one decision moves thousands of bounds thousands of times, the trail grows with the square
// of the problem. Once there is a solution, a run that goes that way is abandoned. The trail that
// is allowed grows with the work done, so the search stays complete.
#pragma once

#include "extras/techniques/context.h"

namespace mini {

class TrailGuard : public TrailReader {
 public:
  static constexpr double kBytesPerChange = 512;  // with what propagators save, and a wide margin

  TrailGuard(Context& context, double bytesLeft) : context_(context), engine_(context.engine) {
    for (const Domain& d : engine_.domains())
      usual_ += real(kMovesPerVariable + (d.listed() ? 2 * d.capacity : 0));
    if (kBytesPerChange * usual_ > bytesLeft)
      thrift_ = std::max(bytesLeft / (kBytesPerChange * usual_), kUtmostThrift);
    engine_.readers().push_back(this);
  }
  TrailGuard(const TrailGuard&) = delete;
  ~TrailGuard() override { std::erase(engine_.readers(), this); }

  // Nothing if the search was abandoned. The caller must then return to the root.
  optional<Mac::Outcome> watch(auto search) {
    isWatching_ = context_.incumbent.exists() && !context_.enumerating;
    try {
      const Mac::Outcome outcome = search();
      isWatching_ = false;
      return outcome;
    } catch (const TooLong&) {
      isWatching_ = false;
      return nullopt;
    }
  }

 private:
  struct TooLong {};

  static constexpr Index kMovesPerVariable = 30;
  static constexpr double kWorkPerMove = 10'000;
  static constexpr double kUtmostThrift = 0.1;

  bool catchUp() override {
    if (!isWatching_ || engine_.level() == 0) return true;
    const double allowed = thrift_ * (usual_ + real(engine_.work().total()) / kWorkPerMove);
    if (engine_.now() > allowed) throw TooLong();
    return true;
  }

  const Context& context_;
  Engine& engine_;
  double usual_ = 0;   // in changes
  double thrift_ = 1;  // the part of that which the memory affords
  bool isWatching_ = false;
};

}  // namespace mini
