// n4mcl::minimize, on the point of the unit disc nearest to (3, 4) with x2 = x1 + 0.2: it is (0.6, 0.8).
#include <gtest/gtest.h>

#include <n4mcl/n4mcl.hpp>

namespace n4mcl {
namespace {

Problem disc() {
  return {.start = {-2, 1},
          .objective = {[](Point x) { return (x[0] - 3) * (x[0] - 3) + (x[1] - 4) * (x[1] - 4); },
                        [](Point x, Gradient g) { g[0] = 2 * (x[0] - 3), g[1] = 2 * (x[1] - 4); }},
          .inequalities = {{[](Point x) { return x[0] * x[0] + x[1] * x[1] - 1; },
                            [](Point x, Gradient g) { g[0] = 2 * x[0], g[1] = 2 * x[1]; }}},
          .equalities = {{.value = [](Point x) { return x[1] - x[0] - 0.2; },
                          .gradient = [](Point, Gradient g) { g[0] = -1, g[1] = 1; },
                          .linear = true}}};
}

// The same, with `after` called at the end of each simulation.
SimulatedProblem simulated_disc(const std::function<void(Request&)>& after = [](Request&) {}) {
  const auto simulator = [after, problem = disc()](Request& request) {
    std::size_t index = 0;
    for (const Function& function : {problem.objective, problem.inequalities[0], problem.equalities[0]}) {
      if (request.needs(index) && request.wants_values())
        request.values()[index] = function.value(request.x());
      if (request.needs(index) && request.wants_gradients())
        function.gradient(request.x(), request.gradient(index));
      ++index;
    }
    after(request);
  };
  return {.start = disc().start,
          .inequalities = 1,
          .equalities = 1,
          .simulator = simulator,
          .linear = {false, false, true}};
}

void expect_solved(const Result& result) {
  ASSERT_TRUE(result.converged() && result.feasible) << result.message;
  EXPECT_NEAR(result.x[0], 0.6, 1e-4);
  EXPECT_NEAR(result.objective, 16, 1e-4);
  EXPECT_LE(result.constraints[0], 0);
  EXPECT_NEAR(result.constraint_multipliers()[0], 4, 1e-2);
  EXPECT_EQ(result.bound_multipliers().size(), 2U);
  EXPECT_FALSE(result.message.empty());
}

void expect_refused(const Result& result, const std::string& words) {
  EXPECT_TRUE(result.status == Status::bad_call && result.x.empty());
  EXPECT_TRUE(result.message.find(words) != std::string::npos) << words << " is not in: " << result.message;
}

TEST(Minimize, BothFormsTakeTheSameStepsWithEitherMethod) {
  for (const Method method : {Method::curved, Method::linearised}) {
    const Result by_functions = minimize(disc(), {.method = method});
    const Result by_simulator = minimize(simulated_disc(), {.method = method});
    expect_solved(by_functions);
    EXPECT_TRUE(by_functions.x == by_simulator.x && by_functions.simulations == by_simulator.simulations);
  }
}

TEST(Minimize, AsksOnceForALinearGradient) {
  Problem problem = disc();
  int calls = 0;
  problem.equalities[0].gradient = [&calls](Point, Gradient g) { g[0] = -1, g[1] = 1, ++calls; };
  expect_solved(minimize(problem));
  EXPECT_EQ(calls, 1);
}

TEST(Minimize, TakesDifferencesIfAGradientIsMissing) {
  Problem problem = disc();
  problem.inequalities[0].gradient = nullptr;
  const Result result = minimize(problem);
  expect_solved(result);
  EXPECT_EQ(result.gradient_calls, 0);
}

TEST(Minimize, HonoursBounds) {
  Problem problem = disc();
  problem.upper = {0.25, 1e20};
  const Result result = minimize(problem);
  ASSERT_TRUE(result.converged());
  EXPECT_EQ(result.x[0], 0.25);
  EXPECT_NEAR(result.bound_multipliers()[0], 2 * (3 - 0.25) + 2 * (4 - 0.45), 1e-4);
}

TEST(Minimize, PassesEachOptionOn) {
  Problem guarded = disc();
  guarded.objective.value = [](Point x) {
    EXPECT_LE(disc().inequalities[0].value(x), 0);
    return disc().objective.value(x);
  };
  expect_solved(minimize(guarded, {.guard_objective = true}));
  EXPECT_TRUE(minimize(disc(), {.iteration_limit = 1}).status == Status::iteration_limit);
  EXPECT_EQ(minimize(disc(), {.simulation_limit = 3}).simulations, 3);
  EXPECT_TRUE(minimize(disc(), {.time_limit = 1e-12}).status == Status::time_limit);
  EXPECT_TRUE(minimize(disc(), {.unbounded_below = 100}).status == Status::unbounded);
  EXPECT_EQ(minimize(disc(), {.differences = Differences::central}).gradient_calls, 0);
  expect_refused(minimize(disc(), {.tolerance = -1}), "tolerance = -1");
  expect_refused(minimize(disc(), {.equality_tolerance = -2}), "equality_tolerance = -2");
  expect_refused(minimize(disc(), {.most_cuts = -3}), "most_cuts = -3");
  expect_refused(minimize(disc(), {.method = Method::linearised, .objective_weight = -4}),
                 "objective_weight = -4");

  Problem wrong = disc();
  wrong.inequalities[0].gradient = [](Point x, Gradient g) { g[0] = 2 * x[0], g[1] = 7; };
  const Result blamed = minimize(wrong, {.check_derivatives = true});
  EXPECT_TRUE(blamed.status == Status::wrong_derivative);
  EXPECT_TRUE(blamed.blamed_function == 1 && blamed.blamed_variable == 1);
}

TEST(Minimize, StartsWarmFromAResult) {
  const Result cold = minimize(disc());
  Problem again = disc();
  again.start = cold.x;
  again.multipliers = cold.multipliers;
  const Result warm = minimize(again);
  expect_solved(warm);
  EXPECT_LT(warm.simulations, cold.simulations);
}

TEST(Minimize, TheObserverSeesEachIterateAndCanStop) {
  int seen = 0;
  int stop_at = 0;
  const Options options{.observer = [&](const Iterate& iterate) {
    EXPECT_EQ(iterate.iteration, ++seen);
    EXPECT_EQ(iterate.objective, disc().objective.value(iterate.x));
    EXPECT_EQ(iterate.constraints[1], disc().equalities[0].value(iterate.x));
    return seen == stop_at ? Action::stop : Action::proceed;
  }};
  const Result whole = minimize(disc(), options);
  EXPECT_EQ(whole.iterations, seen);
  seen = 0;
  stop_at = 2;
  const Result stopped = minimize(disc(), options);
  EXPECT_TRUE(stopped.status == Status::stopped && stopped.iterations == 2);
}

TEST(Minimize, TheSimulatorCanRefuseOrStop) {
  EXPECT_TRUE(minimize(simulated_disc(&Request::refuse)).status == Status::undefined_start);
  EXPECT_TRUE(minimize(simulated_disc(&Request::stop)).status == Status::stopped);
  Problem undefined = disc();
  undefined.objective.value = [](Point) { return std::nan(""); };
  EXPECT_TRUE(minimize(undefined).status == Status::undefined_start);
}

// The sanitizers' build checks that none of these leaks.
TEST(Minimize, AnExceptionFromAnyCallbackAtAnyCallReachesTheCaller) {
  struct Mine {};
  int calls = 0;
  int throw_at = 0;
  const auto count = [&] {
    if (++calls == throw_at) throw Mine();
  };
  const SimulatedProblem problem = simulated_disc([&](Request&) { count(); });
  const Options options{.observer = [&](const Iterate&) { return count(), Action::proceed; },
                        .verbosity = 3,
                        .log = [&](std::string_view) { count(); }};
  const Result result = minimize(problem, options);
  const int total = calls;
  ASSERT_GT(total, result.simulations + 2 * result.iterations);
  for (throw_at = 1; throw_at <= total; ++throw_at) {
    calls = 0;
    EXPECT_THROW(static_cast<void>(minimize(problem, options)), Mine);
    EXPECT_EQ(calls, throw_at);
  }
}

TEST(Minimize, PrintsOnTheStandardOutputOnlyWhenAsked) {
  for (const int verbosity : {0, 1}) {
    ::testing::internal::CaptureStdout();
    expect_solved(minimize(disc(), {.verbosity = verbosity}));
    EXPECT_EQ(::testing::internal::GetCapturedStdout().empty(), verbosity == 0);
  }
}

TEST(Minimize, NamesWhatIsWrongWithAProblem) {
  const auto changed = [](const std::function<void(SimulatedProblem&)>& change) {
    SimulatedProblem problem = simulated_disc();
    change(problem);
    return minimize(problem);
  };
  expect_refused(changed([](auto& problem) { problem.lower = {0}; }), "lower has 1 entries, not 2");
  expect_refused(changed([](auto& problem) { problem.upper = {0, 0, 0}; }), "upper has 3");
  expect_refused(changed([](auto& problem) { problem.linear = {true}; }), "linear has 1");
  expect_refused(changed([](auto& problem) { problem.multipliers = {0, 0}; }), "multipliers has 2");
  expect_refused(changed([](auto& problem) { problem.start.clear(); }), "variables = 0");
  expect_refused(changed([](auto& problem) { problem.equalities = -1; }), "equalities = -1");
  expect_refused(changed([](auto& problem) { problem.simulator = nullptr; }), "simulator");
  expect_refused(minimize(Problem{.start = {1}}), "function 0");
}

TEST(Minimize, AFunctionMayListItsVariables) {
  Problem problem = disc();
  problem.equalities[0].variables = {1, 0};
  problem.equalities[0].gradient = [](Point, Gradient g) { g[0] = 1, g[1] = -1; };
  problem.inequalities.push_back({.value = [](Point x) { return x[1] - 5; },
                                  .gradient =
                                      [](Point, Gradient g) {
                                        ASSERT_EQ(g.size(), 1);
                                        g[0] = 1;
                                      },
                                  .variables = {1}});
  expect_solved(minimize(problem, {.check_derivatives = true}));
  problem.inequalities[1].variables = {2};
  EXPECT_EQ(minimize(problem).message, "pattern_variables[4] = 2 is no variable: they are 0 to 1");
}

TEST(Minimize, TakesTheNoiseAndTypicalSizes) {
  Problem problem = disc();
  problem.typical_sizes = {2, 0};
  const Result result = minimize(problem, {.noise = 1e-9});
  expect_solved(result);
  EXPECT_NEAR(result.noise.at(0), 16e-9, 1e-12);
  EXPECT_GT(result.remaining_gain, 0);
  problem.typical_sizes = {2};
  EXPECT_EQ(minimize(problem).message, "typical_sizes has 1 entries, not 2");
}

}  // namespace
}  // namespace n4mcl
