// What the tests of both methods share.
#pragma once

#include "support/trial.hpp"

namespace n4mcl::testing {

class BothMethods : public ::testing::TestWithParam<Method> {
 protected:
  core::Settings settings = settings_for(GetParam());
};

#define N4MCL_FOR_BOTH_METHODS(Suite)                                                      \
  INSTANTIATE_TEST_SUITE_P(, Suite, ::testing::Values(Method::curved, Method::linearised), \
                           ::testing::PrintToStringParamName())

// Plain, then with each combination of options that takes its own path to the simulator.
inline std::vector<core::Settings> variants_of(const core::Settings& plain) {
  std::vector<core::Settings> variants(4, plain);
  variants[1].guard_objective = variants[1].check_derivatives = true;
  variants[2].differences = core::Differences::central;
  variants[3].guard_objective = true;
  variants[3].differences = core::Differences::forward;
  return variants;
}

inline core::Settings values_only() {
  core::Settings settings = settings_for(Method::curved);
  settings.differences = core::Differences::forward;
  return settings;
}

inline void expect_optimum(const Outcome& outcome, double objective) {
  ASSERT_TRUE(ends_as(outcome, core::Status::converged));
  EXPECT_NEAR(outcome.values[0], objective, 1e-6 * std::max(1.0, std::abs(objective)));
}

// Small, with an infeasible start, an active bound, a linear inequality and an equality.
inline Model small_mixed_model() {
  Model model({2, 2, 0.5}, 2, 1, [](Point x) -> Values {
    return {square(x[0] - 2) + exp(x[1]) + x[2], square(x[0]) + square(x[1]) - 2, -x[0] - x[1],
            x[0] * x[1] - x[2] + 0.5};
  });
  model.problem.linear = {0, 0, 1, 0};
  return model.within({-3, -3, 0}, {3, 3, 3});
}

}  // namespace n4mcl::testing
