// A run in progress: the start, the method, and the second look that its verdict gets.
#pragma once

#include "core/monitor.hpp"
#include "run/journal/journal.hpp"

namespace n4mcl::run {

class Engine {
 public:
  // The problem has been checked and completed. The journal may be null.
  Engine(const core::Problem& problem, const core::Settings& settings, core::Log& log, core::Counts& counts,
         journal::Journal* journal, core::History history);

  core::FrameStack& frames() { return channel_.frames(); }
  core::Simulator& simulator() { return channel_.simulator(); }
  core::Monitor& monitor() { return monitor_; }

  // Goes on until the simulator is needed, or there is a verdict.
  std::optional<core::Status> proceed();

 private:
  core::Task<core::Status> solve();
  std::optional<core::Status> resume();
  void note_iterate(const core::Sample& sample);
  core::Task<bool> has_better_gradients(core::Status status, bool began_rough);
  core::Task<bool> get_out(core::Status status);
  core::Task<core::Status> look_for_wrong_gradient(core::Status status);
  core::Status revised(core::Status status);
  core::Status interrupted(core::Status interruption);

  journal::Journal* journal_;
  core::Channel channel_;
  core::Monitor monitor_;
  core::Context context_;
  core::Sample point_;
  std::optional<core::Sample> start_;  // Until a second opinion has been sought, if it is not feasible.
  core::Gradients gradients_;
  std::optional<core::Status> verdict_;  // Set while only its cause is being looked for.
  int audits_ = 0;
  bool has_begun_ = false;
  bool has_start_ = false;
  core::Task<core::Status> task_;  // Last, so that it is unwound first.
};

}  // namespace n4mcl::run
