#include "core/differences/noise_allowance.hpp"

namespace n4mcl::core {
namespace {

// A fall of the Lagrangian below this many times its noise cannot be told from none. The second figure
// applies once a search for that fall has failed.
constexpr double hidden_levels = 3;
constexpr double hidden_levels_after_stall = 12;
// If that fall would exceed this share of f, fewer levels are allowed, down to one: a further step is then
// worth its calls.
constexpr double heavy_share = 1e-4;
// An active inequality keeps this much slack, or noise would break it at every other trial.
constexpr double slack_levels = 4;
// A minimum is in sight only if the Lagrangian is seen to vary by this many levels over the variables' sizes.
constexpr double least_visible_levels = 100;

// Slack costs multiplier * slack in f. It is cut, down to the least share, until that is at most this many
// times f's own noise.
constexpr double affordable_levels = 30;
constexpr double least_slack_share = 0.05;

// A clean f that stalls may hide a gain of this many roundings of its value: a sum of squares, say, errs by
// the rounding of its terms, which is far more.
constexpr double hidden_roundings = 1e3;
// With the curvature c that excuses a slope of sqrt(2 gain c). A model's c may be far too large, so no
// residual above this is excused.
constexpr double largest_rounded_residual = 1e-3;

// No difference holds beside a pole or a cusp. With clean values one is assumed if a second difference
// exceeds this many times f over a whole size, and this share of f over its own step.
constexpr double singular_bending = 1e3;
constexpr double singular_share = 1e-6;

// With noisy values, a slope passes if following it could gain only this share of the tolerance on the gap.
constexpr double unpursued_share = 0.1;

// Where f errs by the share s of itself, a residual of a few times sqrt(s) is the best to be had. No slope is
// allowed more than these multiples, in scales and in the caller's units, whatever curvature is thought to
// excuse it.
constexpr double scaled_ceiling = 12;
constexpr double unscaled_ceiling = 15;
constexpr double least_unscaled_ceiling = 5e-4;
constexpr double leniency_after_stall = 1.7;
// With clean values, an error above this share of the objective's slope calls for central differences: it
// comes from a model's curvature, which they will measure.
constexpr double largest_clean_error = 1e-2;
// A slope is always allowed this many times its own error.
constexpr double slope_errors = 2;

// The Lagrangian's noise is sum |multiplier| noise, and may be far above f's own. MODE 1 is then withheld if
// it exceeds this share of f; or if a slope's error is blind_excess times its ceiling, and could hide a gain
// of blind_share of f.
constexpr double largest_amplified_share = 3e-4;
constexpr double blind_excess = 3;
constexpr double blind_share = 3e-8;

}  // namespace

Allowance NoiseAllowance::find(const NoiseWatch& watch, const OptimalityCheck& check, const Sample& sample,
                               ConstSpan multipliers, Progress progress) {
  const Resolution& resolution = watch.resolution();
  const double noise = resolution.noise();
  const double size = check.objective_size(sample.values[objective]);
  const double objective_noise = watch.noise().level(objective);
  const double own_noise =
      (objective_noise > 0 ? objective_noise : noise) + steering_gap_ * size / affordable_levels;
  slack_share_ =
      noise > 0 ? std::clamp(affordable_levels * own_noise / (hidden_levels * noise), least_slack_share, 1.0)
                : 1;
  const bool is_amplified = slack_share_ < 1;
  const bool has_stalled = progress == Progress::stalled;
  const double usual_levels = own_noise * hidden_levels > heavy_share * size
                                  ? std::max(1.0, heavy_share * size / own_noise)
                                  : hidden_levels;
  const double levels = has_stalled ? hidden_levels_after_stall : usual_levels;
  hidden_gain_ = levels * slack_share_ * noise;
  is_material_ = hidden_gain_ > accepted_gap_ * size;

  // Supplied gradients see below the rounding of the values, and differences do not.
  const double error = watch.differences() != nullptr ? resolution.error() : noise;
  const double hidden =
      levels * slack_share_ * error + (noise > 0 ? unpursued_share * steering_gap_ * size : 0);
  remaining_gain_ = check.absolute_gap() + noise;
  const Gains gains = find_certain_slopes(resolution, check.residuals());
  if (gains.certain > hidden) linalg::scale(std::sqrt(hidden / gains.certain), slopes_);
  const double excess = cap_slopes(resolution, check, sample, std::min(own_noise, error),
                                   has_stalled && !is_amplified ? leniency_after_stall : 1);

  const bool can_sharpen = watch.differences() != nullptr && !watch.differences()->is_sharp();
  if (has_stalled && noise == 0 && !can_sharpen) allow_for_rounding(resolution, sample, size);
  is_blunt_ = can_sharpen &&
              (excess > accepted_gap_ / steering_gap_ || gains.doubtful > 2 * hidden + accepted_gap_ * size);
  const bool is_swamped = is_amplified && (noise > largest_amplified_share * size ||
                                           (excess > blind_excess && gains.doubtful > blind_share * size));
  const bool is_flat =
      problem_.equalities < problem_.variables && resolution.variation() < least_visible_levels * error;
  const bool is_singular =
      noise == 0 && resolution.second_difference(singular_bending * size) > singular_share * size;
  const bool is_unresolved =
      is_singular || resolution.error() - noise > largest_amplified_share * size ||
      (noise > 0 && gains.doubtful > std::max(largest_amplified_share * size, least_visible_levels * hidden));
  hides_minimum_ =
      is_swamped || is_unresolved || (is_flat && levels * error > accepted_gap_ * check.objective_size(0));
  return {slopes_, allow_gap(watch.noise(), multipliers)};
}

// Leaves in slopes_ what each exceeds its error by.
NoiseAllowance::Gains NoiseAllowance::find_certain_slopes(const Resolution& resolution, ConstSpan residuals) {
  Gains gains;
  slopes_.resize(problem_.variables);
  for (int variable = 0; variable < problem_.variables; ++variable) {
    const double doubt = resolution.is_held(variable) ? 0 : resolution.slope_errors()[variable];
    const double slope = std::abs(residuals[variable]);
    slopes_[variable] = std::max(0.0, slope - doubt);
    gains.certain += resolution.gain_of(variable, slopes_[variable]);
    gains.doubtful = std::max(gains.doubtful, resolution.gain_of(variable, doubt));
    remaining_gain_ += resolution.gain_of(variable, std::hypot(slope, doubt));
  }
  return gains;
}

// Adds each slope's error to its allowance, up to the ceiling for values that err by `error`. Returns the
// largest ratio of a free variable's error to its ceiling.
double NoiseAllowance::cap_slopes(const Resolution& resolution, const OptimalityCheck& check,
                                  const Sample& sample, double error, double leniency) {
  const double size = check.objective_size(sample.values[objective]);
  const double root = std::sqrt(error / size);
  const double unscaled = std::max(least_unscaled_ceiling, unscaled_ceiling * root) * check.unscaled_size();
  double excess = 0;
  for (int variable = 0; variable < problem_.variables; ++variable) {
    const double doubt = resolution.slope_errors()[variable];
    const double length = scales_.size(variable, sample.x[variable]);
    const double ceiling = length > 0 ? std::min(scaled_ceiling * root * size / length, unscaled) : unscaled;
    slopes_[variable] =
        std::min(slopes_[variable] + doubt, std::max(leniency * ceiling, slope_errors * doubt));
    const double tolerated = resolution.noise() > 0 ? ceiling : largest_clean_error * check.unscaled_size();
    if (!resolution.is_held(variable)) excess = std::max(excess, doubt / tolerated);
  }
  return excess;
}

// It is no failure to have stalled on a slope if all that it could gain is rounding error. Only the
// objective's own curvature counts, as multipliers that grow without end would excuse any slope.
void NoiseAllowance::allow_for_rounding(const Resolution& resolution, const Sample& sample,
                                        double objective_size) {
  const Vector curvatures = resolution.objective_curvatures();
  for (int variable = 0; variable < problem_.variables; ++variable) {
    const double length = scales_.size(variable, sample.x[variable]);
    if (length == 0) continue;
    const double hidden = std::sqrt(2 * hidden_roundings * resolution.error() * curvatures[variable]);
    slopes_[variable] =
        std::max(slopes_[variable], std::min(hidden, largest_rounded_residual * objective_size / length));
  }
}

double NoiseAllowance::allow_gap(const Noise& noise, ConstSpan multipliers) const {
  double gap = hidden_gain_;
  for (int function = 1; function < problem_.functions(); ++function) {
    const double multiplier = std::abs(multipliers[problem_.multiplier_index(function)]);
    gap += slack_share_ * slack_levels * multiplier * noise.level(function);
  }
  return gap;
}

}  // namespace n4mcl::core
