// A run cut short at every possible place. The trial checks the point, its values and its feasibility each
// time.
#include <chrono>
#include <thread>

#include "robustness/both_methods.hpp"

namespace n4mcl::testing {
namespace {

using core::Exchange;
using core::Status;

class Ending : public BothMethods {
 protected:
  // A loose tolerance keeps the runs short: the work grows with the square of their length.
  Ending() { settings.tolerance = 1e-2; }
};
N4MCL_FOR_BOTH_METHODS(Ending);

Tamper stop_at(int last_call) {
  return [=](Exchange& exchange, int call) {
    if (call == last_call) exchange.answer = 0;
  };
}

void expect_a_clean_stop_at_every_call(const Model& model, const core::Settings& settings) {
  const std::vector<Vector> whole = solve(model, settings).points;
  for (int call = 1; call <= static_cast<int>(whole.size()); ++call) {
    const Outcome outcome = solve(model, settings, stop_at(call));
    ASSERT_TRUE(ends_as(outcome, Status::stopped));
    ASSERT_EQ(outcome.points, std::vector(whole.begin(), whole.begin() + call));
    EXPECT_EQ(std::isnan(outcome.violation), call == 1);
  }
}

TEST_P(Ending, StopAtEveryCall) {
  expect_a_clean_stop_at_every_call(small_mixed_model(), settings);
  for (const core::Settings& variant : variants_of(settings))
    expect_a_clean_stop_at_every_call(disc(), variant);
}

TEST_P(Ending, SimulationLimitAtEveryCall) {
  for (core::Settings variant : variants_of(settings)) {
    const int needed = solve(disc(), variant).counts.simulations;
    for (variant.simulation_limit = 0; variant.simulation_limit < needed; ++variant.simulation_limit) {
      const Outcome outcome = solve(disc(), variant);
      ASSERT_TRUE(ends_as(outcome, Status::simulation_limit));
      EXPECT_EQ(outcome.counts.simulations, variant.simulation_limit);
    }
    EXPECT_TRUE(ends_as(solve(disc(), variant), Status::converged));
  }
}

TEST_P(Ending, IterationLimitAtEveryIteration) {
  const int needed = solve(small_mixed_model(), settings).counts.iterations;
  for (settings.iteration_limit = 0; settings.iteration_limit < needed; ++settings.iteration_limit) {
    const Outcome outcome = solve(small_mixed_model(), settings);
    EXPECT_TRUE(outcome.status == Status::converged || ends_as(outcome, Status::iteration_limit))
        << outcome.message;
    EXPECT_EQ(outcome.counts.iterations, settings.iteration_limit);
  }
}

TEST_P(Ending, TimeLimitLeavesTheStartEvaluated) {
  settings.time_limit = 1e-9;
  settings.guard_objective = true;
  Model model = disc();
  model.problem.start = {0.5, 0};
  const Outcome outcome = solve(
      model, settings, [](Exchange&, int) { std::this_thread::sleep_for(std::chrono::milliseconds(1)); });
  EXPECT_TRUE(ends_as(outcome, Status::time_limit, "is feasible"));
  EXPECT_EQ(outcome.values, model.values({0.5, 0}));
  settings.time_limit = HUGE_VAL;
  EXPECT_TRUE(ends_as(solve(model, settings), Status::converged));
}

// The start is the solution, so that nothing but the solver's own work follows its gradients.
TEST_P(Ending, TimeLimitHoldsBetweenSimulations) {
  Model model({0}, 0, 0, [](Point x) -> Values { return {x[0]}; });
  settings.time_limit = 0.02;
  const Outcome outcome = solve(model.within({0}, {1}), settings, [](Exchange& exchange, int) {
    if (includes_gradients(exchange.query)) std::this_thread::sleep_for(std::chrono::milliseconds(25));
  });
  EXPECT_TRUE(ends_as(outcome, Status::time_limit, "is feasible"));
}

TEST_P(Ending, ALimitMetWhileLookingForTheCauseKeepsTheVerdict) {
  const Model model = disc().within({2, 0}, {3, 1});
  const Outcome whole = solve(model, settings);
  settings.simulation_limit = whole.counts.simulations - 1;
  EXPECT_TRUE(ends_as(solve(model, settings), Status::infeasible,
                      "constraint 1 cannot be met within the bounds on variable"));
}

TEST_P(Ending, FreeCallsComeAtTheirPeriodAndCostNothing) {
  settings.free_call_period = 2;
  const Outcome outcome = solve(small_mixed_model(), settings);
  EXPECT_EQ(outcome.points.size(), outcome.counts.simulations + outcome.counts.iterations / 2);
}

}  // namespace
}  // namespace n4mcl::testing
