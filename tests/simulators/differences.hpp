// Checks analytic gradients against central differences.
#pragma once

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <vector>

namespace n4mcl::testing {

// `values(x)` returns every function; `gradients` holds their gradients at x, one after another.
template <class Values>
void expect_gradients_match_differences(const Values& values, std::vector<double> x,
                                        const std::vector<double>& gradients) {
  constexpr double relative_step = 1e-6;
  constexpr double truncation = 1e-6;  // relative to the derivative
  constexpr double rounding = 1e-12;   // relative to the function, whose terms may cancel
  for (size_t j = 0; j < x.size(); ++j) {
    const double centre = x[j];
    const double step = relative_step * std::max(0.1, std::abs(centre));
    x[j] = centre + step;
    const std::vector<double> above = values(x);
    x[j] = centre - step;
    const std::vector<double> below = values(x);
    x[j] = centre;
    for (size_t i = 0; i < above.size(); ++i) {
      const double slope = (above[i] - below[i]) / (2 * step);
      const double tolerance = truncation * std::abs(slope) + rounding * (1 + std::abs(above[i])) / step;
      EXPECT_NEAR(gradients[i * x.size() + j], slope, tolerance) << "function " << i << ", variable " << j;
    }
  }
}

}  // namespace n4mcl::testing
