// Phase 2 of FMCLAL: iterations that lower f within the domain, each opened by the test for optimality.
#pragma once

#include <functional>

#include "linearised/fmclal_feasibility.hpp"
#include "linearised/multipliers.hpp"

namespace n4mcl::linearised {

// Whether a descent has gone so far that f is likely to have no minimum in its domain.
bool has_run_away(const core::Context& context, ConstSpan from, ConstSpan to);

class Descent {
 public:
  struct Progress {
    Ending ending = std::nullopt;
    bool is_solved = false;  // The caller's test ended the iteration before any move.
    double gain = 0;
    bool is_cramped = false;
  };

  // Whether a relaxed problem counts as solved, given how far the point is from solving the true one.
  using Test = std::function<bool(const core::FirstOrderError&)>;

  explicit Descent(Iteration& iteration);

  // To be called whenever the domain or the point has been changed from outside.
  void resume();
  // One iteration; the test may be empty. The domain is widened only for inequalities that prove to leave no
  // interior.
  core::Task<Progress> step(Domain& domain, const Test& is_solved);

  const Multipliers& multipliers() const { return multipliers_; }
  core::FrameStack& frames() const { return context_.frames(); }

 private:
  bool linearise(const Domain& domain);
  Ending verdict(const core::Assessment& assessment) const;
  core::Task<bool> mend_linearisation(Domain& domain, const core::Assessment& assessment);
  core::Task<bool> leave_saddle();
  core::Task<bool> restart();

  Iteration& iteration_;
  const core::Context& context_;
  const core::Sample& point_;
  MoveLimits limits_;
  Multipliers multipliers_;
  double last_radius_;  // Of the move limits after the last move.
  int failures_ = 0;
  bool has_probed_ = false;
  bool has_descended_ = false;
  double restart_value_ = linalg::infinity;  // f at the last restart.
};

}  // namespace n4mcl::linearised
