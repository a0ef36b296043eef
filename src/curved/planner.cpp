#include "curved/planner.hpp"

#include "curved/knob.hpp"

namespace n4mcl::curved {
namespace {

// When the box alone keeps a step from the constraints, it aims at a shrinking share of their violation.
const int most_reach_cuts = KNOB(halvings, 3);
const double reach_cut = KNOB(halve, 0.4);

// The first step is found again with its own active set at most this often, and with its own multipliers if
// they change its curvature by this share of its gain.
const int most_regroupings = KNOB(reguess, 1);
const double reshaping_share = KNOB(shift, 0.1);

// Recentring. Mismatches are shares of the step's length.
const int most_passes = KNOB(passes, 6);
const double unnoticed_mismatch = KNOB(first_tolerance, 1e-6);  // Not worth a first pass.
const double settled_mismatch = KNOB(pass_tolerance, 1e-3);     // Not worth another.
const double newton_mismatch = KNOB(newton, 0.02);       // Beyond it, old gradients converge too slowly.
const double unsettled_mismatch = KNOB(diverged, 0.05);  // Beyond it, each pass must contract.
const double least_contraction = KNOB(contraction, 0.7);
constexpr double reduced_margins = 0.1;  // The share tried when the whole margins conflict, before none.

}  // namespace

Planner::Planner(const core::Context& context, Models& models, const Violation& violation)
    : context_(context),
      models_(models),
      violation_(violation),
      lagrangian_(context.problem, models),
      margins_(context.problem, models),
      subproblem_(context, models, violation),
      first_(context.problem),
      step_(context.problem),
      guess_(first_.multipliers.size()),
      gradient_(context.problem.variables),
      constants_(context.problem.constraints()),
      targets_(context.problem.constraints()) {}

void Planner::start_warm() {
  linalg::copy(context_.problem.multipliers, guess_);
  lagrangian_.start_warm(guess_, models_.scales());
}

void Planner::forget_steps() {
  lagrangian_.forget_steps();
  margins_.end_iteration(true);
  linalg::fill(guess_, 0);
}

bool Planner::plan(const core::Sample& iterate, Limits& limits) {
  const bool may_refine = std::exchange(is_first_plan_, false);
  int regroupings = may_refine ? most_regroupings : 0;
  bool may_reweigh = may_refine && lagrangian_.has_steps() && KNOB(rounds, 1);
  bool may_drop_guess = true;
  if (may_refine && subproblem_.changes() > KNOB(many_changes, 10)) convexity_.is_everywhere = true;
  if (may_refine && (!lagrangian_.has_steps() || subproblem_.changes() <= KNOB(settled, 2)))
    convexity_.is_everywhere = false;
  if (convexity_.is_everywhere) regroupings = 0;
  is_probe_ = false;
  radius_ = limits.radius;
  subproblem_.centre(iterate, limits.radius);
  linalg::copy(models_.gradient(), gradient_);
  while (true) {
    convexity_.floor = lagrangian_.assemble(limits.radius, subproblem_.program().hessian);
    if (!solve_linearised(limits)) return false;
    const double gain = first_order_gain();
    gain_ = std::abs(gain);
    credit_ = constants_.empty() ? 1 : aim() == Aim::optimality ? lagrangian_.credit(first_, radius_) : 0;
    if (aim() != Aim::optimality) break;

    // Convexification draws the step to the guessed constraints, and in a narrow wedge even the margins for
    // rounding are dear. Either can cost more than the step gains.
    const bool is_uphill = gain < -KNOB(uphill, 1e-10) * context_.monitor.objective_size(models_.objective());
    if (is_uphill && std::exchange(may_drop_guess, false)) {
      subproblem_.settle_for_present_slack();
      linalg::fill(guess_, 0);
      regroupings = 0;
      may_reweigh = false;
      continue;
    }
    linalg::copy(first_.multipliers, guess_);
    if (!convexity_.is_everywhere &&
        (credit_ < KNOB(whole, 0.3) || subproblem_.changes() > KNOB(many_changes, 10)) &&
        subproblem_.is_convexified_amiss()) {
      convexity_.is_everywhere = true;
      regroupings = 0;
      may_reweigh = false;
      continue;
    }
    if (regroupings > 0 && subproblem_.is_convexified_amiss()) {
      --regroupings;
      if (std::exchange(may_reweigh, false)) lagrangian_.adopt(first_, credit_);
    } else if (std::exchange(may_reweigh, false) && multipliers_reshape_the_step()) {
      lagrangian_.adopt(first_, credit_);
    } else {
      break;
    }
  }
  step_ = first_;
  return true;
}

bool Planner::plan_along(const core::Sample& iterate, ConstSpan move) {
  Limits limits{.radius = 2 * linalg::largest_magnitude(move)};
  is_probe_ = true;
  radius_ = limits.radius;
  subproblem_.centre(iterate, limits.radius);
  // The active constraints take up the gradient, and the rest draws the step to `move`.
  const double curvature = std::max(models_.force(), context_.monitor.objective_size(0)) / limits.radius;
  Matrix& hessian = subproblem_.program().hessian;
  linalg::fill(hessian.entries(), 0);
  for (int variable = 0; variable < length(move); ++variable) {
    hessian(variable, variable) = curvature;
    gradient_[variable] = models_.gradient()[variable] - curvature * move[variable];
  }
  if (!solve_linearised(limits) || aim() != Aim::optimality) return false;
  gain_ = curvature * linalg::dot(move, move) * KNOB(probe_gain, 1e-3);
  step_ = first_;
  return true;
}

bool Planner::solve_linearised(Limits& limits) {
  linalg::copy(gradient_, subproblem_.program().gradient);
  aim_at_reach(limits.reach);
  subproblem_.factorise(guess_, convexity_);
  if (subproblem_.solve(first_)) return true;

  double reach = limits.reach;
  const int cuts = limits.may_steer && !was_relaxed_ ? most_reach_cuts : 0;
  for (int cut = 0; cut < cuts && subproblem_.is_blocked_by_the_box(); ++cut) {
    reach *= reach_cut;
    aim_at_reach(reach);
    if (subproblem_.solve(first_)) {
      limits.reach = reach;
      return true;
    }
  }
  aim_at_reach(limits.reach);
  return subproblem_.relax(first_, limits.may_steer, was_relaxed_);
}

void Planner::aim_at_reach(double reach) {
  for (int constraint = 0; constraint < length(constants_); ++constraint) {
    const double value = models_.value(constraint);
    constants_[constraint] = violation_.of(constraint, value) > 0 ? reach * value : value;
    subproblem_.set_constant(constraint, constants_[constraint]);
  }
}

double Planner::first_order_gain() const {
  double gain = -linalg::dot(gradient_, first_.move);
  for (int constraint = 0; constraint < length(constants_); ++constraint) {
    gain +=
        std::abs(first_.row_multipliers()[constraint]) * violation_.of(constraint, constants_[constraint]);
  }
  return gain;
}

bool Planner::multipliers_reshape_the_step() {
  if (constants_.empty()) return false;
  models_.bend(first_.move);
  double change = 0;
  for (int constraint = 0; constraint < length(constants_); ++constraint) {
    const double shift = multiplier(constraint) - lagrangian_.estimates()[constraint];
    change += std::abs(shift * models_.bending(constraint));
  }
  return change > reshaping_share * gain_;
}

bool Planner::recentre() {
  if (constants_.empty()) return true;
  const bool is_optimising = aim() == Aim::optimality;
  double margin_share = 1;
  double first_mismatch = 0;
  double last_mismatch = linalg::infinity;
  for (int pass = 0; pass < most_passes; ++pass) {
    models_.bend(step_.move);
    margins_.choose(step_.row_multipliers(), is_optimising ? gain_ : linalg::infinity,
                    is_optimising ? context_.monitor.tolerances().gap *
                                        context_.monitor.objective_size(models_.objective())
                                  : 0);
    const auto [mismatch, is_unsafe] = measure_mismatch(margin_share);
    const double size = linalg::norm(step_.move);
    TRACE("   pass %d error %.2e unsafe %d\n", pass, mismatch / size, is_unsafe);
    if (!is_unsafe && mismatch <= (pass == 0 ? unnoticed_mismatch : settled_mismatch) * size) break;
    if (is_optimising && mismatch > least_contraction * last_mismatch &&
        mismatch > unsettled_mismatch * size) {
      if (mismatch > first_mismatch) step_ = first_;
      return false;
    }
    const bool is_slow =
        mismatch > KNOB(newton_first, 0.2) * size ||
        (mismatch > newton_mismatch * size && mismatch > KNOB(slow_chord, 0.2) * last_mismatch);
    if (pass == 0) first_mismatch = mismatch;
    last_mismatch = mismatch;

    move_linearisation(is_optimising && !is_probe_ && is_slow);
    if (!subproblem_.solve_again(step_)) {
      if (margin_share == 0 || margins_.are_zero()) return mismatch <= KNOB(failed_ok, 1e-3) * size;
      margin_share = margin_share == 1 ? reduced_margins : 0;

    } else if (has_strayed()) {
      step_ = first_;
      return false;
    }
  }
  return true;
}

Planner::Mismatch Planner::measure_mismatch(double margin_share) {
  const SparseRows& rows = *subproblem_.program().rows;
  const bool is_optimising = aim() == Aim::optimality;
  Mismatch mismatch;
  for (int constraint = 0; constraint < length(constants_); ++constraint) {
    const bool wants_margin = subproblem_.wants_margin(constraint);
    const double value = constants_[constraint] + models_.jacobian()[constraint].dot(step_.move) +
                         margins_.bending(constraint);
    const double margin = wants_margin ? margin_share * margins_[constraint] : 0;
    targets_[constraint] = value + margin;
    const bool is_active = !violation_.is_inequality(constraint) || step_.row_multipliers()[constraint] != 0;
    const double planned = is_optimising || !is_active
                               ? -subproblem_.rounding_margin(constraint)
                               : subproblem_.constant(constraint) + rows[constraint].dot(step_.move);
    const double miss = is_active ? std::abs(targets_[constraint] - planned) : targets_[constraint] - planned;
    if (miss <= 2 * models_.rounding(constraint)) continue;
    if (models_.slope(constraint) > 0)
      mismatch.distance = std::max(mismatch.distance, miss / models_.slope(constraint));
    if (wants_margin && (is_optimising || violation_.is_held(constraint))) {
      mismatch.is_unsafe =
          mismatch.is_unsafe || value + (margin + subproblem_.rounding_margin(constraint)) / 2 > 0;
    }
  }
  return mismatch;
}

// Makes each row agree with its model at the step: a chord step, or Newton's with the models' gradients a_i +
// B_i d. Those bring the constraints' curvature into the QP a second time, so estimate_i B_i d comes off its
// gradient.
void Planner::move_linearisation(bool takes_new_gradients) {
  QuadraticProgram& program = subproblem_.program();
  if (takes_new_gradients) {
    models_.relinearise(relinearised_);
    program.set_rows(relinearised_);
    linalg::copy(gradient_, program.gradient);
  }
  for (int constraint = 0; constraint < length(constants_); ++constraint) {
    subproblem_.set_constant(constraint, targets_[constraint] - (*program.rows)[constraint].dot(step_.move));
    const double estimate = takes_new_gradients ? lagrangian_.estimates()[constraint] : 0;
    if (estimate != 0) models_.gradient_change(constraint).add_to(program.gradient, -estimate);
  }
  if (takes_new_gradients) subproblem_.factorise(step_.multipliers, convexity_);
}

bool Planner::has_strayed() const {
  double squared_distance = 0;
  for (int variable = 0; variable < length(step_.move); ++variable) {
    const double difference = step_.move[variable] - first_.move[variable];
    squared_distance += difference * difference;
  }

  return squared_distance > KNOB(stray, 1) * linalg::dot(first_.move, first_.move);
}

void Planner::learn_from_rejection(const core::Sample& trial) {
  if (constants_.empty()) return;
  models_.bend(step_.move);
  margins_.learn_from_rejection(step_.move, trial, violation_);
}

void Planner::learn_from_acceptance(ConstSpan move, bool was_at_once) {
  was_relaxed_ = aim() != Aim::optimality;
  if (!was_relaxed_ && !is_probe_ && !constants_.empty()) lagrangian_.adopt(step_, credit_);
  if (!was_relaxed_) linalg::copy(step_.multipliers, guess_);
  lagrangian_.record(move);
  margins_.end_iteration(was_at_once);
  is_first_plan_ = true;
}

}  // namespace n4mcl::curved
