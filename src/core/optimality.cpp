#include "core/optimality.hpp"

namespace n4mcl::core {
namespace {

// Where f and its gradient vanish at the solution, neither can be its own measure. The objective's unit is
// then 1, if f has been seen to vary by this much. Smaller variations suggest that f is written in small
// units, and that a poor start may account for most of them: the unit falls with their square, down to the
// second share of them.
constexpr double ordinary_variation = 10;
constexpr double least_unit_share = 1e-4;

// The variation is the lesser of the largest value and the steepest slope, but at least this share of the
// latter: f may pass through zero where it is steep.
constexpr double least_variation_share = 1e-3;

double unit_for(double variation) {
  if (variation == 0) return 1;
  const double ordinary = variation / ordinary_variation;
  return std::min(1.0, std::max(ordinary * ordinary, least_unit_share * variation));
}

// One variable whose scale is far too large would hide the others behind its slope. So the slope counts for
// at most this many times the objective itself.
constexpr double steepest_share = 10;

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
  largest_value_ = std::max(largest_value_, std::abs(sample.values[objective]));
  variation_ = std::clamp(largest_value_, least_variation_share * steepest_, steepest_);
  unit_ = unit_for(variation_);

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
  return error(Progress::possible);
}

double OptimalityCheck::residual_size(Progress progress) const {
  const double ceiling =
      progress == Progress::stalled ? slope_.scaled : steepest_share * objective_size(value_);
  return std::max(least_slope(progress), std::min(slope_.scaled, ceiling));
}

double OptimalityCheck::least_slope(Progress progress) const {
  const double least = std::max(unit_, curvature_unit_);
  if (progress == Progress::possible) return least;
  return std::max({least, std::abs(value_), std::min(1.0, variation_ / ordinary_variation)});
}

FirstOrderError OptimalityCheck::error(Progress progress) const {
  if (!is_measured_) return {};

  const double scaled = ratio(unexplained_.scaled, residual_size(progress));
  const double unscaled = ratio(unexplained_.unscaled, std::max(slope_.unscaled, least_slope(progress)));
  return {.residual = std::max(scaled, unscaled_weight * unscaled),
          .gap = ratio(gap_, objective_size(value_))};
}

void OptimalityCheck::note_curvature(double curvature) {
  curvature_unit_ = curvature > 0 ? unit_for(curvature) : 0;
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
