#include "linearised/move_limits.hpp"

namespace n4mcl::linearised {
namespace {

constexpr double failure_factor = 0.1;
constexpr double largest_limit = 1e100;  // Its square is still finite.

}  // namespace

MoveLimits::MoveLimits(const core::Problem& problem, core::ConstSpan scales, double radius)
    : problem_(problem), scales_(scales), limits_(problem.variables) {
  reset(radius);
}

void MoveLimits::set(int variable, double limit) {
  limits_[variable] = std::min({limit, problem_.upper[variable] - problem_.lower[variable], largest_limit});
}

void MoveLimits::reset(double radius) {
  for (int variable = 0; variable < problem_.variables; ++variable) set(variable, radius * scales_[variable]);
}

bool MoveLimits::follow(core::ConstSpan from, core::ConstSpan to) {
  const double lead = 3, slow_decay = 0.5, least_share = 1e-4;
  double largest_use = 0;
  for (int variable = 0; variable < problem_.variables; ++variable) {
    if (limits_[variable] == 0) continue;
    largest_use = std::max(largest_use, std::abs(to[variable] - from[variable]) / limits_[variable]);
  }
  const double decay = std::clamp(lead * largest_use, failure_factor, slow_decay);
  for (int variable = 0; variable < problem_.variables; ++variable) {
    set(variable, std::max(lead * std::abs(to[variable] - from[variable]), decay * limits_[variable]));
  }
  const double least = least_share * radius();
  for (int variable = 0; variable < problem_.variables; ++variable) {
    set(variable, std::max(limits_[variable], least * scales_[variable]));
  }
  return largest_use > 0.9;
}

void MoveLimits::shrink() { linalg::scale(failure_factor, limits_); }

double MoveLimits::radius() const {
  double largest = 0;
  for (int variable = 0; variable < problem_.variables; ++variable) {
    largest = std::max(largest, limits_[variable] / scales_[variable]);
  }
  return largest;
}

double scaled_norm(linalg::SparseRow gradient, core::ConstSpan units) {
  double norm = 0;
  for (int k = 0; k < gradient.size(); ++k) {
    norm = std::hypot(norm, gradient.values[k] * units[gradient.indices[k]]);
  }
  return norm;
}

}  // namespace n4mcl::linearised
