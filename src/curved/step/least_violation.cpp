#include "curved/step/least_violation.hpp"

namespace n4mcl::curved {
namespace {

// This share of the strongest pull of a violated row, over the radius, is a curvature that picks the shortest
// of the best steps and holds none of them back.
constexpr double regularisation = 1e-5;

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
  double pull = 0;
  for (int constraint = 0; constraint < length(prices_); ++constraint) {
    if (violation.of(constraint, models.value(constraint)) > 0)
      pull = std::max(pull, violation.weights()[constraint] * models.slope(constraint));
  }
  solver_->factorise(program_, {}, {regularisation * (pull > 0 ? std::min(1.0, pull) : 1) / radius});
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
