// The kinds of problem that users of solvers report: domains, scaling, redundancy, no solution.
#include "robustness/both_methods.hpp"

namespace n4mcl::testing {
namespace {

using core::Status;

class HardKind : public BothMethods {
 protected:
  void expect_solved(const Model& model, double objective) {
    expect_optimum(solve(model, settings), objective);
  }
};
N4MCL_FOR_BOTH_METHODS(HardKind);

TEST_P(HardKind, EqualityWrittenAsTwoInequalities) {
  Model model({4, 1}, 2, 0, [](Point x) -> Values {
    return {square(x[0] - 1) + square(x[1] - 3), x[0] - 2 * x[1], 2 * x[1] - x[0]};
  });
  model.has_interior = false;
  expect_solved(model, 5);
}

// No multiplier exists, so any verdict will do that comes with the point.
TEST_P(HardKind, EqualityWhoseGradientVanishesAtTheSolution) {
  const Outcome outcome = solve(Model({0.7, -0.4}, 0, 1,
                                      [](Point x) -> Values {
                                        return {square(x[0] - 2) + 30 * square(x[1] + square(x[0])),
                                                1e9 * (square(x[0]) + 2 * square(x[1]))};
                                      }),
                                settings);
  EXPECT_TRUE(outcome.feasible) << outcome.message;
  EXPECT_NEAR(outcome.values[0], 4, 1e-6);
}

TEST_P(HardKind, FixedVariable) {
  const Model model({1, 0}, 0, 0,
                    [](Point x) -> Values { return {square(x[0]) + x[0] * x[1] + square(x[1]) - 7 * x[1]}; });
  const Outcome outcome = solve(model.within({1, -1e20}, {1, 1e20}), settings);
  expect_optimum(outcome, -8);
  EXPECT_NEAR(outcome.multipliers[0], -5, 1e-2);
}

TEST_P(HardKind, EveryVariableFixed) {
  for (const core::Settings& variant : variants_of(settings)) {
    expect_optimum(solve(disc().within({1, 0}, {1, 0}), variant), 1);
    EXPECT_TRUE(ends_as(solve(disc().within({2, 0}, {2, 0}), variant), Status::infeasible));
  }
}

TEST_P(HardKind, IllConditionedBowl) {
  expect_solved({Vector(8, 2), 0, 0,
                 [](Point x) -> Values {
                   Dual sum = square(x[0] - 1);
                   for (int k = 1; k < 8; ++k) sum += 2e5 * square(x[k] - 1);
                   return {sum};
                 }},
                0);
}

TEST_P(HardKind, CurvesThatNeverMeet) {
  const Model model({1, 1}, 0, 2, [](Point x) -> Values {
    return {0, x[1] - square(x[0]) - 1, x[1] - sin(x[0])};
  });
  EXPECT_TRUE(ends_as(solve(model, settings), Status::infeasible, "constraints 1 and 2 conflict"));
}

TEST_P(HardKind, ParallelInequalitiesThatConflict) {
  const Model model({3, -2}, 3, 0, [](Point x) -> Values {
    return {x[0] + 3 * x[1], 2 - x[0] - x[1], square(x[0]) - 400, x[0] + x[1] - 1};
  });
  for (const core::Settings& variant : variants_of(settings)) {
    const Outcome outcome = solve(model.within({-9, -9}, {9, 9}), variant);
    EXPECT_TRUE(ends_as(outcome, Status::infeasible, "constraints 1 and 3 conflict"));
    EXPECT_LE(outcome.violation, 1 + 1e-6);
    EXPECT_EQ(std::isnan(outcome.values[0]), variant.guard_objective);
  }
}

TEST_P(HardKind, InfeasibleStartOnABound) {
  const Model model({2, 0.5}, 1, 0, [](Point x) -> Values {
    return {square(x[0] - 2) + square(x[1] - 2), x[0] + x[1] - 2};
  });
  expect_solved(model.within({0, 0}, {2, 2}), 2);
}

TEST_P(HardKind, LogarithmWithNoMinimumBehindItsConstraint) {
  const Model model({5.3}, 1, 0, [](Point x) -> Values { return {log(x[0] - 5), 5 - x[0]}; });
  for (const core::Settings& variant : variants_of(settings)) {
    const Outcome outcome = solve(model, variant);
    EXPECT_NE(outcome.status, Status::converged);
    EXPECT_TRUE(outcome.feasible);
    EXPECT_EQ(outcome.blamed_function, -1) << outcome.message;
  }
}

TEST_P(HardKind, OptimumOnABoundBeyondWhichARootIsUndefined) {
  const Model model({0.3, 0.4}, 2, 0, [](Point x) -> Values {
    return {square(x[1]) - 2 * x[0], sqrt(x[0]) + x[1] - 3, -sqrt(x[0]) - x[1]};
  });
  expect_solved(model.within({0, 0}, {4, 1}), -8);
}

// The cheapest blend with a tenth fixed has the rest in the first share, and costs 0.9 * 2 + 0.1 * 3.
Model blend(double cost) {
  const Model model(Vector(4, 0.25), 0, 2, [=](Point x) -> Values {
    return {sqrt(square(x[0] + x[1]) + square(x[2] - x[3]) / 4), x[0] + x[1] + x[2] + x[3] - 1,
            (2 * x[0] + 3 * x[1] + 5 * x[2] + 4 * x[3] - cost) / 50};
  });
  return model.within({0, 0.1, 0, 0}, {1, 0.1, 1, 1});
}

TEST_P(HardKind, FeasibleSetOfOnePoint) { expect_solved(blend(2.1), 1); }

TEST_P(HardKind, BarelyInfeasible) {
  EXPECT_TRUE(ends_as(solve(blend(2.0998), settings), Status::infeasible, "constraints 1 and 2 conflict"));
}

TEST_P(HardKind, StartAtTheCentreOfASphere) {
  expect_solved({{0, 0, 0},
                 0,
                 1,
                 [](Point x) -> Values {
                   return {square(x[0] - 2) + square(x[1] + 3) + square(x[2] - 6),
                           square(x[0]) + square(x[1]) + square(x[2]) - 9};
                 }},
                16);
}

TEST_P(HardKind, StartInTheMiddleOfAHole) {
  expect_solved({{1, 1},
                 1,
                 0,
                 [](Point x) -> Values {
                   return {square(x[0] - 1) + square(x[1] - 1.5), 4 - square(x[0] - 1) - square(x[1] - 1)};
                 }},
                2.25);
}

TEST_P(HardKind, StartNearAMaximum) {
  expect_solved({{12.566}, 0, 0, [](Point x) -> Values { return {3 * cos(x[0])}; }}, -3);
}

TEST_P(HardKind, SteepLinearObjective) {
  expect_solved(Model({1}, 0, 0, [](Point x) -> Values { return {3e9 * x[0]}; }).within({-2}, {2}), -6e9);
}

TEST_P(HardKind, StepThatWouldPassABound) {
  const Model model({0.7}, 1, 0, [](Point x) -> Values { return {(41.3 * x[0] - 7.7) / 3.1, x[0] - 2}; });
  const Outcome outcome = solve(model.within({0.3}, {2}), settings);
  expect_optimum(outcome, model.values({0.3})[0]);
}

TEST_P(HardKind, MoreEqualitiesThanUnknowns) {
  expect_solved({{0.5, 0},
                 0,
                 4,
                 [](Point x) -> Values {
                   const Dual product = x[0] * x[1] - 6;
                   return {square(x[0] - x[1]) + x[0] + x[1], x[0] + x[1] - 5, product, product,
                           2 * product + x[0] + x[1] - 5};
                 }},
                6);
}

TEST_P(HardKind, TinyBox) {
  const Model model({3e-13}, 0, 0, [](Point x) -> Values { return {-1e13 * x[0]}; });
  for (const core::Settings& variant : variants_of(settings))
    expect_optimum(solve(model.within({1e-13}, {4e-13}), variant), -4);
}

TEST_P(HardKind, UnboundedRay) {
  const Model model({0, 0}, 1, 0, [](Point x) -> Values { return {x[1] - 2 * x[0], -x[1]}; });
  EXPECT_TRUE(ends_as(solve(model, settings), Status::unbounded));
  settings.unbounded_below = -100;
  const Outcome outcome = solve(model, settings);
  EXPECT_TRUE(ends_as(outcome, Status::unbounded));
  EXPECT_TRUE(outcome.feasible && outcome.values[0] < -100 && outcome.values[0] > -1e10);
}

TEST_P(HardKind, UnitsFarApart) {
  const Model model({5e8, 4e-8}, 1, 0, [](Point x) -> Values {
    return {square(x[0] / 1e9 - 3) + square(x[1] * 1e7 - 3), x[0] / 1e9 + x[1] * 1e7 - 4};
  });
  for (const core::Settings& variant : variants_of(settings))
    expect_optimum(solve(model.within({1e7, 1e-9}, {1e10, 1e-6}), variant), 2);
}

}  // namespace
}  // namespace n4mcl::testing
