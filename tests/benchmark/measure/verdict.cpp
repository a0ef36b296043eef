#include "measure/verdict.hpp"

#include <cmath>

namespace n4mcl::benchmark {
namespace {

constexpr double violation_tolerance = 1e-6;
constexpr double objective_tolerance = 1e-6;  // Times max(1, |minimum|).
constexpr double residual_tolerance = 1e-3;   // Times max(1, the largest derivative of f).
constexpr double gap_tolerance = 1e-5;        // Times max(1, |f|).
constexpr double sign_tolerance = 1e-8;       // How far below zero an inequality's multiplier may be.
constexpr double farthest_bound = 1e6;        // Stands for the distance to a missing bound.

// Under noise a value is wanted to so many times it, and a residual to the second multiple of its root.
constexpr double noise_levels = 100;
constexpr double noise_roots = 30;

double under_noise(const Problem& problem, double tolerance) {
  return std::max(tolerance, noise_levels * problem.noise);
}

bool balances_gradients(const Problem& problem, const Answer& answer) {
  const int n = problem.variables();
  const Pattern& pattern = problem.functions->pattern();
  const Vector derivatives = problem.derivatives_at(answer.x);
  Vector residual(answer.multipliers.begin(), answer.multipliers.begin() + n);
  double size = 1;
  for (int i = 0; i <= problem.constraints(); ++i) {
    const double weight = i == 0 ? 1 : answer.multipliers[n + i - 1];
    for (int k = pattern.first[i]; k < pattern.first[i + 1]; ++k) {
      residual[pattern.variable[k]] += weight * derivatives[k];
      if (i == 0) size = std::max(size, std::abs(derivatives[k]));
    }
  }
  const double tolerance = std::max(residual_tolerance, noise_roots * std::sqrt(problem.noise));
  return std::all_of(residual.begin(), residual.end(), [&](double entry) {
    return std::isfinite(entry) && std::abs(entry) <= tolerance * size;
  });
}

// The sum of each multiplier times the slack of its bound or inequality; infinite for a wrong sign.
double complementarity_gap(const Problem& problem, const Answer& answer, ConstSpan values) {
  const int n = problem.variables();
  double gap = 0;
  for (int j = 0; j < n; ++j) {
    const double multiplier = answer.multipliers[j];
    const double slack = multiplier > 0 ? problem.upper[j] - answer.x[j] : answer.x[j] - problem.lower[j];
    gap += std::abs(multiplier) * std::min(farthest_bound, slack);
  }
  for (int i = 0; i < problem.inequalities; ++i) {
    const double multiplier = answer.multipliers[n + i];
    if (multiplier < -sign_tolerance) return infinity;
    gap += std::abs(multiplier * values[1 + i]);
  }
  return gap;
}

bool is_right_diagnosis(Expectation expectation, Claim claim) {
  return (expectation == Expectation::infeasible && claim == Claim::infeasible) ||
         (expectation == Expectation::unbounded && claim == Claim::unbounded) ||
         (expectation == Expectation::no_minimum && claim != Claim::minimum);
}

}  // namespace

const char* name_of(Verdict verdict) {
  constexpr const char* names[] = {"solved", "local",   "unchecked", "failed",
                                   "false",  "crashed", "printed",   "timeout"};
  return names[static_cast<int>(verdict)];
}

double violation(const Problem& problem, ConstSpan x, ConstSpan values) {
  double largest = 0;
  const auto include = [&](double excess) {
    largest = std::isnan(excess) ? infinity : std::max(largest, excess);
  };
  for (int i = 1; i <= problem.constraints(); ++i)
    include(i <= problem.inequalities ? values[i] : std::abs(values[i]));
  for (int j = 0; j < problem.variables(); ++j) {
    include(problem.lower[j] - x[j]);
    include(x[j] - problem.upper[j]);
  }
  return largest;
}

bool is_listed_minimum(const Problem& problem, ConstSpan x, ConstSpan values) {
  if (problem.minima.empty() || violation(problem, x, values) > under_noise(problem, violation_tolerance))
    return false;
  const auto is_reached = [&](double minimum) {
    return std::abs(values[0] - minimum) <=
           under_noise(problem, objective_tolerance) * std::max(1.0, std::abs(minimum));
  };
  return values[0] < problem.minima.front() ||
         std::any_of(problem.minima.begin(), problem.minima.end(), is_reached);
}

Verdict judge(const Problem& problem, const Answer& answer) {
  const Vector values = problem.values_at(answer.x);
  if (is_listed_minimum(problem, answer.x, values) || is_right_diagnosis(problem.expectation, answer.claim)) {
    return Verdict::solved;
  }
  if (answer.claim != Claim::minimum) return Verdict::failed;
  if (violation(problem, answer.x, values) > under_noise(problem, violation_tolerance))
    return Verdict::false_claim;
  if (answer.multipliers.empty()) return Verdict::unchecked;
  const bool is_complementary = complementarity_gap(problem, answer, values) <=
                                under_noise(problem, gap_tolerance) * std::max(1.0, std::abs(values[0]));
  return is_complementary && balances_gradients(problem, answer) ? Verdict::local : Verdict::false_claim;
}

}  // namespace n4mcl::benchmark
