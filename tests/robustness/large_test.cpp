// The curved method under sparse algebra, with all its promises checked at every call.
#include <thread>

#include "robustness/both_methods.hpp"
#include "support/noisy_models.hpp"

namespace n4mcl::testing {
namespace {

using core::Status;

constexpr int size = 202;  // Just beyond dense algebra.
constexpr int half = size / 2;

class Large : public ::testing::Test {
 protected:
  core::Settings settings = settings_for(Method::curved);
};

// Each pair of variables is drawn from inside a disc toward (3, 4), so f ends at 16 for each.
Model discs() {
  return with_pattern({Vector(size, 0.1), half, 0, [](Point x) {
                         Values values(1 + half);
                         for (int k = 0; k < half; ++k) {
                           values[0] += square(x[2 * k] - 3) + square(x[2 * k + 1] - 4);
                           values[1 + k] = (1 + k % 3) * (square(x[2 * k]) + square(x[2 * k + 1]) - 1);
                         }
                         return values;
                       }});
}

// A mass goes from 0 to 1 in steps u at the least sum of u^2: equal ones, with f = 1. Each is far below a
// scale.
Model transfer(double largest_step = HUGE_VAL) {
  Vector lower(size, -HUGE_VAL);
  Vector upper(size, HUGE_VAL);
  lower.back() = upper.back() = 1;
  std::fill_n(upper.begin(), half, largest_step);
  const Model model(Vector(size, 0.001), 0, half, [](Point x) {
    Values values(1 + half);
    for (int k = 0; k < half; ++k) {
      values[0] += square(x[k]) / half;
      values[1 + k] = x[half + k] - (k > 0 ? x[half + k - 1] : 0) - x[k] / half;
    }
    return values;
  });
  return with_pattern(model.within(lower, upper));
}

TEST_F(Large, CurvedInequalitiesHoldAllTheWay) {
  const Outcome outcome = solve(discs(), settings);
  expect_optimum(outcome, 16 * half);
  EXPECT_LT(outcome.counts.simulations, 30);
}

TEST_F(Large, TheGuardAndDifferencesAndTheCheckServe) {
  settings.guard_objective = true;
  expect_optimum(solve(discs(), settings), 16 * half);
  settings.differences = core::Differences::forward;
  settings.simulation_limit = 100'000;
  expect_optimum(solve(discs(), settings), 16 * half);
  settings = settings_for(Method::curved);
  settings.check_derivatives = true;
  const Outcome outcome =
      solve(discs(), settings, [](core::Exchange& exchange, int) { exchange.gradient(7)[0] *= 2; });
  EXPECT_TRUE(ends_as(outcome, Status::wrong_derivative, "constraint 7 in variable 14"));
}

TEST_F(Large, NoisyValuesAreEnough) {
  settings.differences = core::Differences::forward;
  settings.simulation_limit = 100'000;
  const Outcome outcome = solve(with_noise(discs(), 1e-8), settings);
  EXPECT_TRUE(ends_as(outcome, Status::converged));
  EXPECT_NEAR(outcome.values[0], 16 * half, 1e-2);
}

TEST_F(Large, ADiscretisedEquationIsMetInAFewSteps) {
  const Outcome outcome = solve(transfer(), settings);
  expect_optimum(outcome, 1);
  EXPECT_LT(outcome.counts.simulations, 25);
}

TEST_F(Large, AConflictIsFound) { EXPECT_TRUE(ends_as(solve(transfer(0.9), settings), Status::infeasible)); }

// An objective that couples all the variables, and one constraint that has them all: x = 1 / size.
TEST_F(Large, ADenseConstraintNeedsNoPattern) {
  Model model(Vector(size), 1, 0, [](Point x) -> Values {
    Dual roughness = 0;
    Dual sum = 0;
    for (int k = 0; k < size; ++k) {
      roughness += square(x[k] - x[(k + 1) % size]) + square(x[k]);
      sum += x[k];
    }
    return {size * roughness, 1 - sum};
  });
  for (int k = 0; k < size; ++k) model.problem.start[k] = 0.5 + 0.4 * std::sin(k * k);
  expect_optimum(solve(model.within(Vector(size, 0), Vector(size, 1)), settings), 1);
}

TEST_F(Large, AConcaveObjectiveEndsOnAVertex) {
  const Model model(Vector(size, 0.3), half, 0, [](Point x) {
    Values values(1 + half);
    for (int k = 0; k < half; ++k) {
      values[0] += -2 * square(x[2 * k]) - square(x[2 * k + 1]);
      values[1 + k] = x[2 * k] + x[2 * k + 1] - 1;
    }
    return values;
  });
  expect_optimum(solve(with_pattern(model.within(Vector(size, 0), Vector(size, 1))), settings), -2 * half);
}

TEST_F(Large, EqualitiesWrittenAsTwoInequalitiesAreMet) {
  Model model(Vector(size, 0.2), size, 0, [](Point x) {
    Values values(1 + size);
    for (int k = 0; k < half; ++k) {
      values[0] += square(x[2 * k]) + square(x[2 * k + 1]);
      values[1 + 2 * k] = 0.3 * x[2 * k] + 0.4 * x[2 * k + 1] - 0.5;
      values[2 + 2 * k] = -values[1 + 2 * k];
    }
    return values;
  });
  model.has_interior = false;
  expect_optimum(solve(with_pattern(model), settings), half);
}

// The time runs out during the first gradients, so only the solver's own look at the clock can end the run
// before another call.
TEST_F(Large, TheTimeLimitEndsTheSolversOwnWork) {
  settings.time_limit = 1e-3;
  const Outcome outcome = solve(discs(), settings, [](core::Exchange& exchange, int) {
    if (includes_gradients(exchange.query)) std::this_thread::sleep_for(std::chrono::milliseconds(2));
  });
  EXPECT_TRUE(ends_as(outcome, Status::time_limit));
  EXPECT_LT(outcome.residual, 0) << "a step was planned, and the start assessed with its multipliers";
}

}  // namespace
}  // namespace n4mcl::testing
