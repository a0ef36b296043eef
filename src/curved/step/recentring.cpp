#include "curved/step/recentring.hpp"

namespace n4mcl::curved {
namespace {

// Each pass solves a QP. What so many leave, the trial corrects with the true values.
constexpr int most_passes = 6;
// In a large problem some constraint is always off, and a pass is slow. Only the first are made for gain
// alone.
constexpr int most_large_passes = 4;
constexpr int most_large_passes_for_gain = 2;

// The mismatch is |(miss_i / |a_i|)| / |d|, where miss_i is how far a model is from its target at the step d.
// Below the first figure no pass is made, and below the second no further one. Above the third it must
// contract by the factor at each pass, or recentring has failed.
constexpr double unnoticed_mismatch = 1e-5;
constexpr double settled_mismatch = 3e-3;
constexpr double unsettled_mismatch = 0.05;
constexpr double least_contraction = 0.7;

// However small beside the step, a mismatch needs a pass if sum |lambda_i| miss_i is this share of the gain.
constexpr double costly_share = 0.05;

// A chord step keeps the QP's factors, and contracts by about the mismatch. Newton's step is worth new
// factors when that is this slow, unless the mismatch is already below the second figure.
constexpr double slow_contraction = 0.2;
constexpr double chord_mismatch = 0.02;

// A plain step is good enough if it leaves this share of the violation.
constexpr double useful_remainder = 0.9;

constexpr double reduced_margins = 0.1;  // The share tried when the whole margins conflict, before none.

// A correction longer than the step it corrects belongs to another solution of the models.
bool has_strayed(ConstSpan move, ConstSpan first) {
  double squared_distance = 0;
  for (int k = 0; k < length(move); ++k) squared_distance += (move[k] - first[k]) * (move[k] - first[k]);
  return squared_distance > linalg::dot(first, first);
}

}  // namespace

Recentring::Recentring(const core::Problem& problem, Models& models, const Violation& violation,
                       Subproblem& subproblem)
    : models_(models),
      violation_(violation),
      subproblem_(subproblem),
      margins_(problem, models),
      targets_(problem.constraints()) {}

bool Recentring::recentre(const Plan& plan, Step& step) {
  if (targets_.empty()) return true;
  const bool is_optimising = subproblem_.aim() == Aim::optimality;
  Mismatch mismatch = aim(plan, step, 1);
  if (!mismatch.is_unsafe && !mismatch.is_costly && mismatch.share <= unnoticed_mismatch) return true;
  const double first_mismatch = mismatch.share;
  const bool can_fall_back = is_optimising &&
                             std::equal(step.move.begin(), step.move.end(), plan.first.move.begin()) &&
                             lowers_the_violation(plan);
  const auto give_up = [&] {
    step = plan.first;
    return can_fall_back;
  };

  subproblem_.begin_corrections();
  double margin_share = 1;
  double last_mismatch = 1;
  for (int pass = 1;; ++pass) {
    const bool is_newton =
        is_optimising &&
        mismatch.share > std::max(chord_mismatch, slow_contraction * std::min(1.0, last_mismatch));
    if (is_newton) take_new_gradients(plan);
    meet_targets(step);
    if (is_newton) subproblem_.change_rows(step.multipliers, plan.convexity);
    const int changes = subproblem_.changes();
    if (!subproblem_.solve_again(step)) {
      if (can_fall_back) return give_up();
      if (margin_share == 0 || margins_.are_zero()) return mismatch.share <= settled_mismatch;
      margin_share = margin_share == 1 ? reduced_margins : 0;
    } else if (has_strayed(step.move, plan.first.move)) {
      return give_up();
    } else if (mismatch.share <= settled_mismatch && !mismatch.is_costly &&
               subproblem_.changes() == changes) {
      return true;  // What is left is of the order of its square, and the margins cover that.
    }
    if (pass == (models_.is_large() ? most_large_passes : most_passes)) return true;

    last_mismatch = mismatch.share;
    mismatch = aim(plan, step, margin_share);
    if (models_.is_large() && pass >= most_large_passes_for_gain) mismatch.is_costly = false;
    if (!mismatch.is_unsafe && !mismatch.is_costly && mismatch.share <= settled_mismatch) return true;
    if (is_optimising && mismatch.share > std::max(unsettled_mismatch, least_contraction * last_mismatch)) {
      return can_fall_back || mismatch.share > first_mismatch ? give_up() : false;
    }
  }
}

// The parabola for a constraint like 1/x <= c turns up again before it reaches zero, so no recentring can
// meet it, and yet the plain step is a good one. That shows in the targets: they keep the held inequalities
// and lower the rest.
bool Recentring::lowers_the_violation(const Plan& plan) const {
  double before = 0;
  double after = 0;
  for (int constraint = 0; constraint < length(targets_); ++constraint) {
    const double left = violation_.of(constraint, targets_[constraint]);
    if (left > 0 && violation_.is_held(constraint)) return false;
    before += violation_.weights()[constraint] * violation_.of(constraint, plan.constants[constraint]);
    after += violation_.weights()[constraint] * left;
  }
  return after < useful_remainder * before;
}

// Sets the targets for this step, and measures how far they are from what the QP made of its rows.
Recentring::Mismatch Recentring::aim(const Plan& plan, const Step& step, double margin_share) {
  const bool is_optimising = subproblem_.aim() == Aim::optimality;
  const ConstSpan multipliers = step.row_multipliers();
  models_.bend(step.move);
  margins_.choose(multipliers, plan.budget);
  Mismatch mismatch;
  double cost = 0;
  double squared_distance = 0;
  for (int constraint = 0; constraint < length(targets_); ++constraint) {
    const bool wants_margin = subproblem_.wants_margin(constraint);
    const double value = plan.constants[constraint] + models_.jacobian()[constraint].dot(step.move) +
                         margins_.bending(constraint);
    const double margin = wants_margin ? margin_share * margins_[constraint] : 0;
    const double rounding_margin = subproblem_.rounding_margin(constraint);
    targets_[constraint] = value + margin;

    const bool is_active = !violation_.is_inequality(constraint) || multipliers[constraint] != 0;
    const double planned =
        is_active && !is_optimising ? subproblem_.value(constraint, step.move) : -rounding_margin;
    const double miss = is_active ? std::abs(targets_[constraint] - planned) : targets_[constraint] - planned;
    if (miss <= 2 * models_.rounding(constraint)) continue;
    cost += miss * (std::abs(multipliers[constraint]) +
                    least_price * models_.gradient_norm() * violation_.weights()[constraint]);
    if (models_.slope(constraint) > 0) squared_distance += std::pow(miss / models_.slope(constraint), 2);
    const bool must_hold = wants_margin && (is_optimising || violation_.is_held(constraint));
    if (must_hold && value + (margin + rounding_margin) / 2 > 0) mismatch.is_unsafe = true;
  }
  if (squared_distance > 0) mismatch.share = std::sqrt(squared_distance) / linalg::norm(step.move);
  mismatch.is_costly = cost > costly_share * plan.budget.gain;
  return mismatch;
}

// The models' gradients at the step, a_i + B_i d, bring the constraints' curvature into the QP a second time,
// so estimate_i B_i d comes off its gradient.
void Recentring::take_new_gradients(const Plan& plan) {
  qp::Program& program = subproblem_.program();
  models_.relinearise(relinearised_);
  program.set_rows(relinearised_);
  linalg::copy(plan.gradient, program.gradient);
  for (int constraint = 0; constraint < length(plan.estimates); ++constraint) {
    const double estimate = plan.estimates[constraint];
    if (estimate != 0) models_.gradient_change(constraint).add_to(program.gradient, -estimate);
  }
}

// Makes each row agree with its target at the step.
void Recentring::meet_targets(const Step& step) {
  const SparseRows& rows = *subproblem_.program().rows;
  for (int constraint = 0; constraint < length(targets_); ++constraint) {
    subproblem_.set_constant(constraint, targets_[constraint] - rows[constraint].dot(step.move));
  }
}

}  // namespace n4mcl::curved
