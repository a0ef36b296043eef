// The first-order conditions, measured from a point's values and gradients and nothing else.
#pragma once

#include "core/sample.hpp"

namespace n4mcl::core {

// How far a point is from the first-order conditions. Both measures are relative: see docs/modes.md.
struct FirstOrderError {
  double residual = linalg::infinity;  // Of the gradient of the Lagrangian.
  double gap =
      linalg::infinity;  // The sum of multiplier times slack, a multiplier of wrong sign being infinite.
};

// The size of each variable: max(1, |start|), or the width of its bounds if that is less and not zero.
Vector variable_scales(const Problem& problem);

class OptimalityCheck {
 public:
  explicit OptimalityCheck(const Problem& problem);

  FirstOrderError measure(const Sample& sample, const Gradients& gradients, ConstSpan multipliers);

  ConstSpan scales() const { return scales_; }
  // What a change of f is compared with: |f|, or the objective's unit where f is near zero.
  double objective_size(double value) const { return std::max(std::abs(value), unit_); }

 private:
  double gap(const Sample& sample, ConstSpan multipliers) const;

  const Problem& problem_;
  Vector scales_;
  Vector residual_;
  double steepest_ =
      0;  // The largest change of f that its gradient has promised over one scale of a variable.
  double unit_ = 0;
};

}  // namespace n4mcl::core
