#include "core/optimality.hpp"

namespace n4mcl::core {
namespace {

// Where f and its gradient vanish at the solution, errors are measured against a unit instead. With v the
// variation of f, unit = min(1, max((v / ordinary)^2, share v)). A small v suggests that f is in small units;
// the square allows for a poor start having caused most of v.
constexpr double ordinary_variation = 10;
constexpr double least_unit_share = 1e-4;

// The variation is the lesser of the largest value and the steepest slope, but at least this share of the
// latter: f may pass through zero where it is steep.
constexpr double least_variation_share = 1e-3;

// A start far away can make v huge. So where the curvature is known, v is at most this many times the local
// slope or curvature. It keeps the second share of itself, or a minimum like that of x^4 would be pursued for
// ever.
constexpr double most_local_multiple = 10;
constexpr double least_history_share = 1e-9;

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

// A variable below this share of its size, next to a bound that only keeps it off zero, is a trace. It may
// bend as x log x does, and a slope that ends within a tiny move is worth little. Its size is then itself, or
// so many Newton steps if that is more.
constexpr double trace_share = 1e-3;
constexpr double zero_share = 1e-6;
constexpr double newton_steps = 100;

double ratio(double error, double size) { return error == 0 ? 0 : error / size; }

}  // namespace

OptimalityCheck::OptimalityCheck(const Problem& problem, const Scales& scales)
    : problem_(problem), scales_(scales), sizes_(problem.variables), residual_(problem.variables) {}

FirstOrderError OptimalityCheck::measure(const Sample& sample, const Gradients& gradients,
                                         ConstSpan multipliers, ConstSpan curvatures) {
  is_measured_ = false;
  if (!sample.has_objective() || !linalg::all_finite(multipliers)) return {};
  for (int variable = 0; variable < problem_.variables; ++variable) {
    const double width = problem_.upper[variable] - problem_.lower[variable];
    sizes_[variable] =
        std::min(width, std::max(scales_.all()[variable], scales_.extent(variable, sample.x[variable])));
  }
  gradients[objective].expand(residual_);
  slope_ = norms({});
  steepest_ = std::max(steepest_, slope_.scaled);
  largest_value_ = std::max(largest_value_, std::abs(sample.values[objective]));
  curvature_ = linalg::largest_magnitude(curvatures);
  choose_unit();

  linalg::copy(multipliers.first(problem_.variables), residual_);
  for (int function = 1; function < problem_.functions(); ++function) {
    const double multiplier = multipliers[problem_.multiplier_index(function)];
    if (multiplier != 0) gradients[function].add_to(residual_, multiplier);
  }
  balanced_ = norms({});
  gradients[objective].add_to(residual_);
  if (!linalg::all_finite(residual_)) return {};
  is_measured_ = true;
  shrink_sizes_of_traces(sample, curvatures);
  unexplained_ = norms({});
  value_ = sample.values[objective];
  gap_ = gap(sample, multipliers);
  return error(Progress::possible);
}

void OptimalityCheck::shrink_sizes_of_traces(const Sample& sample, ConstSpan curvatures) {
  for (int variable = 0; variable < linalg::length(curvatures); ++variable) {
    const double x = std::abs(sample.x[variable]);
    const double bound = std::min(std::abs(problem_.lower[variable]), std::abs(problem_.upper[variable]));
    const bool is_trace =
        x < trace_share * sizes_[variable] && bound > 0 && bound < zero_share * sizes_[variable];
    if (!is_trace || curvatures[variable] == 0) continue;
    const double newton_step = std::abs(residual_[variable]) * scales_.all()[variable] *
                               scales_.all()[variable] / curvatures[variable];
    sizes_[variable] = std::min(sizes_[variable], std::max(x, newton_steps * newton_step));
  }
}

void OptimalityCheck::choose_unit() {
  const double history = std::clamp(largest_value_, least_variation_share * steepest_, steepest_);
  const double local = std::max(slope_.scaled, curvature_);
  const double most = std::max(most_local_multiple * local, least_history_share * history);
  variation_ = curvature_ > 0 ? std::clamp(history, least_variation_share * local, most) : history;
  unit_ = unit_for(variation_);
}

double OptimalityCheck::residual_size(Progress progress) const {
  const double ceiling =
      progress == Progress::stalled ? slope_.scaled : steepest_share * objective_size(value_);
  const double balanced = std::min({slope_.scaled, balanced_.scaled, ceiling});
  return std::max({least_slope(progress), std::min(std::abs(value_), variation_), balanced});
}

double OptimalityCheck::least_slope(Progress progress) const {
  if (progress == Progress::possible) return unit_;
  return std::max({unit_, std::abs(value_), std::min(1.0, variation_ / ordinary_variation)});
}

FirstOrderError OptimalityCheck::error(Progress progress, Allowance allowance) const {
  if (!is_measured_) return {};
  const Norms unexplained = allowance.slopes.empty() ? unexplained_ : norms(allowance.slopes);
  const double scaled = ratio(unexplained.scaled, residual_size(progress));
  const double unscaled = ratio(unexplained.unscaled, std::max(slope_.unscaled, least_slope(progress)));
  return {.residual = progress == Progress::stalled ? scaled : std::max(scaled, unscaled_weight * unscaled),
          .gap = ratio(std::max(0.0, gap_ - allowance.gap), objective_size(value_))};
}

void OptimalityCheck::note_curvature(double curvature) {
  curvature_ = std::max(curvature_, curvature);
  choose_unit();
}

OptimalityCheck::Norms OptimalityCheck::norms(ConstSpan allowances) const {
  Norms largest;
  for (int variable = 0; variable < problem_.variables; ++variable) {
    const double entry = std::abs(residual_[variable]) - (allowances.empty() ? 0 : allowances[variable]);
    largest.scaled = std::max(largest.scaled, entry * sizes_[variable]);
    largest.unscaled =
        std::max(largest.unscaled, entry * std::min(1.0, sizes_[variable] / scales_.all()[variable]));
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
