// Gradients by differences, against exact ones. The bench checks the bounds and the guard at every probe.
#include "core/bench.hpp"
#include "core/differences/difference_gradients.hpp"
#include "support/random_model.hpp"

namespace n4mcl::testing {
namespace {

using core::Differences;
using core::Sample;

// That show a function to be clean.
constexpr int noise_calls = 2;

core::Settings differencing(Differences kind, bool is_guarded = false) {
  core::Settings settings = settings_for(Method::curved);
  settings.differences = kind;
  settings.guard_objective = is_guarded;
  return settings;
}

// At the start: the largest error of an entry, relative to the largest entry of its gradient.
double error_at_start(Bench& bench) {
  const core::Problem& problem = bench.model.problem;
  Sample sample = bench.evaluated(problem.start);
  const core::Gradients gradients = bench.differentiated(sample);
  const linalg::Matrix exact = bench.model.gradients(sample.x);
  double largest = 0;
  for (int function = 0; function < problem.functions(); ++function) {
    Vector miss(exact.column(function).begin(), exact.column(function).end());
    gradients[function].add_to(miss, -1);
    largest = std::max(largest,
                       linalg::largest_magnitude(miss) / linalg::largest_magnitude(exact.column(function)));
  }
  return largest;
}

// Forward, then sharpened, then central from the beginning.
void expect_errors_below(const Model& model, double forward, double central, bool is_guarded = false,
                         const Tamper& tamper = {}) {
  Bench bench(model, differencing(Differences::forward, is_guarded));
  Bench central_bench(model, differencing(Differences::central, is_guarded));
  bench.tamper = central_bench.tamper = tamper;
  EXPECT_LT(error_at_start(bench), forward);
  EXPECT_TRUE(bench.channel.sharpen_gradients());
  EXPECT_LT(error_at_start(bench), central);
  EXPECT_FALSE(bench.channel.sharpen_gradients());
  EXPECT_LT(error_at_start(central_bench), central);
}

Model smooth(Vector start) {
  return {std::move(start), 1, 0, [](Point x) -> Values {
            return {exp(x[0]) * sin(x[1]), x[0] * pow(x[1], 3) - 9};
          }};
}

TEST(Differences, ReachTheAccuracyOfTheirOrderInTheFewestCalls) {
  expect_errors_below(smooth({0.3, 1.2}), 1e-7, 1e-9);
  for (const Differences kind : {Differences::forward, Differences::central}) {
    Bench bench(smooth({0.3, 1.2}), differencing(kind));
    error_at_start(bench);
    EXPECT_EQ(bench.counts.simulations, 1 + noise_calls + 2 * static_cast<int>(kind));
  }
}

TEST(Differences, KeepTheirOrderAtABound) {
  expect_errors_below(smooth({0.3, 1.2}).within({0.3, 0}, {2, 1.2}), 1e-7, 1e-9);
}

TEST(Differences, FitBetweenCloseBounds) {
  expect_errors_below(smooth({0.3, 1.2}).within({0.3, 1.2 - 1e-7}, {0.3 + 1e-7, 1.2}), 1e-3, 1e-5);
}

TEST(Differences, SkipAFixedVariable) {
  Bench bench(smooth({0.3, 1.2}).within({0.3, 0}, {0.3, 2}), differencing(Differences::forward));
  Sample sample = bench.evaluated({0.3, 1.2});
  const core::Gradients gradients = bench.differentiated(sample);
  EXPECT_EQ(bench.counts.simulations, 2 + noise_calls);
  ASSERT_EQ(gradients[0].size(), 1);
  EXPECT_EQ(gradients[0].indices[0], 1);
}

TEST(Differences, FollowEachVariablesScale) {
  for (const double unit : {1e-9, 1e-5, 1e8}) {
    const Model model({2 * unit}, 0, 0, [=](Point x) -> Values { return {exp(x[0] / unit)}; });
    Bench bench(model, differencing(Differences::forward));
    Sample start = bench.evaluated(model.problem.start);
    const core::Gradients first = bench.differentiated(start);
    EXPECT_NEAR(first[0].values[0] * unit, std::exp(2), 1e-2);
    bench.channel.correct_scales(start, first);
    EXPECT_LT(error_at_start(bench), 1e-6);
    bench.channel.sharpen_gradients();
    EXPECT_LT(error_at_start(bench), 1e-8);
  }
  // This start is small, but the variable's scale is not.
  expect_errors_below(smooth({1e-13, 1.2}), 1e-7, 1e-9);
}

TEST(Differences, TurnRoundAtAnUndefinedPoint) {
  expect_errors_below(smooth({0.3, 1.2}), 1e-7, 1e-9, false, [](core::Exchange& exchange, int) {
    if (exchange.x[0] > 0.3) exchange.answer = -1;
    if (exchange.x[1] < 1.2) exchange.values[1] = std::nan("");
  });
}

TEST(Differences, SayWhichVariableCannotMove) {
  const Outcome outcome =
      solve(smooth({0.3, 1.2}), differencing(Differences::forward), [](core::Exchange& exchange, int) {
        if (exchange.x[1] != 1.2) exchange.answer = -4;
      });
  EXPECT_TRUE(ends_as(outcome, core::Status::undefined_start, "no difference can be taken in variable 2"));
  EXPECT_EQ(outcome.mode(), -1);
}

// No axis leads into the wedge |x1 - x2| <= opening (x1 + x2) from its tip, in either sense.
Model wedge(double opening) {
  return {{0, 0}, 2, 0, [=](Point x) -> Values {
            return {exp(x[0] - 2 * x[1]), x[0] - x[1] - opening * (x[0] + x[1]),
                    x[1] - x[0] - opening * (x[0] + x[1])};
          }};
}

TEST(Differences, LeanIntoTheFeasibleSetFromAVertex) {
  expect_errors_below(wedge(0.3), 1e-6, 1e-8, true);
  expect_errors_below(wedge(1e-3), 1e-4, 1e-6, true);
}

TEST(Differences, LeanInFromRandomVerticesEvenWithSurplusFaces) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    KnownSolution known = random_model({.variables = 6, .active_inequalities = 7, .active_bounds = 2}, seed);
    known.model.problem.start = known.x;
    expect_errors_below(known.model, 1e-5, 1e-7, true);
  }
}

