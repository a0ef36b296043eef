#include "dispatch/cost.hpp"

#include <algorithm>

namespace n4mcl::dispatch {

// Horner's rule.
ValueAndSlope Cost::polynomial_at(double power) const {
  ValueAndSlope result;
  for (const double coefficient : polynomial) {
    result.slope = result.slope * power + result.value;
    result.value = result.value * power + coefficient;
  }
  return result;
}

double Cost::at(double power) const {
  if (segments.empty()) return polynomial_at(power).value;
  return std::ranges::max(segments, {}, [power](const Line& line) { return line.at(power); }).at(power);
}

Cost Cost::mirrored() const {
  Cost result = *this;
  for (auto odd = std::ssize(polynomial) - 2; odd >= 0; odd -= 2) result.polynomial[odd] = -polynomial[odd];
  for (Line& line : result.segments) line.slope = -line.slope;
  return result;
}

}  // namespace n4mcl::dispatch
