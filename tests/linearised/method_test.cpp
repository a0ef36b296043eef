// Whole runs of the linearised method. The harness checks the promises at every call and iterate.
#include <random>

#include "linalg/vectors.hpp"
#include "support/random_model.hpp"
#include "support/trial.hpp"

namespace n4mcl::testing {
namespace {

using core::Status;

constexpr std::string_view gives_way = "the sign search gives way to the band";

core::Settings usual() {
  core::Settings settings = settings_for(Method::linearised);
  settings.verbosity = 4;
  return settings;
}

core::Settings by_signs() {
  core::Settings settings = usual();
  settings.sign_search = true;
  return settings;
}

Outcome expect_minimum(const Model& model, const core::Settings& settings, double minimum) {
  Outcome outcome = solve(model, settings);
  EXPECT_TRUE(ends_as(outcome, Status::converged));
  EXPECT_NEAR(outcome.values[core::objective], minimum, 1e-6 * std::max(1.0, std::abs(minimum)));
  return outcome;
}

int count_lines(const Outcome& outcome, std::string_view words) {
  return std::count_if(outcome.log.begin(), outcome.log.end(),
                       [&](const std::string& line) { return line.find(words) != std::string::npos; });
}

Model valley() {
  return {{-1.2, 1}, 0, 0, [](Point x) -> Values {
            return {100 * square(x[1] - square(x[0])) + square(1 - x[0])};
          }};
}

// The minimum is -2 at (-1, -1), with multiplier 1/2; the maximum is opposite.
Model circle(Vector start) {
  Model model = disc();
  model.problem.inequalities = 0;
  model.problem.equalities = 1;
  model.problem.start = std::move(start);
  return model;
}

TEST(Linearised, SolvesRandomProblemsInEachOfItsWays) {
  core::Settings cold = usual();
  cold.cold_basis = true;
  core::Settings heavy = usual();
  heavy.objective_weight = 0.1;
  for (const Shape& shape : {Shape{}, Shape{4, 4, 3, 0, 0}, Shape{6, 1, 2, 2, 1}, Shape{5, 0, 0, 3, 0}}) {
    for (unsigned seed = 0; seed < 3; ++seed) {
      SCOPED_TRACE(::testing::Message() << shape.variables << " variables, seed " << seed);
      const KnownSolution known = random_model(shape, seed);
      for (const core::Settings& settings : {usual(), cold, heavy, by_signs()}) {
        expect_minimum(known.model, settings, known.objective);
      }
    }
  }
}

TEST(Linearised, TheWarmBasisSavesPivots) {
  core::Settings cold = usual();
  cold.cold_basis = true;
  const Model model = random_model(Shape{6, 5, 4, 0, 1}, 0).model;
  const int warm_pivots = solve(model, usual()).counts.pivots;
  EXPECT_GT(warm_pivots, 0);
  EXPECT_LT(warm_pivots, solve(model, cold).counts.pivots);
}

TEST(Linearised, CutsFollowAValleyAndKeepToTheirLimit) {
  core::Settings settings = usual();
  settings.verbosity = 5;
  const Outcome free = expect_minimum(valley(), settings, 0);
  EXPECT_LE(free.counts.iterations, 20);
  EXPECT_GT(count_lines(free, "step  3:"), 0);

  settings.most_cuts = 2;
  settings.iteration_limit = 10;
  const Outcome limited = solve(valley(), settings);
  EXPECT_GT(count_lines(limited, "step  2:"), 0);
  EXPECT_EQ(count_lines(limited, "step  3:"), 0);
}

TEST(Linearised, EachLevelOfTheLogAddsItsLines) {
  core::Settings settings = usual();
  for (const int level : {3, 4, 5}) {
    settings.verbosity = level;
    const Outcome outcome = solve(circle({2, 0}), settings);
    for (const char* words : {"phase 1:", "phase 2:", "band of constraint 1"}) {
      EXPECT_EQ(count_lines(outcome, words) > 0, level >= 4) << words;
    }
    EXPECT_EQ(count_lines(outcome, "step  0:") > 0, level == 5);
  }
}

// A margin of P0 times the gain would leave the first step short of the vertex.
TEST(Linearised, LinearFunctionsHaveNoMarginAndNoBand) {
  Model model({0.2, 0.2, 0.6}, 1, 1, [](Point x) -> Values {
    return {-2 * x[0] - x[1], x[0] + x[1] / 3 - 0.4, x[0] + x[1] + x[2] - 1};
  });
  model = model.within({0, 0, 0.4}, {1, 1, 1});
  model.problem.linear = {1, 1, 1};
  const Outcome outcome = expect_minimum(model, usual(), -0.9);
  EXPECT_EQ(outcome.counts.iterations, 1);
  EXPECT_NEAR(outcome.values[core::objective], -0.9, 1e-10);
  EXPECT_EQ(count_lines(outcome, "band"), 0);
}

TEST(Linearised, EntersThePolyhedronFromOutsideWithDependentRows) {
  Model model({5, -3, 2}, 2, 3, [](Point x) -> Values {
    const Dual sum = x[0] + x[1] + x[2] - 3;
    const Dual difference = x[0] - x[1];
    return {square(x[2] + 4),          x[0] - 10, square(x[0]) + square(x[1]) - 8, sum, difference,
            sum / 3 - 0.7 * difference};
  });
  model.problem.linear = {0, 1, 0, 1, 1, 1};
  expect_minimum(model, usual(), 9);
}

TEST(Linearised, LeavesAPlaneOfSymmetryThatHoldsOnlyASaddle) {
  // On the plane x2 = 0 the least is 0, at (1, 0).
  expect_minimum(
      {{3, 0}, 0, 0, [](Point x) -> Values { return {square(x[0] - 1) - 2 * square(x[1]) + pow(x[1], 4)}; }},
      usual(), -1);
}

TEST(Linearised, ASaddleOfTheViolationIsNotInfeasibility) {
  // The linearised equalities conflict all along the first axis.
  const Model model({3, 0, 0}, 0, 2, [](Point x) -> Values {
    return {square(x[0] - 2), x[0] - square(x[1]) - 2, x[0] - square(x[2]) - 3};
  });
  expect_minimum(model, usual(), 1);
}

TEST(Linearised, ReachesTheTipOfACusp) {
  const Model model({0, 0.5}, 1, 0, [](Point x) -> Values { return {-x[0], x[1] - pow(1 - x[0], 3)}; });
  EXPECT_NEAR(solve(model.within({-5, 0}, {5, 5}), usual()).x[0], 1, 1e-6);
}

TEST(Linearised, FollowsACurvedEqualityWrittenAsTwoInequalities) {
  Model model({2, 0.5}, 2, 0, [](Point x) -> Values {
    const Dual excess = square(x[0]) + square(x[1]) - 2;
    return {x[0] + x[1], excess, -excess};
  });
  model.has_interior = false;
  EXPECT_TRUE(logs(expect_minimum(model, usual(), -2), "leaves no interior"));
}

TEST(Linearised, MultipliersOfAConflictSpareTheInnocent) {
  const Model model({0.3, 2}, 3, 0, [](Point x) -> Values {
    return {x[1], square(x[0] + 2) + square(x[1]) - 1, x[1] - 5, square(x[0] - 2) + square(x[1]) - 1};
  });
  const Outcome outcome = solve(model, usual());
  ASSERT_TRUE(ends_as(outcome, Status::infeasible));
  EXPECT_NEAR(outcome.violation, 3, 1e-6);
  EXPECT_NEAR(outcome.multipliers[2], 0.5, 1e-3);
  EXPECT_EQ(outcome.multipliers[3], 0);
  EXPECT_NEAR(outcome.multipliers[4], 0.5, 1e-3);
}

TEST(Band, TakesAStartOnTheEqualityOrOnEitherSide) {
  for (const Vector& start : {Vector{1, -1}, Vector{0.1, 0.2}, Vector{30, 20}, Vector{1.01, 0.99}}) {
    const Outcome outcome = expect_minimum(circle(start), usual(), -2);
    EXPECT_NEAR(outcome.multipliers[2], 0.5, 1e-4);
  }
}

TEST(Band, ClosesWithNoHelpFromTheObjective) {
  expect_minimum({{3, 1},
                  0,
                  2,
                  [](Point x) -> Values {
                    return {0, x[0] * x[1] - 2, x[0] + x[1] - 3};
                  }},
                 usual(), 0);
  expect_minimum({{-1, 1},
                  0,
                  1,
                  [](Point x) -> Values {
                    return {square(1 - x[0]), x[1] - square(x[0])};
                  }},
                 usual(), 0);
}

TEST(Band, IsNarrowedEvenIfTheObjectiveFallsWithoutEnd) {
  const Model model({0, 3}, 0, 1, [](Point x) -> Values { return {x[0] - x[1], square(x[1]) - 4}; });
  const Outcome outcome = solve(model, usual());
  EXPECT_TRUE(ends_as(outcome, Status::unbounded));
  EXPECT_TRUE(outcome.feasible);
}

// The multipliers put the bands of the two copies on opposite sides, which leaves only a thread.
TEST(Band, IsOpenedAgainIfItPinsTheIterate) {
  Model model({1, -1}, 0, 2, [](Point x) -> Values {
    const Dual excess = square(x[0]) + square(x[1]) - 2;
    return {x[0] + x[1], excess, excess};
  });
  model.problem.multipliers = {0, 0, 1, -1};
  core::Settings settings = usual();
  settings.warm_start = true;
  EXPECT_TRUE(logs(expect_minimum(model, settings, -2), "the bands are opened again"));
}

TEST(Band, AWarmStartCostsLess) {
  const KnownSolution known = random_model(Shape{6, 1, 2, 2, 1}, 0);
  Model model = known.model;
  model.problem.start = known.x;
  linalg::scale(1.001, model.problem.start);
  const int cold_calls = expect_minimum(model, usual(), known.objective).counts.simulations;
  model.problem.multipliers = known.multipliers;
  core::Settings settings = usual();
  settings.warm_start = true;
  EXPECT_LT(expect_minimum(model, settings, known.objective).counts.simulations, cold_calls);
}

// Both equalities bind, the first with a positive multiplier and the second with a negative one. The start
// is on the wrong side of each.
Model two_planes() {
  return {{4, -3, 0}, 0, 2, [](Point x) -> Values {
            return {square(x[0] - 2) + square(x[1] + 1) + square(x[2] - 5), x[0] - 1, x[1] - 1};
          }};
}

TEST(SignSearch, ChangesEachWrongSideOnce) {
  const Outcome outcome = expect_minimum(two_planes(), by_signs(), 5);
  EXPECT_EQ(count_lines(outcome, "changes side"), 2);
  EXPECT_EQ(count_lines(outcome, "band"), 0);
}

TEST(SignSearch, TakesItsSignsFromTheMultipliersOfAWarmStart) {
  Model model = two_planes();
  model.problem.multipliers = {0, 0, 0, 1, -1};
  core::Settings settings = by_signs();
  settings.warm_start = true;
  const Outcome outcome = expect_minimum(model, settings, 5);
  EXPECT_EQ(count_lines(outcome, "changes side"), 0);
  EXPECT_EQ(count_lines(outcome, "band"), 0);
}

TEST(SignSearch, BetweenEqualSolutionsStepsToTheEquality) {
  const Model model({3, 4}, 0, 1, [](Point x) -> Values { return {square(x[0] - 1), x[1] - 2}; });
  const Outcome outcome = expect_minimum(model, by_signs(), 0);
  EXPECT_EQ(count_lines(outcome, "changes side"), 1);
  EXPECT_EQ(count_lines(outcome, "band"), 0);
}

// Three equalities in eight variables, through a point where f is zero. f sees the first `felt` variables.
Model flat_bowl(unsigned seed, int felt, double bend) {
  std::mt19937 random(seed);
  const auto draw = [&random] {
    Vector entries(8);
    for (double& entry : entries) entry = 4.0 * random() / std::mt19937::max() - 2;
    return entries;
  };
  const Vector centre = draw();
  const std::array normals{draw(), draw(), draw()};
  return {draw(), 0, 3, [=](Point x) -> Values {
            Values values(4, 0.0);
            for (int j = 0; j < 8; ++j) {
              if (j < felt) values[0] = values[0] + square(x[j] - centre[j]);
              for (int i = 0; i < 3; ++i) {
                values[i + 1] = values[i + 1] + normals[i][j] * (x[j] - centre[j]);
                if (j % 3 == i) values[i + 1] = values[i + 1] + bend * square(x[j] - centre[j]);
              }
            }
            return values;
          }};
}

TEST(SignSearch, SurvivesTiesWhereFIsFlatInMostVariables) {
  for (unsigned seed = 0; seed < 4; ++seed) {
    for (const double bend : {0.0, 0.05}) {
      const Outcome outcome = expect_minimum(flat_bowl(seed, 2, bend), by_signs(), 0);
      EXPECT_GT(count_lines(outcome, "changes side"), 0) << seed;
      EXPECT_EQ(count_lines(outcome, "band"), 0) << seed;
    }
  }
}

TEST(SignSearch, GivesWayWhereTheWrongSideIsUnbounded) {
  EXPECT_TRUE(logs(expect_minimum(circle({2, 0}), by_signs(), -2), gives_way));
}

// I.III.4. The first signs lead to (0.5, 7/16), and changing the second leads nowhere that helps.
TEST(SignSearch, GivesWayOnTheExampleOfTheThesis) {
  const Model model({0.2, -0.5}, 0, 2, [](Point x) -> Values {
    return {-3 * x[0] - 8 * x[1], 2 * square(x[0]) - pow(x[0], 4) - x[1], 0.75 - square(x[0]) / 4 - x[1]};
  });
  const double square_of_x = (9 - std::sqrt(33.0)) / 8;
  const double minimum = 3 * std::sqrt(square_of_x) - 6 + 2 * square_of_x;
  const Outcome outcome = expect_minimum(model.within({-1, -1}, {0.5, 1.5}), by_signs(), minimum);
  EXPECT_TRUE(logs(outcome, "constraint 2 changes side"));
  EXPECT_TRUE(logs(outcome, gives_way));
}

}  // namespace
}  // namespace n4mcl::testing
