#include "core/differences/difference_audit.hpp"

#include "core/differences/unseen_variables.hpp"

namespace n4mcl::core {
namespace {

// Below this share of f, noise leaves the steps so short that they need no test.
constexpr double least_tested_share = 1e-10;
// A slope fails by this many errors, and this share of itself.
constexpr double failing_errors = 2;
constexpr double failing_share = 5e-3;
// Of its step, for the test of a variable on a bound. Truncation falls with it, and products of two moves
// with its square.
constexpr double shorter_share = 0.2;

}  // namespace

DifferenceAudit::DifferenceAudit(Simulator& simulator, Scales& scales, NoiseWatch& watch)
    : simulator_(simulator),
      problem_(simulator.problem()),
      scales_(scales),
      watch_(watch),
      differences_(*watch.differences()),
      centre_(watch.last_sample()),
      gradients_(watch.last_gradients()),
      sizes_(scales.sizes(centre_.x)),
      probe_(problem_) {}

Task<bool> DifferenceAudit::finds_fault(double objective_size, bool may_widen_scales) {
  if (watch_.resolution().noise() < least_tested_share * objective_size) co_return false;
  const bool are_too_long = co_await are_steps_too_long(objective_size);
  if (are_too_long && differences_.shorten()) co_return true;
  const bool are_held_wrongly = co_await are_bounds_held_by_truncation();
  if (are_held_wrongly && (differences_.doubt_bounds() || differences_.shorten())) co_return true;
  if (!may_widen_scales) co_return false;
  UnseenVariables unseen(simulator_, scales_, watch_);
  co_return co_await unseen.widen_scales();
}

// The steps suppose that the curvature changes slowly. A central difference over a much shorter move has more
// noise, but next to no truncation error.
Task<bool> DifferenceAudit::are_steps_too_long(double objective_size) {
  Vector move = generic_direction(problem_, centre_.x, sizes_);
  linalg::scale(std::sqrt(watch_.resolution().error() / objective_size) / 2, move);
  for (int variable = 0; variable < problem_.variables; ++variable) {
    const double x = centre_.x[variable];
    if (std::min(x - problem_.lower[variable], problem_.upper[variable] - x) < std::abs(move[variable]))
      move[variable] = 0;
    if (variable % 2 == 1) move[variable] = -move[variable];
  }
  co_return co_await misses_slope(move, Stencil::central);
}

// A difference away from a bound is too high by h c / 2, which passes for a multiplier that holds the
// variable there. It then never moves, so that its curvature c is never learnt.
Task<bool> DifferenceAudit::are_bounds_held_by_truncation() {
  Vector move = generic_direction(problem_, centre_.x, differences_.steps());
  for (int variable = 0; variable < problem_.variables; ++variable)
    move[variable] *= watch_.resolution().bound_multiplier(variable) > 0 ? shorter_share : 0;
  co_return co_await misses_slope(move, Stencil::forward);
}

// Whether the Lagrangian changes along the move otherwise than the gradients say.
Task<bool> DifferenceAudit::misses_slope(ConstSpan move, Stencil stencil) {
  if (linalg::largest_magnitude(move) == 0) co_return false;
  Vector slopes(problem_.functions());
  const bool is_defined = co_await measure_slopes(simulator_, {centre_, move, known_functions(centre_)}, 1,
                                                  stencil, probe_, slopes);
  if (!is_defined || !linalg::all_finite(slopes)) co_return false;

  const Resolution& resolution = watch_.resolution();
  double slope = 0;
  double miss = 0;
  for (int function = 0; function < problem_.functions(); ++function) {
    slope += resolution.weights()[function] * slopes[function];
    miss += resolution.weights()[function] * (slopes[function] - gradients_[function].dot(move));
  }
  double expected = 0;
  for (int variable = 0; variable < problem_.variables; ++variable)
    expected = std::hypot(expected, move[variable] * resolution.slope_errors()[variable]);
  const double own_error = (stencil == Stencil::forward ? 2 : 1) * resolution.error();
  const double tolerated = failing_errors * (own_error + expected) + failing_share * std::abs(slope);
  co_return std::abs(miss) > tolerated;
}

}  // namespace n4mcl::core
