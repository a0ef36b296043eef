// Where an iterate stands: the plan of its step, and what that and the monitor's test say of it.
#include "curved/method.hpp"

namespace n4mcl::curved {
namespace {

using core::Status;

// Forward differences give way to central ones when their errors could hide this share of a step's gain, and
// this many gains that count as none.
constexpr double doubtful_share = 0.25;
constexpr double doubtful_gains = 2;

// The violation is stationary if a step of one scale would remove less than this share of it; after a stall,
// the second share will do.
constexpr double stationary_share = 1e-8;
constexpr double stalled_share = 1e-4;

// The stopping test measures f against max(|f|, its unit). That suits an f that converges to zero, which is
// known by a predicted gain of at least this share of |f|.
constexpr double vanishing_share = 0.1;
// A small f that converges to something else must also have gain / |f| and residual / |f| within these
// multiples of their tolerances.
constexpr double levelling_gaps = 10;
constexpr double levelling_residuals = 1e3;

// A small gain proves nothing in a trust region below this radius.
constexpr double open_radius = 0.5;

}  // namespace

Method::Standing Method::take_stock() {
  while (plan()) {
    if (const std::optional<Standing> standing = judge()) return *standing;
    search_.reopen(open_radius);
  }
  return Standing::unplanned;
}

// Nothing, if that takes a plan in a wider trust region.
std::optional<Method::Standing> Method::judge() {
  core::Monitor& monitor = context_.monitor;
  core::Assessment assessment = assess();
  const double radius = search_.region().radius();
  // A trust region that has collapsed proves nothing until the method has started afresh.
  const bool has_collapsed = radius <= real_move && progress_.has_moved();
  if (!has_collapsed && is_violation_stationary(stationary_share)) return Standing::least_violation;
  if (context_.channel.gradients_are_rough() && progress_.may_try(Remedy::sharper_gradients))
    return Standing::awaits_gradients;

  const double doubt = gain_in_doubt();
  const double tolerated = monitor.tolerated_gain(models_.objective());
  if (planner_.aim() == Aim::optimality && (assessment.converged || context_.channel.watch() != nullptr))
    assessment = monitor.note_remaining_gain(planner_.gain() / 2 + doubt);
  is_doubtful_ = doubt > doubtful_gains * tolerated || assessment.wants_sharper;

  // A small residual can hide a long shallow valley, which the step's gain shows.
  const bool has_passed = assessment.converged || assessment.awaits_noise || assessment.wants_sharper;
  const double negligible = monitor.negligible_gain(models_.objective());
  if (has_passed && planner_.gain() <= tolerated && !has_digits_to_gain(assessment.error.residual)) {
    const bool is_region_binding = search_.is_cut_short() && radius < open_radius;
    if (assessment.converged && !is_region_binding && !is_doubtful_) return Standing::stationary;
    // A loose EPS spends nothing on a verdict that the default would not spend here too.
    const core::Tolerances& steering = monitor.tolerances();
    if (planner_.gain() <= negligible && assessment.error.residual <= steering.residual &&
        assessment.error.gap <= steering.gap) {
      if (is_region_binding && progress_.may_try(Remedy::wider_region)) return std::nullopt;
      if (assessment.awaits_noise && progress_.may_try(Remedy::noise)) return Standing::awaits_noise;
      if (is_doubtful_ && context_.channel.sharpen_gradients() &&
          progress_.may_try(Remedy::sharper_gradients))
        return Standing::awaits_gradients;
      if (assessment.converged) return Standing::stationary;
    }
  }
  if (doubt > std::max(doubtful_gains * negligible, doubtful_share * planner_.gain()))
    context_.channel.sharpen_gradients();
  return Standing::unfinished;
}

// Whether f, though within tolerance beside its unit, is not yet within it beside itself.
bool Method::has_digits_to_gain(double residual) const {
  const core::Monitor& monitor = context_.monitor;
  const double value = std::abs(models_.objective());
  const double gain = planner_.gain() - monitor.hidden_gain();
  const bool has_vanished =
      value <= linalg::machine_epsilon * std::max(monitor.objective_size(value), models_.objective_slope());
  if (has_vanished || gain >= vanishing_share * value) return false;
  const core::Tolerances& accepted = monitor.accepted_tolerances();
  return gain > levelling_gaps * accepted.gap * value ||
         residual * monitor.objective_size(value) > levelling_residuals * accepted.residual * value;
}

bool Method::plan() {
  violation_.weigh(models_);
  do {
    violation_.hold_at(iterate_);
    if (!search_.plan(!progress_.needs_restoration())) return false;
  } while (concede_implicit_equalities());
  return true;
}

// The iterate is within tolerance of inequalities that leave no interior, and may never meet them exactly.
bool Method::concede_implicit_equalities() {
  core::Monitor& monitor = context_.monitor;
  if (violation_.holds_inequalities()) return false;
  bool has_conceded = false;
  for (int inequality = 0; inequality < context_.problem.inequalities; ++inequality) {
    if (!planner_.is_implicit_equality(inequality) || violation_.is_conceded(inequality)) continue;
    if (monitor.is_within_tolerance(iterate_) && monitor.concede(inequality + 1)) has_conceded = true;
  }
  return has_conceded;
}

// Puts the first step's multipliers to the monitor's test, without those of the trust region.
core::Assessment Method::assess() {
  linalg::copy(planner_.first_step().multipliers, multipliers_);
  for (int variable = 0; variable < context_.problem.variables; ++variable) {
    double& multiplier = multipliers_[variable];
    if (multiplier == 0) continue;
    multiplier =
        planner_.is_bound(iterate_, variable, multiplier > 0) ? multiplier / models_.scales()[variable] : 0;
  }
  for (int constraint = 0; constraint < context_.problem.constraints(); ++constraint)
    multipliers_[context_.problem.variables + constraint] += models_.blend()[constraint];
  if (core::NoiseWatch* const watch = context_.channel.watch())
    models_.list_diagonals(watch->resolution().modelled_curvatures());
  return context_.monitor.assess(iterate_, *gradients_, multipliers_, diagonal_);
}

// The gain that the errors of the differences could hide.
double Method::gain_in_doubt() const {
  if (context_.channel.differences() == nullptr || planner_.aim() != Aim::optimality) return 0;
  Vector errors;
  errors.assign(context_.channel.watch()->resolution().slope_errors());
  for (int variable = 0; variable < length(errors); ++variable)
    errors[variable] *= models_.scales()[variable];
  return planner_.gain_from(errors);
}

// A linearisation that promises less violation at any distance is believed until a trial refutes it.
bool Method::is_violation_stationary(double share) const {
  if (planner_.aim() != Aim::feasibility) return false;
  if (progress_.is_restoration_spent()) return true;
  const double promise = search_.merit().slope();
  if (search_.is_cut_short() && !search_.region().follows_a_rejection() && promise > 0) return false;
  return promise <= share * violation_.total(iterate_) * std::min(1.0, search_.region().radius());
}

Status Method::verdict(Standing standing) const {
  if (standing != Standing::unplanned && context_.monitor.has_converged()) return Status::converged;
  const bool is_infeasible = standing == Standing::least_violation || is_violation_stationary(stalled_share);
  return is_infeasible ? Status::infeasible : Status::stalled;
}

}  // namespace n4mcl::curved
