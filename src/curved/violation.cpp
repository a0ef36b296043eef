#include "curved/violation.hpp"

namespace n4mcl::curved {
namespace {

// Where an inequality and an equality conflict, if only by rounding, it is the equality that gives way.
constexpr double inequality_weight = 2;

// A constraint with next to no slope is measured by its value: a violated one as if it were at most a
// thousand scales away, and a satisfied one at most ten.
constexpr double least_violated_slope = 1e-3;
constexpr double least_satisfied_slope = 1e-1;

}  // namespace

Violation::Violation(const core::Context& context)
    : monitor_(context.monitor),
      inequalities_(context.problem.inequalities),
      weights_(context.problem.constraints()) {}

void Violation::hold_at(const core::Sample& iterate) {
  holds_ = true;  // So that the test below looks at every inequality that could be held.
  holds_ = !breaks_a_held_inequality(iterate);
}

void Violation::weigh(const Models& models) {
  for (int constraint = 0; constraint < length(weights_); ++constraint) {
    const double value = models.value(constraint);
    const double share = of(constraint, value) > 0 ? least_violated_slope : least_satisfied_slope;
    const double slope = std::max(models.slope(constraint), share * std::abs(value));
    weights_[constraint] =
        (is_inequality(constraint) ? inequality_weight : 1) / (std::isnormal(slope) ? slope : 1);
  }
}

double Violation::total(const core::Sample& sample) const {
  double sum = 0;
  for (int constraint = 0; constraint < length(weights_); ++constraint) {
    sum += weights_[constraint] * of(constraint, sample.values[constraint + 1]);
  }
  return sum;
}

double Violation::worst(const core::Sample& sample) const {
  double largest = 0;
  for (int constraint = 0; constraint < length(weights_); ++constraint) {
    largest = std::max(largest, weights_[constraint] * of(constraint, sample.values[constraint + 1]));
  }
  return largest;
}

bool Violation::breaks_a_held_inequality(const core::Sample& sample) const {
  for (int constraint = 0; constraint < inequalities_; ++constraint) {
    if (sample.values[constraint + 1] > 0 && is_held(constraint)) return true;
  }
  return false;
}

}  // namespace n4mcl::curved
