#include "core/differences/resolution.hpp"

namespace n4mcl::core {
namespace {

// The least curvature assumed, in sizes: a share of the slopes and, unless it was measured, a share of the
// largest. A model shows none in the directions that it has not explored.
constexpr double least_slope_share = 0.1;
constexpr double least_curvature_share = 1e-3;

// A slope or a curvature is certain if it is this many times its error, and a sum of many curvatures at the
// second multiple. At the third it is beyond doubt, so that a bound holds its variable for good.
constexpr double significant = 4;
constexpr double significant_in_sum = 3;
constexpr double beyond_doubt = 30;

}  // namespace

Resolution::Resolution(const Problem& problem, const Scales& scales, const Noise& noise)
    : problem_(problem),
      scales_(scales),
      noise_(noise),
      is_measured_(problem.variables),
      amplifications_(problem.variables),
      truncations_(problem.variables),
      weights_(problem.functions()),
      bound_multipliers_(problem.variables),
      curvatures_(problem.variables),
      slope_errors_(problem.variables) {
  weights_[objective] = 1;
}

void Resolution::note_slopes(int variable, SlopeQuality quality, bool is_curvature_measured) {
  amplifications_[variable] = quality.amplification;
  truncations_[variable] = quality.truncation;
  is_measured_[variable] = static_cast<char>(is_curvature_measured);
}

// The squares of independent errors add.
double Resolution::error_at(const Sample& sample) const {
  double noise = 0;
  for (int function = known_functions(sample).first; function < problem_.functions(); ++function)
    noise = std::hypot(noise, weight(function) * noise_.level(function));
  return cancellation_ * noise + rounding_;
}

void Resolution::weigh(const Sample& sample, const Gradients& gradients, ConstSpan multipliers) {
  if (!multipliers.empty() && linalg::all_finite(multipliers)) {
    linalg::copy(multipliers.first(problem_.variables), bound_multipliers_);
    linalg::copy(multipliers.subspan(problem_.variables), Span(weights_).subspan(1));
  }
  is_weighed_ = true;
  sizes_ = scales_.sizes(sample.x);
  const double slope = weigh_errors(sample, gradients);
  linalg::fill(curvatures_, 0);
  add_curvatures(modelled_, false);
  add_curvatures(measured_, true);
  find_variation();
  find_slope_errors(slope);
  const linalg::SparseRow gradient = gradients[objective];
  for (int k = 0; k < gradient.size(); ++k) {
    const int variable = gradient.indices[k];
    const double certain = std::abs(gradient.values[k]) - significant * slope_errors_[variable];
    variation_ = std::max(variation_, certain * sizes_[variable]);
  }
}

Vector Resolution::objective_curvatures() const {
  if (!has_models()) return curvatures_;
  Vector own(problem_.variables);
  modelled_[objective].add_to(own);
  for (int variable = 0; variable < problem_.variables; ++variable)
    own[variable] = std::min(std::abs(own[variable]), curvatures_[variable]);
  return own;
}

// Returns the largest slope, in sizes, among the terms of the Lagrangian.
double Resolution::weigh_errors(const Sample& sample, const Gradients& gradients) {
  double slope = 0;
  rounding_ = constraint_share_ = 0;
  for (int function = known_functions(sample).first; function < problem_.functions(); ++function) {
    const double rounding = linalg::machine_epsilon * sum_of_terms(sample, function, gradients[function]);
    const double change = largest_change(gradients[function], sizes_);
    rounding_ = std::hypot(rounding_, weight(function) * rounding);
    slope = std::max(slope, weight(function) * change);
    if (function != objective && change > 0) {
      const double size =
          problem_.is_equality(function) ? change : std::max(change, -sample.values[function]);
      constraint_share_ = std::max(constraint_share_, (rounding + noise_.level(function)) / size);
    }
  }
  cancellation_ = noise_.joint_errors().share_left(weights_);
  error_ = error_at(sample);
  noise_level_ = error_ - rounding_;
  return slope;
}

// From the curvatures. Those that are each lost in the noise may yet stand out together.
void Resolution::find_variation() {
  variation_ = 0;
  double sum = 0;
  double doubt_in_sum = 0;
  for (int variable = 0; variable < problem_.variables; ++variable) {
    const double half_square = sizes_[variable] * sizes_[variable] / 2;
    const double bending = curvatures_[variable] * half_square;
    const double doubt =
        is_measured_[variable] != 0 ? significant * curvature_error(variable) * half_square : 0;
    if (bending > significant * doubt) variation_ = std::max(variation_, bending);
    if (is_measured_[variable] != 0) sum += bending - doubt;
    doubt_in_sum = std::hypot(doubt_in_sum, doubt);
  }
  if (sum > significant_in_sum * doubt_in_sum) variation_ = std::max(variation_, sum);
}

// Raises each curvature to the least that is assumed.
void Resolution::find_slope_errors(double slope) {
  double largest = 0;
  for (int variable = 0; variable < problem_.variables; ++variable)
    largest = std::max(largest, curvatures_[variable] * sizes_[variable] * sizes_[variable]);
  const double unmeasured = std::max({least_slope_share * slope, least_curvature_share * largest, error_});
  for (int variable = 0; variable < problem_.variables; ++variable) {
    if (sizes_[variable] == 0) continue;
    const double square = sizes_[variable] * sizes_[variable];
    const double least = is_measured_[variable] != 0 ? std::max(error_ / square, curvature_error(variable))
                                                     : unmeasured / square;
    curvatures_[variable] = std::max({curvatures_[variable], least, std::numeric_limits<double>::min()});
    slope_errors_[variable] =
        amplifications_[variable] * error_ + truncations_[variable] * curvatures_[variable];
  }
}

// A second difference with the step h errs by about the values' error over h^2.
double Resolution::curvature_error(int variable) const {
  return error_ * amplifications_[variable] * amplifications_[variable];
}

void Resolution::add_curvatures(const Gradients& curvatures, bool are_measured) {
  for (int function = 0; function < curvatures.rows(); ++function) {
    const linalg::SparseRow row = curvatures[function];
    const double factor = weight(function);
    for (int k = 0; factor != 0 && k < row.size(); ++k) {
      if ((is_measured_[row.indices[k]] != 0) == are_measured)
        curvatures_[row.indices[k]] += factor * std::abs(row.values[k]);
    }
  }
}

double Resolution::second_difference(double least_bending) const {
  double largest = 0;
  for (int variable = 0; variable < problem_.variables; ++variable) {
    if (is_measured_[variable] == 0 || is_held(variable)) continue;
    if (curvatures_[variable] * sizes_[variable] * sizes_[variable] <= least_bending) continue;
    largest =
        std::max(largest, curvatures_[variable] / (amplifications_[variable] * amplifications_[variable]));
  }
  return largest;
}

bool Resolution::is_bending_seen(int variable) const {
  return is_measured_[variable] != 0 && curvatures_[variable] > beyond_doubt * curvature_error(variable);
}

bool Resolution::is_held(int variable) const {
  return bound_multiplier(variable) > beyond_doubt * slope_errors_[variable];
}

// A slope r gains r^2 / 2c on a parabola, and never more than r times the variable's size.
double Resolution::gain_of(int variable, double slope) const {
  if (sizes_[variable] == 0) return 0;
  return slope * std::min(slope / (2 * curvatures_[variable]), sizes_[variable]);
}

}  // namespace n4mcl::core
