// The curved method on variables whose size the start does not tell, where noise could hide them or be
// mimicked.
#include "robustness/both_methods.hpp"
#include "support/noisy_models.hpp"

namespace n4mcl::testing {
namespace {

using core::Status;

// A line fitted under 40 points of a parabola. Among so many functions, some first levels are far too low.
TEST(NoisyCurved, AStartOfRoundingErrorsIsNotTakenForSmallUnits) {
  constexpr int points = 40;
  const auto line = [](Point x) -> Values {
    Values values{square(x[0] - 3) + square(x[1] - 2)};
    for (int point = 0; point < points; ++point)
      values.push_back(x[0] + 0.1 * point * x[1] - 1 - square(0.1 * point));
    return values;
  };
  const double best = solve(Model({0, 0}, points, 0, line), settings_for(Method::curved)).values[0];
  for (const double share : {1e-9, 1e-6}) {
    for (const double zero : {1e-9, 1e-11, 1e-13, 1e-16}) {
      const Outcome outcome =
          solve(with_noise(Model({zero, 2 * zero}, points, 0, line), share), values_only());
      EXPECT_TRUE(ends_as(outcome, Status::converged)) << zero;
      EXPECT_NEAR(outcome.values[0], best, 1e-5 + 200 * share) << zero;
    }
  }
}

// A pressure in pascals, say. No step of a difference that suits a size of 1 shows it.
TEST(NoisyCurved, AVariableInSmallUnitsThatStartsAtZeroIsFound) {
  for (const double size : {1e4, 1e5, 1e6}) {
    for (const double share : {1e-9, 1e-7}) {
      Model model({3, 0}, 0, 0,
                  [=](Point x) -> Values { return {1 + square(x[0] - 1) + square(x[1] / size - 2)}; });
      const Outcome outcome = solve(with_noise(model, share), values_only());
      EXPECT_TRUE(ends_as(outcome, Status::converged)) << size;
      EXPECT_NEAR(outcome.values[0], 1, 1e-4) << size << ", noise " << share;
    }
  }
}

TEST(NoisyCurved, AVariableThatNothingDependsOnCostsAFewCalls) {
  const Model model({3, 0}, 0, 0, [](Point x) -> Values { return {1 + square(x[0] - 1)}; });
  const Outcome outcome = solve(with_noise(model, 1e-7), values_only());
  EXPECT_TRUE(ends_as(outcome, Status::converged));
  EXPECT_EQ(std::ranges::count_if(outcome.points, [](const Vector& x) { return std::abs(x[1]) > 10; }), 2);
}

// Over a line that suits their size, variables far from zero cross the whole landscape.
TEST(NoisyCurved, VariablesWithALargeOffsetDoNotMakeNoise) {
  for (const double offset : {1e4, 3e4, 1e5, 3e5}) {
    const Model model({offset + 3, offset - 2, 3}, 0, 0, [=](Point x) -> Values {
      return {sqrt(1 + square(x[0] - offset) + square(x[1] - offset - x[2])) + sqrt(1 + square(x[2] - 1))};
    });
    const Outcome outcome = solve(model, settings_for(Method::curved));
    EXPECT_LT(outcome.noise[0], 1e-8) << offset;  // The rounding of x itself may show.
    EXPECT_NEAR(outcome.values[0], 2, 1e-6) << offset;
  }
}

// A pressure of one atmosphere that matters to within a few pascals.
TEST(NoisyCurved, AnOffsetIsFoundOrStated) {
  constexpr double offset = 101325;
  Model model({offset + 3, 2}, 1, 0, [=](Point x) -> Values {
    const Dual excess = x[0] - offset;
    return {1 + square(excess - 1) + square(square(excess) - x[1]), square(x[1]) - 9};
  });
  const Outcome found = solve(model, values_only());
  EXPECT_TRUE(ends_as(found, Status::converged));
  EXPECT_NEAR(found.values[0], 1, 1e-6);

  model.problem.typical_sizes = {1, 0};
  const Outcome stated = solve(with_noise(model, 1e-7), values_only());
  EXPECT_TRUE(ends_as(stated, Status::converged));
  EXPECT_NEAR(stated.values[0], 1, 1e-5);
  for (const Vector& x : stated.points) EXPECT_NEAR(x[0], offset, 20);
}

}  // namespace
}  // namespace n4mcl::testing
