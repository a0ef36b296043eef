#include "curved/merit.hpp"

namespace n4mcl::curved {
namespace {

// A price above |multiplier| makes the penalty exact. A price that is higher than it need be falls halfway to
// that each iteration (Powell, 1978).
constexpr double markup = 2;
constexpr double forgetting = 0.5;

constexpr double greatest_markup = 10;  // So that one wild multiplier is forgotten at once.

// All prices rise for the sake of a fall in the violation only if that is this many times its rounding error.
constexpr double real_fall = 100;

}  // namespace

Merit::Merit(const Models& models, const Violation& violation)
    : models_(models),
      violation_(violation),
      prices_(violation.weights().size()),
      remembered_(prices_.size()) {}

void Merit::price(const Planner& planner) {
  const ConstSpan move = planner.first_step().move;
  const ConstSpan weights = violation_.weights();
  counts_objective_ = planner.aim() == Aim::optimality && models_.has_objective();
  slope_ = counts_objective_ ? -linalg::dot(models_.gradient(), move) : 0;
  rounding_ = counts_objective_ ? models_.objective_rounding() : 0;
  noise_ = counts_objective_ ? models_.objective_noise() : 0;
  double weighted_fall = 0;
  double weighted_rounding = 0;
  double weighted_noise = 0;
  for (int constraint = 0; constraint < length(prices_); ++constraint) {
    double& price = prices_[constraint] = weights[constraint];
    if (violation_.is_held(constraint)) continue;
    if (counts_objective_) {
      const double wanted = markup * std::abs(planner.multiplier(constraint));
      remembered_[constraint] =
          std::min(remembered_[constraint],
                   greatest_markup * (wanted + models_.gradient_norm() * weights[constraint]));
      price = remembered_[constraint] =
          std::max(wanted, remembered_[constraint] + forgetting * (wanted - remembered_[constraint]));
    }
    const double value = models_.value(constraint);
    const double planned = value + models_.jacobian()[constraint].dot(move);
    const double fall = violation_.of(constraint, value) - violation_.of(constraint, planned);
    slope_ += price * fall;
    const double level = models_.noise(constraint);
    const bool is_slack = violation_.is_inequality(constraint) && value <= -level && planned <= -2 * level;
    const double noise = is_slack ? 0 : level;
    rounding_ += price * models_.rounding(constraint);
    noise_ += price * noise;
    weighted_fall += weights[constraint] * fall;
    weighted_rounding += weights[constraint] * models_.rounding(constraint);
    weighted_noise += weights[constraint] * noise;
  }
  if (!counts_objective_ || weighted_fall <= 0) return;

  // If a step lowers the violations but not the merit, a surcharge turns it as far downhill as it was uphill.
  const bool is_real = weighted_fall > real_fall * weighted_rounding + 2 * weighted_noise;
  const double surcharge =
      std::max(least_price * models_.gradient_norm(), is_real ? -2 * slope_ / weighted_fall : 0);
  linalg::add_multiple(surcharge, weights, prices_);
  slope_ += surcharge * weighted_fall;
  rounding_ += surcharge * weighted_rounding;
  noise_ += surcharge * weighted_noise;
}

double Merit::fall(const core::Sample& trial) const {
  double fall = counts_objective_ ? models_.objective() - models_.objective_at(trial) : 0;
  for (int constraint = 0; constraint < length(prices_); ++constraint) {
    if (violation_.is_held(constraint)) continue;
    fall += prices_[constraint] * (violation_.of(constraint, models_.value(constraint)) -
                                   violation_.of(constraint, trial.values[constraint + 1]));
  }
  return fall;
}

double Merit::fall_if_corrected(const core::Sample& trial, ConstSpan multipliers, double relaxation) const {
  double fall = models_.objective() - models_.objective_at(trial);
  for (int constraint = 0; constraint < length(prices_); ++constraint) {
    const double violation = violation_.of(constraint, models_.value(constraint));
    const double planned = violation > 0 ? (1 - relaxation) * models_.value(constraint) : 0;
    fall += prices_[constraint] * relaxation * violation -
            multipliers[constraint] * (trial.values[constraint + 1] - planned);
  }
  return fall;
}

}  // namespace n4mcl::curved
