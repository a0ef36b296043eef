#include "curved/step/planner.hpp"

namespace n4mcl::curved {
namespace {

// If only the trust region keeps a step from the linearised constraints, their violations c are replaced by
// theta c (Powell's relaxation), and theta is cut by this factor, this often at most.
constexpr int most_relaxations = 2;
constexpr double relaxation_factor = 0.3;

// The active set counts as unsettled once a QP changes it this often, or its multipliers get less than this
// weight, and as settled again after a QP that changes it a few times at most.
constexpr int many_changes = 10;
constexpr int few_changes = 2;
constexpr double least_multiplier_weight = 0.3;

// The first step is found again if its own multipliers change its curvature by this share of its gain.
constexpr double reshaping_share = 0.2;

// The floor on the Hessian's eigenvalues is proportional to |g|. Where one slope is far below the others,
// that floor would stop the step along it. So it is lowered toward TrustRegion::flattest, down to this share.
constexpr double least_floor_share = 1e-4;

// Convexification replaces an eigenvalue -e by e. After a step that gained more than its slope, and so
// confirmed the negative curvature, it takes this share of e, which allows a longer step.
constexpr double trusted_reflection = 0.3;

// In scales. A linearisation says nothing of constraints that are farther off.
constexpr double farthest_constraints = 1e4;

// A first step is uphill if it loses this share of a negligible gain.
constexpr double uphill_share = 1e-3;

}  // namespace

Planner::Planner(const core::Context& context, Models& models, const Violation& violation)
    : context_(context),
      models_(models),
      violation_(violation),
      lagrangian_(context.problem, models),
      subproblem_(context, models, violation),
      recentring_(context.problem, models, violation, subproblem_),
      plan_(context.problem),
      step_(context.problem),
      guess_(step_.multipliers.size()) {}

void Planner::start_warm() {
  linalg::copy(context_.problem.multipliers, guess_);
  lagrangian_.start_warm(guess_, models_.scales());
}

void Planner::forget_steps() {
  lagrangian_.forget_steps();
  recentring_.margins().end_iteration(true);
  linalg::fill(guess_, 0);
}

bool Planner::plan(const core::Sample& iterate, Limits& limits) {
  const bool is_first_plan = std::exchange(is_first_plan_, false);
  const double negligible = context_.monitor.negligible_gain(models_.objective());
  if (is_first_plan) foresee_the_active_set();
  subproblem_.centre(iterate, limits.radius);
  linalg::copy(models_.gradient(), plan_.gradient);
  plan_.estimates = lagrangian_.estimates();
  if (!find_first_step(limits)) return false;
  if (aim() == Aim::optimality && revise_hessian(is_first_plan) && !find_first_step(limits)) return false;

  // Convexification draws the step to the guessed constraints, and in a narrow wedge even the margins for
  // rounding are dear. Either can cost more than the step gains.
  if (aim() == Aim::optimality && gain_ < -uphill_share * negligible) {
    subproblem_.settle_for_present_slack();
    linalg::fill(guess_, 0);
    if (!find_first_step(limits)) return false;
  }
  plan_.budget = aim() == Aim::optimality ? Budget{gain(), negligible} : Budget{};
  step_ = plan_.first;
  return true;
}

double Planner::distance_to_constraints(const core::Sample& iterate) {
  if (violation_.total(iterate) == 0) return 0;
  subproblem_.centre(iterate, farthest_constraints);
  subproblem_.program().hessian.clear();
  linalg::fill(subproblem_.program().gradient, 0);
  relax_constraints(1);
  subproblem_.factorise({}, {.floor = 1});
  return subproblem_.solve(step_) ? linalg::largest_magnitude(step_.move) : 0;
}

bool Planner::plan_along(const core::Sample& iterate, ConstSpan move) {
  Limits limits{.radius = 2 * linalg::largest_magnitude(move)};
  subproblem_.centre(iterate, limits.radius);
  // The active constraints take up the gradient, and the rest draws the step to `move`.
  const double curvature =
      std::max(models_.gradient_norm(), context_.monitor.objective_size(0)) / limits.radius;
  qp::Hessian& hessian = subproblem_.program().hessian;
  hessian.clear();
  for (int variable = 0; variable < length(move); ++variable) {
    hessian.add_diagonal(variable, curvature);
    plan_.gradient[variable] = models_.gradient()[variable] - curvature * move[variable];
  }
  plan_.estimates = {};
  multiplier_weight_ = 0;
  if (!solve_linearised(limits) || aim() != Aim::optimality) return false;
  plan_.budget = {.gain = context_.monitor.tolerances().residual *
                          context_.monitor.objective_size(models_.objective())};
  step_ = plan_.first;
  return true;
}

bool Planner::find_first_step(Limits& limits) {
  const double floor = lagrangian_.assemble(limits.radius, limits.guess_share, subproblem_.program().hessian);
  plan_.convexity.floor =
      was_elastic_ ? floor : std::clamp(limits.flattest / limits.radius, least_floor_share * floor, floor);
  plan_.convexity.reflection = limits.is_concave ? trusted_reflection : 1;
  if (!solve_linearised(limits)) return false;
  const Step& first = plan_.first;
  gain_ = -linalg::dot(plan_.gradient, first.move);
  for (int constraint = 0; constraint < length(plan_.constants); ++constraint) {
    gain_ += std::abs(first.row_multipliers()[constraint]) *
             violation_.of(constraint, plan_.constants[constraint]);
  }
  multiplier_weight_ = 0;
  if (aim() != Aim::optimality) return true;
  multiplier_weight_ = plan_.constants.empty() ? 1 : lagrangian_.multiplier_weight(first, limits.radius);
  linalg::copy(first.multipliers, guess_);
  return true;
}

bool Planner::solve_linearised(Limits& limits) {
  linalg::copy(plan_.gradient, subproblem_.program().gradient);
  relax_constraints(limits.relaxation);
  subproblem_.factorise(guess_, plan_.convexity);
  if (subproblem_.solve(plan_.first)) return true;

  double relaxation = limits.relaxation;
  const int cuts = limits.may_steer && !was_elastic_ ? most_relaxations : 0;
  for (int cut = 0; cut < cuts && subproblem_.is_blocked_by_the_trust_region(); ++cut) {
    relaxation *= relaxation_factor;
    relax_constraints(relaxation);
    if (subproblem_.solve(plan_.first)) {
      limits.relaxation = relaxation;
      return true;
    }
  }
  relax_constraints(limits.relaxation);
  return subproblem_.solve_elastic(plan_.first, limits.may_steer, was_elastic_);
}

void Planner::relax_constraints(double relaxation) {
  for (int constraint = 0; constraint < length(plan_.constants); ++constraint) {
    const double value = models_.value(constraint);
    plan_.constants[constraint] = violation_.of(constraint, value) > 0 ? relaxation * value : value;
    subproblem_.set_constant(constraint, plan_.constants[constraint]);
  }
}

void Planner::foresee_the_active_set() {
  if (subproblem_.changes() > many_changes) plan_.convexity.is_everywhere = true;
  if (subproblem_.changes() <= few_changes || !lagrangian_.has_steps()) plan_.convexity.is_everywhere = false;
}

// The Hessian was made for the last iteration's active set and multipliers. Returns whether those of the
// first step call for another.
bool Planner::revise_hessian(bool is_first_plan) {
  const bool is_amiss = !plan_.convexity.is_everywhere && subproblem_.is_convexified_amiss();
  if (is_amiss && (multiplier_weight_ < least_multiplier_weight || subproblem_.changes() > many_changes)) {
    plan_.convexity.is_everywhere = true;
    return true;
  }
  if (!is_first_plan || !lagrangian_.has_steps() || !(is_amiss || multipliers_reshape_the_step()))
    return false;
  lagrangian_.adopt(plan_.first, multiplier_weight_);
  return true;
}

bool Planner::multipliers_reshape_the_step() {
  if (plan_.constants.empty()) return false;
  models_.bend(plan_.first.move);
  double change = 0;
  for (int constraint = 0; constraint < length(plan_.constants); ++constraint) {
    const double shift = multiplier(constraint) - lagrangian_.estimates()[constraint];
    change += std::abs(shift * models_.bending(constraint));
  }
  return change > reshaping_share * gain();
}

void Planner::learn_from_rejection(const core::Sample& trial) {
  models_.bend(step_.move);
  recentring_.margins().learn_from_rejection(step_.move, trial, violation_);
}

void Planner::learn_from_acceptance(const core::Sample& iterate, const core::Sample& trial, ConstSpan move,
                                    bool was_at_once) {
  subproblem_.fractions().end_iteration(iterate.x, trial.x);
  was_elastic_ = aim() != Aim::optimality;
  // A sparse correction's multipliers also hold it near the first step.
  lagrangian_.adopt(models_.is_large() ? plan_.first : step_, multiplier_weight_);
  if (!was_elastic_) linalg::copy(step_.multipliers, guess_);
  lagrangian_.record(move);
  recentring_.margins().end_iteration(was_at_once);
  is_first_plan_ = true;
}

}  // namespace n4mcl::curved
