#pragma once

#include "api/custom_search.h"
#include "api/settings.h"

namespace mini {

// One engine at work on one problem: it posts the problem, chooses the strategy that the options
// ask for, and runs it. The engine must be empty, and all the arguments must outlive it.
class Worker {
 public:
  Worker(const Problem& problem, Engine& engine, const Options& options, Incumbent::Report report);

  // Before post().
  void watch(unique_ptr<Observer> observer) { observer_ = std::move(observer); }
  void customise(const CustomSearch& custom);
  void inspect(Equipment inspector) { settings_.inspector = std::move(inspector); }

  void post();
  void run();                         // until the search is finished, or the problem's poll throws
  void step() { strategy_->step(); }  // a part of that

  Observer& observer() const { return *observer_; }
  Context& context() { return *context_; }
  const Context& context() const { return *context_; }
  void addStatisticsTo(Result& result) const;

 private:
  unique_ptr<Strategy> makeStrategy();
  optional<Atom> askUser() const;

  const Problem& problem_;
  Engine& engine_;
  const Options& options_;
  Settings settings_;
  Incumbent::Report report_;
  CustomSearch custom_;
  unique_ptr<Observer> observer_ = std::make_unique<Observer>();
  optional<Context> context_;
  unique_ptr<Strategy> strategy_;
};

}  // namespace mini
