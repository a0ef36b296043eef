#include "curved/step/subproblem.hpp"

namespace n4mcl::curved {
namespace {

// The least violation is sought in this share of the trust region, which leaves the objective some room.
constexpr double normal_share = 0.8;

// The objective has no say once a step of one scale would remove less than this share of the violation.
constexpr double least_steered_progress = 0.01;

// An inequality's limit is tightened by this many times its rounding error. The QP overlooks a conflict
// within the rounding of two rows; the margins of two opposite rows must exceed that, so that theirs is seen.
constexpr double rounding_levels = 4;
// A trial errs against the iterate by up to two levels of noise, and seldom by more than this many.
constexpr double noise_levels = 1.5;

// Among many variables some are always on the edge of the trust region, and a correction may need them. It
// gets this many radii.
constexpr double correction_room = 2;

// An inequality has a part in a conflict if its multiplier is this share of its price.
constexpr double least_part = 1e-3;

void take(const qp::Solver& solver, Step& step) {
  linalg::copy(solver.step(), step.move);
  linalg::copy(solver.multipliers(), step.multipliers);
}

}  // namespace

Subproblem::Subproblem(const core::Context& context, Models& models, const Violation& violation)
    : context_(context),
      models_(models),
      violation_(violation),
      fractions_(context.problem, models.scales()),
      program_(context.problem.variables, context.problem.constraints(), models.algebra()),
      solver_(qp::make_solver(program_)),
      constants_(context.problem.constraints()),
      rounding_margins_(context.problem.inequalities),
      implicit_equalities_(context.problem.constraints()) {
  program_.deadline = &context.channel.simulator().deadline();
}

void Subproblem::centre(const core::Sample& iterate, double radius) {
  const core::Problem& problem = context_.problem;
  radius_ = radius;
  const double slack_share = context_.monitor.slack_share();
  iterate_ = &iterate;
  is_correcting_ = false;
  set_trust_region(radius);
  for (int constraint = 0; constraint < problem.constraints(); ++constraint) {
    program_.rounding[problem.variables + constraint] =
        models_.rounding(constraint) + slack_share * models_.noise(constraint) / 2;
    program_.row_norms[constraint] = models_.slope(constraint);
    implicit_equalities_[constraint] = static_cast<char>(violation_.is_conceded(constraint));
  }
  for (int inequality = 0; inequality < problem.inequalities; ++inequality) {
    const double of_step =
        2 * linalg::machine_epsilon * models_.slope(inequality) * std::min(radius, models_.last_length());
    rounding_margins_[inequality] = rounding_levels * (models_.rounding(inequality) + of_step) +
                                    noise_levels * slack_share * models_.noise(inequality);
  }
  program_.negligible = context_.monitor.negligible_gain(models_.objective());
  program_.rows = &models_.jacobian();
  program_.row_precision = models_.row_precision();
}

void Subproblem::begin_corrections() {
  is_correcting_ = true;
  if (models_.is_large()) set_trust_region(correction_room * radius_);
}

void Subproblem::set_trust_region(double radius) {
  for (int variable = 0; variable < program_.variables(); ++variable) {
    program_.lower[variable] = std::max(-radius, room(*iterate_, variable, false));
    program_.upper[variable] = std::min(radius, room(*iterate_, variable, true));
  }
}

void Subproblem::factorise(ConstSpan guess, qp::Convexity convexity) {
  solver_->factorise(program_, guess, convexity);
  aim_ = Aim::optimality;
}

bool Subproblem::solve(Step& step) {
  if (!(is_correcting_ ? solver_->correct(program_) : solver_->solve(program_))) return false;
  take(*solver_, step);
  drop_margins(solver_->conflict());
  return true;
}

bool Subproblem::solve_elastic(Step& step, bool may_steer, bool continues) {
  if (!least_) least_.emplace(program_.variables(), length(constants_), models_.algebra());
  least_->prepare(program_, violation_, models_, normal_share * radius_, continues);
  if (!find_least_violation()) return false;

  double before = 0;
  for (int constraint = 0; constraint < length(constants_); ++constraint) {
    before += violation_.weights()[constraint] * violation_.of(constraint, constants_[constraint]);
  }
  const Remainder remainder = settle_for_least_violation();
  if (remainder.is_tolerable) {
    find_implicit_equalities();
  } else {
    const double least_progress = least_steered_progress * before * std::min(1.0, radius_);
    aim_ = may_steer && before - remainder.weighted >= least_progress ? Aim::steered : Aim::feasibility;
  }
  finish_elastic(step);
  return true;
}

bool Subproblem::solve_again(Step& step) {
  if (aim_ == Aim::optimality) return solve(step);
  if (!least_->correct(program_)) return false;
  settle_for_least_violation();
  finish_elastic(step);
  return true;
}

// Held inequalities are met by the zero step, so only their margins can conflict. Those are given up.
bool Subproblem::find_least_violation() {
  while (!least_->solve(program_)) {
    if (!drop_margins(least_->solver().conflict())) return false;
  }
  return true;
}

// Returns whether any of them had a margin to give up.
bool Subproblem::drop_margins(std::span<const int> conflict) {
  bool has_given_up = false;
  for (const int index : conflict) {
    const int constraint = index - program_.variables();
    if (constraint < 0 || !wants_margin(constraint)) continue;
    implicit_equalities_[constraint] = 1;
    set_constant(constraint, constants_[constraint]);
    has_given_up = true;
  }
  return has_given_up;
}

void Subproblem::settle_for_present_slack() {
  for (int inequality = 0; inequality < length(rounding_margins_); ++inequality) {
    if (!violation_.is_held(inequality)) continue;
    rounding_margins_[inequality] = std::min(rounding_margins_[inequality], -models_.value(inequality));
  }
}

// Moves the limits that the least violation misses to where it comes out.
Subproblem::Remainder Subproblem::settle_for_least_violation() {
  Remainder remainder;
  for (int constraint = 0; constraint < length(constants_); ++constraint) {
    const int index = program_.variables() + constraint;
    const double reached = program_.normal(index).dot(least_->solver().step());
    const double left = violation_.of(constraint, constants_[constraint] + reached);
    if (left > context_.monitor.equality_tolerance(constraint + 1) / 2) remainder.is_tolerable = false;
    remainder.weighted += violation_.weights()[constraint] * left;
    if (!violation_.is_inequality(constraint)) program_.lower[index] = program_.upper[index] = reached;
    program_.upper[index] = std::max(program_.upper[index], reached);
  }
  return remainder;
}

// A conflict within tolerance, in which an inequality gives way and the trust region has no part.
void Subproblem::find_implicit_equalities() {
  const int inequalities = context_.problem.inequalities;
  bool gives_way = false;
  for (int inequality = 0; inequality < inequalities; ++inequality)
    gives_way = gives_way || least_->gives_way(inequality);
  if (!gives_way || linalg::largest_magnitude(least_->solver().step()) >= normal_share * radius_) return;
  const ConstSpan multipliers = least_->solver().multipliers().subspan(program_.variables());
  for (int inequality = 0; inequality < inequalities; ++inequality) {
    if (multipliers[inequality] > least_part * violation_.weights()[inequality])
      implicit_equalities_[inequality] = 1;
  }
}

void Subproblem::finish_elastic(Step& step) {
  if (aim_ != Aim::feasibility && solve(step)) return;
  take(least_->solver(), step);
  if (aim_ == Aim::optimality) {
    linalg::fill(step.multipliers, 0);
  } else {
    aim_ = Aim::feasibility;
  }
}

bool Subproblem::is_blocked_by_the_trust_region() const {
  return std::any_of(solver_->conflict().begin(), solver_->conflict().end(), [this](int index) {
    return program_.is_bound(index) &&
           (program_.upper[index] == radius_ || program_.lower[index] == -radius_);
  });
}

}  // namespace n4mcl::curved
