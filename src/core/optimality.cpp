#include "core/optimality.hpp"

namespace n4mcl::core {
namespace {

// Where the gradient vanishes at the solution it cannot be its own measure. The objective's unit is then 1,
// unless f is written in small units: never more than this share of the steepest slope seen.
constexpr double unit_share = 1e-2;

// The residual is measured in the scaled variables. It must also be small in the caller's own, but there
// variables of unlike sizes share one norm, so it counts for less.
constexpr double unscaled_weight = 1e-1;

double ratio(double error, double size) { return error == 0 ? 0 : error / size; }

}  // namespace

Vector variable_scales(const Problem& problem) {
  Vector scales(problem.variables);
  for (int variable = 0; variable < problem.variables; ++variable) {
    const double width = problem.upper[variable] - problem.lower[variable];
    const double size = std::max(1.0, std::abs(problem.start[variable]));
    scales[variable] = width > 0 ? std::min(size, width) : size;
  }
  return scales;
}

OptimalityCheck::OptimalityCheck(const Problem& problem)
    : problem_(problem), scales_(variable_scales(problem)), residual_(problem.variables) {}

FirstOrderError OptimalityCheck::measure(const Sample& sample, const Gradients& gradients,
                                         ConstSpan multipliers) {
  if (!sample.has_objective() || !linalg::all_finite(multipliers)) return {};
  const auto largest_scaled = [this] {
    double largest = 0;
    for (int variable = 0; variable < problem_.variables; ++variable) {
      if (problem_.is_fixed(variable)) continue;
      largest = std::max(largest, std::abs(residual_[variable]) * scales_[variable]);
    }
    return largest;
  };

  gradients[objective].expand(residual_);
  const double slope = largest_scaled();
  const double unscaled_slope = linalg::largest_magnitude(residual_);
  steepest_ = std::max(steepest_, slope);
  unit_ = steepest_ > 0 ? std::min(1.0, unit_share * steepest_) : 1;

  linalg::add_multiple(1, multipliers.first(problem_.variables), residual_);
  for (int function = 1; function < problem_.functions(); ++function) {
    const double multiplier = multipliers[problem_.multiplier_index(function)];
    if (multiplier != 0) gradients[function].add_to(residual_, multiplier);
  }
  if (!linalg::all_finite(residual_)) return {};
  const double scaled = ratio(largest_scaled(), std::max(slope, unit_));
  const double unscaled = ratio(linalg::largest_magnitude(residual_), std::max(unscaled_slope, unit_));
  return {.residual = std::max(scaled, unscaled_weight * unscaled),
          .gap = ratio(gap(sample, multipliers), objective_size(sample.values[objective]))};
}

double OptimalityCheck::gap(const Sample& sample, ConstSpan multipliers) const {
  double sum = 0;
  for (int variable = 0; variable < problem_.variables; ++variable) {
    const double multiplier = multipliers[variable];
    if (multiplier > 0) sum += multiplier * (problem_.upper[variable] - sample.x[variable]);
    if (multiplier < 0) sum += multiplier * (problem_.lower[variable] - sample.x[variable]);
  }
  for (int function = 1; function < problem_.functions(); ++function) {
    const double multiplier = multipliers[problem_.multiplier_index(function)];
    if (multiplier < 0 && problem_.is_inequality(function)) return linalg::infinity;
    sum += std::abs(multiplier * sample.values[function]);
  }
  return sum;
}

}  // namespace n4mcl::core
