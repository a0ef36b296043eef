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
  is_measured_ = false;
  if (!sample.has_objective() || !linalg::all_finite(multipliers)) return {};
  gradients[objective].expand(residual_);
  slope_ = norms(sample.x);
  steepest_ = std::max(steepest_, slope_.scaled);

  linalg::add_multiple(1, multipliers.first(problem_.variables), residual_);
  for (int function = 1; function < problem_.functions(); ++function) {
    const double multiplier = multipliers[problem_.multiplier_index(function)];
    if (multiplier != 0) gradients[function].add_to(residual_, multiplier);
  }
  if (!linalg::all_finite(residual_)) return {};
  is_measured_ = true;
  unexplained_ = norms(sample.x);
  value_ = sample.values[objective];
  gap_ = gap(sample, multipliers);
  return error();
}

FirstOrderError OptimalityCheck::error(double floor) const {
  if (!is_measured_) return {};
  const double scaled = ratio(unexplained_.scaled, std::max(slope_.scaled, floor));
  const double unscaled = ratio(unexplained_.unscaled, std::max(slope_.unscaled, floor));
  return {.residual = std::max(scaled, unscaled_weight * unscaled),
          .gap = ratio(gap_, objective_size(value_))};
}

double OptimalityCheck::unit() const {
  const double variation = std::max(steepest_, curvature_);
  return variation > 0 ? std::min(1.0, unit_share * variation) : 1;
}

OptimalityCheck::Norms OptimalityCheck::norms(ConstSpan x) const {
  Norms largest;
  for (int variable = 0; variable < problem_.variables; ++variable) {
    const double entry = std::abs(residual_[variable]);
    const double width = problem_.upper[variable] - problem_.lower[variable];
    const double size = std::min(width, std::max(scales_[variable], std::abs(x[variable])));
    largest.scaled = std::max(largest.scaled, entry * size);
    largest.unscaled = std::max(largest.unscaled, entry);
  }
  return largest;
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
