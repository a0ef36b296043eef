#include "linearised/multipliers.hpp"

#include "linearised/move_limits.hpp"

namespace n4mcl::linearised {
namespace {

// A bound within this share of its variable's scale may take a multiplier; the monitor charges for the gap.
constexpr double close_to_bound = 1e-2;
// What may be left of the violation's gradient, over the terms that cancel in it or over the violation.
constexpr double violation_residual = 1e-3;

}  // namespace

Multipliers::Multipliers(const core::Context& context, const core::Sample& point,
                         const core::Gradients& gradients)
    : context_(context),
      point_(point),
      gradients_(gradients),
      values_(context.problem.variables + context.problem.constraints()),
      residual_(context.problem.variables) {}

void Multipliers::estimate(core::ConstSpan weights) {
  fit(weights, weights[core::objective]);
  fit_bounds(1);
}

void Multipliers::refit_bounds() { fit_bounds(1); }

void Multipliers::estimate_for_violation(core::ConstSpan weights) {
  double sum = 0;
  for (const double weight : weights.subspan(1)) sum += std::abs(weight);
  fit(weights, sum > 0 ? sum : 1);
  fit_bounds(0);
}

bool Multipliers::balance_violation() const {
  const core::ConstSpan scales = context_.monitor.scales();
  double size = 0;
  double violation = 0;
  for (int function = 1; function < context_.problem.functions(); ++function) {
    size += std::abs(of(function)) * scaled_norm(gradients_[function], scales);
    violation += of(function) * point_.values[function];
  }
  for (int variable = 0; variable < context_.problem.variables; ++variable) {
    if (std::abs(residual_[variable]) * scales[variable] > violation_residual * std::max(size, violation))
      return false;
  }
  return violation > 0;
}

void Multipliers::fit(core::ConstSpan weights, double divisor) {
  for (int function = 1; function < context_.problem.functions(); ++function) {
    values_[context_.problem.multiplier_index(function)] = weights[function] / divisor;
  }
}

void Multipliers::fit_bounds(double objective_weight) {
  const core::Problem& problem = context_.problem;
  linalg::fill(residual_, 0);
  gradients_[core::objective].add_to(residual_, objective_weight);
  for (int function = 1; function < problem.functions(); ++function) {
    if (of(function) != 0) gradients_[function].add_to(residual_, of(function));
  }
  for (int variable = 0; variable < problem.variables; ++variable) {
    const double bound = residual_[variable] < 0 ? problem.upper[variable] : problem.lower[variable];
    const bool is_close =
        std::abs(bound - point_.x[variable]) <= close_to_bound * context_.monitor.scales()[variable];
    values_[variable] = is_close ? 0 - residual_[variable] : 0;
    residual_[variable] += values_[variable];
  }
}

}  // namespace n4mcl::linearised
