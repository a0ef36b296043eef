// Before MODE 1 rests on differences of noisy values, a few more calls test what their error estimates took
// for granted. Each test that fails mends the steps, and the run goes on with new gradients.
#pragma once

#include "core/differences/noise_watch.hpp"

namespace n4mcl::core {

class DifferenceAudit {
 public:
  // Of the last gradients that the watch has seen.
  DifferenceAudit(Simulator& simulator, Scales& scales, NoiseWatch& watch);

  FrameStack& frames() { return simulator_.frames(); }

  Task<bool> finds_fault(double objective_size, bool may_widen_scales);

 private:
  Task<bool> are_steps_too_long(double objective_size);
  Task<bool> are_bounds_held_by_truncation();
  Task<bool> misses_slope(ConstSpan move, Stencil stencil);

  Simulator& simulator_;
  const Problem& problem_;
  Scales& scales_;
  const NoiseWatch& watch_;
  DifferenceGradients& differences_;
  const Sample& centre_;
  const Gradients& gradients_;
  Vector sizes_;
  Sample probe_;
};

}  // namespace n4mcl::core
