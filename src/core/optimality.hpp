// The first-order conditions, measured from a point's values and gradients and nothing else.
#pragma once

#include "core/scales.hpp"

namespace n4mcl::core {

// How far a point is from the first-order conditions. Both measures are relative: see docs/modes.md.
struct FirstOrderError {
  // Of the gradient of the Lagrangian.
  double residual = linalg::infinity;
  // The sum of multiplier times slack. A multiplier of the wrong sign makes it infinite.
  double gap = linalg::infinity;
};

// What the values cannot show, and the conditions therefore do not ask for.
struct Allowance {
  ConstSpan slopes;  // One a variable, or none.
  double gap = 0;
};

// Rounding in f keeps any method from a residual much below the square root of eps |f| times the curvature.
// Where no lower f can be found, the residual is therefore compared with |f| as well.
enum class Progress { possible, stalled };

class OptimalityCheck {
 public:
  OptimalityCheck(const Problem& problem, const Scales& scales);

  // `curvatures` are the objective's second derivatives in the scaled variables, or empty.
  FirstOrderError measure(const Sample& sample, const Gradients& gradients, ConstSpan multipliers,
                          ConstSpan curvatures);

  // Of the point measured last: its error, and what its scaled residual is compared with.
  FirstOrderError error(Progress progress, Allowance allowance = {}) const;
  double residual_size(Progress progress) const;
  // The gradient of the Lagrangian.
  ConstSpan residuals() const { return residual_; }
  // The objective's largest slope in the caller's units, and the gap in those of f.
  double unscaled_size() const { return std::max(slope_.unscaled, std::min(1.0, objective_size(value_))); }
  double absolute_gap() const { return gap_; }

  // The objective's second derivative, in scales, that a trial has shown.
  void note_curvature(double curvature);

  // What a change of f is compared with: |f|, or the objective's unit where f is near zero.
  double objective_size(double value) const { return std::max(std::abs(value), unit_); }

 private:
  struct Norms {
    double scaled = 0;
    double unscaled = 0;
  };

  void choose_unit();
  void shrink_sizes_of_traces(const Sample& sample, ConstSpan curvatures);
  double least_slope(Progress progress) const;
  Norms norms(ConstSpan allowances) const;
  double gap(const Sample& sample, ConstSpan multipliers) const;

  const Problem& problem_;
  const Scales& scales_;
  linalg::SmallVector<double> sizes_;  // Of the variables at the point measured last.
  linalg::SmallVector<double> residual_;
  double steepest_ = 0;  // The largest change of f that a gradient has promised over one scale.
  double largest_value_ = 0;
  double variation_ = 0;
  double unit_ = 1;
  double curvature_ = 0;  // The largest that the method knows of, or that a trial has shown.

  bool is_measured_ = false;
  Norms slope_;
  Norms balanced_;  // The part of the objective's gradient that the multipliers take up.
  Norms unexplained_;
  double value_ = 0;
  double gap_ = 0;
};

}  // namespace n4mcl::core
