// The first-order conditions, measured from a point's values and gradients and nothing else.
#pragma once

#include "core/sample.hpp"

namespace n4mcl::core {

// How far a point is from the first-order conditions. Both measures are relative: see docs/modes.md.
struct FirstOrderError {
  // Of the gradient of the Lagrangian.
  double residual = linalg::infinity;
  // The sum of multiplier times slack. A multiplier of the wrong sign makes it infinite.
  double gap = linalg::infinity;
};

// The size of each variable: max(1, |start|), or the width of its bounds if that is less and not zero.
Vector variable_scales(const Problem& problem);

// Rounding in f keeps any method from a residual much below the square root of eps |f| times the curvature.
// Where no lower f can be found, the residual is therefore compared with |f| as well.
enum class Progress { possible, stalled };

class OptimalityCheck {
 public:
  explicit OptimalityCheck(const Problem& problem);

  FirstOrderError measure(const Sample& sample, const Gradients& gradients, ConstSpan multipliers);

  // Of the point measured last: its error, and what its scaled residual is compared with.
  FirstOrderError error(Progress progress) const;
  double residual_size(Progress progress) const;

  // The objective's second derivative, in scales, near the start.
  void note_curvature(double curvature);

  ConstSpan scales() const { return scales_; }
  // What a change of f is compared with: |f|, or the objective's unit where f is near zero.
  double objective_size(double value) const { return std::max(std::abs(value), unit_); }

 private:
  struct Norms {
    double scaled = 0;
    double unscaled = 0;
  };

  double least_slope(Progress progress) const;
  Norms norms(ConstSpan x) const;
  double gap(const Sample& sample, ConstSpan multipliers) const;

  const Problem& problem_;
  Vector scales_;
  Vector residual_;
  double steepest_ = 0;  // The largest change of f that a gradient has promised over one scale.
  double largest_value_ = 0;
  double variation_ = 0;
  double unit_ = 1;
  double curvature_unit_ = 0;

  bool is_measured_ = false;
  Norms slope_;
  Norms unexplained_;
  double value_ = 0;
  double gap_ = 0;
};

}  // namespace n4mcl::core
