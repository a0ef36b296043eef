#include "linearised/move_limits.hpp"

namespace n4mcl::linearised {
namespace {

// A limit falls to half at most in one iteration, unless every variable has moved little.
constexpr double slow_decay = 0.5;
constexpr double fast_decay = 0.1;
// No limit falls below this share of the largest, in scaled variables, or it would be lost in the rounding
// of the linear program. A cusp of the feasible set needs nearly all of that range.
constexpr double least_share = 1e-8;
constexpr double largest_limit = 1e100;  // Its square is still finite.
constexpr double full_use = 0.9;         // A move of this share of its limit was held back by it.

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

bool MoveLimits::follow(core::ConstSpan from, core::ConstSpan to, double lead) {
  double largest_use = 0;
  for (int variable = 0; variable < problem_.variables; ++variable) {
    if (limits_[variable] == 0) continue;
    largest_use = std::max(largest_use, std::abs(to[variable] - from[variable]) / limits_[variable]);
  }
  const double decay = std::clamp(lead * largest_use, fast_decay, slow_decay);
  for (int variable = 0; variable < problem_.variables; ++variable) {
    set(variable, std::max(lead * std::abs(to[variable] - from[variable]), decay * limits_[variable]));
  }
  const double least = least_share * radius();
  for (int variable = 0; variable < problem_.variables; ++variable) {
    set(variable, std::max(limits_[variable], least * scales_[variable]));
  }
  return largest_use > full_use;
}

void MoveLimits::shrink() { linalg::scale(fast_decay, limits_); }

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
