#include "curved/step/margins.hpp"

namespace n4mcl::curved {
namespace {

// A margin covers these shares of the model's recent error, of its correction, and of its own bending, which
// recentring meets only roughly. All three vanish with the step's square, so convergence stays superlinear.
constexpr double error_share = 0.3;
constexpr double correction_share = 0.1;
constexpr double bending_share = 1e-2;
// A trial fails if any one inequality does.
constexpr double error_share_among_many = 1;

// No margin turns a step by more than this angle, and together they give up at most this share of its gain.
constexpr double greatest_turn = 0.2;
constexpr double greatest_cost = 0.15;

// Margins leave a complementarity gap of sum lambda_i margin_i. A gap above the tolerance costs one more
// iteration, and a violated trial only one value. So a gap within this factor of passing is cut until it
// does.
constexpr double final_window = 1000;
constexpr double final_share = 0.1;  // Of what passes: slack that is left shows in f.

// Without a tilt, a run can jam against a constraint whose model is always a little too kind.
constexpr double least_tilt = 1e-9;
constexpr double greatest_tilt = 0.1;
constexpr double tilt_factor = 4;

}  // namespace

Margins::Margins(const core::Problem& problem, const Models& models)
    : models_(models),
      margins_(problem.inequalities),
      tilts_(problem.inequalities),
      misses_(problem.constraints()) {}

void Margins::choose(ConstSpan multipliers, const Budget& budget) {
  double cost = 0;
  for (int inequality = 0; inequality < length(margins_); ++inequality) {
    const double extent = models_.extent(inequality);
    const double rise = models_.slope(inequality) * std::sqrt(extent);
    const double doubt =
        (models_.is_large() ? error_share_among_many : error_share) * models_.error(inequality) * extent +
        correction_share * std::abs(correction(inequality));
    const double wanted =
        doubt + tilts_[inequality] * rise + bending_share * std::abs(models_.bending(inequality));
    margins_[inequality] = std::min(wanted, greatest_turn * rise);
    cost += multipliers[inequality] * margins_[inequality];
  }
  double allowed = greatest_cost * budget.gain;
  if (cost < final_window * budget.negligible) allowed = std::min(allowed, final_share * budget.negligible);
  // All alike, or a copy of an active constraint would keep its whole margin and take its place.
  if (cost > allowed) linalg::scale(allowed / cost, margins_);
}

void Margins::learn_from_rejection(ConstSpan move, const core::Sample& trial, const Violation& violation) {
  for (int constraint = 0; constraint < length(misses_); ++constraint) {
    const double extent = models_.extent(constraint);
    if (!std::isnormal(extent)) continue;
    const double value = trial.values[constraint + 1];
    const double linear = models_.value(constraint) + models_.jacobian()[constraint].dot(move);
    misses_[constraint] = {value - linear - models_.bending(constraint), extent};
    if (value > 0 && violation.is_held(constraint) && models_.slope(constraint) > 0) {
      const double needed = value / (models_.slope(constraint) * std::sqrt(extent));
      tilts_[constraint] =
          std::min(greatest_tilt, std::max({tilt_factor * tilts_[constraint], needed, least_tilt}));
    }
  }
}

void Margins::end_iteration(bool was_accepted_at_once) {
  std::fill(misses_.begin(), misses_.end(), Miss{});
  if (was_accepted_at_once) linalg::scale(1 / tilt_factor, tilts_);
}

}  // namespace n4mcl::curved