TEST(Differences, GiveOneGradientAlone) {
  Bench bench(wedge(0.3), differencing(Differences::central, true));
  Sample sample = bench.at({0, 0});
  Vector gradient(2);
  ASSERT_TRUE(bench.await(bench.channel.differentiate(sample, 2, gradient)));
  EXPECT_NEAR(gradient[0], -1.3, 1e-9);
  ASSERT_TRUE(bench.await(bench.channel.differentiate(sample, core::objective, gradient)));
  EXPECT_NEAR(gradient[1], -2, 1e-8);
}

TEST(Differences, SuitSinglePrecisionFromTheFirstAndKnowTheirError) {
  Bench bench(smooth({0.3, 1.2}), differencing(Differences::forward));
  bench.tamper = round_to_single;
  EXPECT_LT(error_at_start(bench), 3e-3);
  bench.channel.sharpen_gradients();
  EXPECT_LT(error_at_start(bench), 1e-4);
  Sample sample = bench.evaluated({0.3, 1.2});
  const core::Gradients gradients = bench.differentiated(sample);
  for (const int variable : {0, 1}) {
    const double error = bench.channel.watch()->resolution().slope_errors()[variable];
    EXPECT_NEAR(gradients[0].values[variable], bench.model.gradients(sample.x)(variable, 0), 2 * error);
    EXPECT_LT(error, 1e-3);
  }
}

TEST(Differences, NoticeASlopeLostInPrintedDigits) {
  Bench bench(smooth({0.3, 1.2}), differencing(Differences::central));
  bench.tamper = [](core::Exchange& exchange, int) {
    exchange.values[0] = std::round(exchange.values[0] * 1e4) / 1e4;
  };
  EXPECT_LT(error_at_start(bench), 2e-2);
}

// The minimum is at 1, under a constant whose rounding hides the slope.
bool passes_for_optimal(double constant, double x, double tolerance) {
  core::Settings settings = differencing(Differences::forward);
  settings.tolerance = tolerance;
  Bench bench(Model({9}, 0, 0, [=](Point y) -> Values { return {constant + exp(y[0] - 1) - y[0]}; }),
              settings);
  Sample start = bench.evaluated({9});
  Sample end = bench.evaluated({x});
  bench.channel.sharpen_gradients();
  bench.assess(start, {0});
  bench.channel.sharpen_gradients();
  return bench.assess(end, {0}).converged;
}

TEST(Differences, TheStoppingTestAllowsForTheirErrorButDoesNotGuess) {
  EXPECT_TRUE(passes_for_optimal(1, 1, 1e-15));
  EXPECT_FALSE(passes_for_optimal(1, 1 + 1e-7, 1e-15));
  EXPECT_TRUE(passes_for_optimal(1e6, 1, 0));
  EXPECT_FALSE(passes_for_optimal(1e17, 1.5, 0));
}

// At the corner of x1 <= 0 and x2 <= 0, the nearest unit ball inside has its centre at (-1, -1). Between
// x1 <= 0 and x1 >= 0 there is none.
TEST(InwardCone, LeansAwayFromActiveInequalitiesIfThereIsRoom) {
  for (const bool has_room : {true, false}) {
    Bench bench({{0, 0}, 2, 0, [has_room](Point x) -> Values {
                   return {x[0], 3 * x[0], has_room ? x[1] : -x[0]};
                 }});
    Sample sample = bench.evaluated({0, 0});
    const std::optional<core::InwardCone> cone =
        core::inward_cone(bench.model.problem, sample, bench.differentiated(sample), Vector{1, 1}, 1e-3);
    EXPECT_EQ(cone.value_or(core::InwardCone{}).axis, has_room ? (Vector{-1, -1}) : Vector());
  }
}

}  // namespace
}  // namespace n4mcl::testing
