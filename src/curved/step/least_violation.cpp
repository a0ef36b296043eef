#include "curved/step/least_violation.hpp"

namespace n4mcl::curved {
namespace {

// The curvature regularisation * slope / radius picks the shortest of the best steps. `slope` is the steepest
// weighted one of a violated row. Near a minimum of a small violation the rows' slopes nearly cancel, and
// that curvature would hold the step back; there `slope` is the violation itself, down to the second share of
// the steepest, below which the QP loses too many digits.
constexpr double regularisation = 1e-5;
constexpr double least_slope_share = 1e-2;

}  // namespace

LeastViolation::LeastViolation(int variables, int constraints, qp::Algebra algebra)
    : program_(variables, constraints, algebra), solver_(qp::make_solver(program_)), prices_(constraints) {
  program_.prices = prices_;
}

void LeastViolation::prepare(const qp::Program& original, const Violation& violation, Models& models,
                             double radius, bool continues) {
  const int variables = program_.variables();
  radius_ = radius;
  program_.deadline = original.deadline;
  for (int constraint = 0; constraint < length(prices_); ++constraint) {
    prices_[constraint] = violation.is_held(constraint) ? linalg::infinity : violation.weights()[constraint];
  }
  program_.set_rows(*original.rows);
  program_.row_precision = original.row_precision;
  linalg::copy(original.rounding, program_.rounding);
  copy_limits(original);
  program_.hessian.clear();
  if (continues) models.add_curvature(0, solver_->multipliers().subspan(variables), program_.hessian);
  double slope = 0;
  double total = 0;
  for (int constraint = 0; constraint < length(prices_); ++constraint) {
    const double weight = violation.weights()[constraint];
    const double excess = violation.of(constraint, models.value(constraint));
    total += weight * excess;
    if (excess > 0) slope = std::max(slope, weight * models.slope(constraint));
  }
  if (continues) slope = std::clamp(total, least_slope_share * slope, slope);
  solver_->factorise(program_, {}, {regularisation * (slope > 0 ? std::min(1.0, slope) : 1) / radius});
}

bool LeastViolation::solve(const qp::Program& original) {
  copy_limits(original);
  return solver_->solve(program_);
}

bool LeastViolation::correct(const qp::Program& original) {
  copy_limits(original);
  return solver_->correct(program_);
}

void LeastViolation::copy_limits(const qp::Program& original) {
  linalg::copy(original.lower, program_.lower);
  linalg::copy(original.upper, program_.upper);
  for (int variable = 0; variable < program_.variables(); ++variable) {
    program_.lower[variable] = std::max(program_.lower[variable], -radius_);
    program_.upper[variable] = std::min(program_.upper[variable], radius_);
  }
}

}  // namespace n4mcl::curved
