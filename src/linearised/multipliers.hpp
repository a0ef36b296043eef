// Multipliers, ordered as DUAL, from the weights that step 0's linear program gives the functions. The bounds
// that x is close to take up what the constraints leave of the gradient.
#pragma once

#include "core/monitor.hpp"

namespace n4mcl::linearised {

// The constraint's multiplier as a warm start gives it, or zero.
inline double known_multiplier(const core::Context& context, int constraint) {
  const core::Problem& problem = context.problem;
  const bool is_given = context.settings.warm_start && !problem.multipliers.empty();
  return is_given ? problem.multipliers[problem.multiplier_index(constraint)] : 0;
}

class Multipliers {
 public:
  Multipliers(const core::Context& context, const core::Sample& point, const core::Gradients& gradients);

  // The objective's weight must be positive.
  void estimate(core::ConstSpan weights);
  void clear() { linalg::fill(values_, 0); }
  // For the constraints, keeps the multipliers as they are.
  void refit_bounds();
  // Of the least violation: their magnitudes sum to one.
  void estimate_for_violation(core::ConstSpan weights);
  // Whether those show x to be a stationary point of the violation.
  bool balance_violation() const;

  core::ConstSpan all() const { return values_; }
  double of(int constraint) const { return values_[context_.problem.multiplier_index(constraint)]; }

 private:
  void fit(core::ConstSpan weights, double divisor);
  void fit_bounds(double objective_weight);

  const core::Context& context_;
  const core::Sample& point_;
  const core::Gradients& gradients_;
  core::Vector values_;
  core::Vector residual_;
};

}  // namespace n4mcl::linearised
