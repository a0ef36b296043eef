#include "curved/least_violation.hpp"

#include "curved/knob.hpp"

namespace n4mcl::curved {

LeastViolation::LeastViolation(int variables, int constraints)
    : program_(variables, constraints), solver_(variables, constraints), guess_(variables + constraints) {}

void LeastViolation::prepare(const QuadraticProgram& original, ConstSpan prices, Models& models, bool curved,
                             double radius) {
  // Priced rows pull with a force near 1. This much curvature picks the shortest of the best steps, and holds
  // none back.
  const double regularisation = KNOB(regularisation, 1e-5) / radius;
  const int variables = program_.variables();
  radius_ = radius;
  program_.prices = prices;
  program_.set_rows(*original.rows);
  linalg::copy(original.rounding, program_.rounding);
  copy_limits(original);
  linalg::fill(program_.hessian.entries(), 0);
  for (int variable = 0; variable < variables; ++variable)
    program_.hessian(variable, variable) = regularisation;
  linalg::fill(guess_, 0);
  if (curved) {
    const ConstSpan multipliers = solver_.multipliers();
    models.add_curvature(0, multipliers.subspan(variables), program_.hessian);
    for (int constraint = variables; constraint < program_.constraints(); ++constraint) {
      if (solver_.is_member(constraint)) guess_[constraint] = multipliers[constraint];
    }
  }
  solver_.factorise(program_, {}, regularisation);
}

bool LeastViolation::solve(const QuadraticProgram& original) {
  copy_limits(original);
  return solver_.solve(program_);
}

void LeastViolation::copy_limits(const QuadraticProgram& original) {
  linalg::copy(original.lower, program_.lower);
  linalg::copy(original.upper, program_.upper);
  for (int variable = 0; variable < program_.variables(); ++variable) {
    program_.lower[variable] = std::max(program_.lower[variable], -radius_);
    program_.upper[variable] = std::min(program_.upper[variable], radius_);
  }
}

}  // namespace n4mcl::curved
