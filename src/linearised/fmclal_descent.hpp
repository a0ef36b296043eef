// The second phase of FMCLAL: iterations that lower f within the domain, each opened by the test for
// optimality.
#pragma once

#include "linearised/fmclal_feasibility.hpp"
#include "linearised/multipliers.hpp"

namespace n4mcl::linearised {

class Descent {
 public:
  struct Progress {
    Ending ending;
    core::FirstOrderError error;  // Where the iteration began.
    double gain = 0;
    bool is_cramped = false;
  };

  explicit Descent(Iteration& iteration);

  // To be called whenever the domain or the point has been changed from outside.
  void resume();
  // One iteration. The domain is widened only for inequalities that prove to leave no interior.
  core::Task<Progress> step(Domain& domain);

  const Multipliers& multipliers() const { return multipliers_; }
  core::FrameStack& frames() const { return context_.frames(); }

 private:
  core::Assessment assess(bool is_linearised);
  core::Task<bool> make_room(Domain& domain);
  core::Task<bool> recover();

  Iteration& iteration_;
  const core::Context& context_;
  const core::Sample& point_;
  MoveLimits limits_;
  Multipliers multipliers_;
  double last_radius_;  // Of the move limits after the last move.
  int failures_ = 0;
  bool has_probed_ = false;
  double restart_value_ = linalg::infinity;
};

}  // namespace n4mcl::linearised
