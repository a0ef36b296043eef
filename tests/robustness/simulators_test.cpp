// Both methods on simulators as they really are.
#include <cfenv>

#include "linalg/vectors.hpp"
#include "robustness/both_methods.hpp"
#include "support/random_model.hpp"

namespace n4mcl::testing {
namespace {

using core::Exchange;
using core::Status;

class RealSimulator : public BothMethods {};
N4MCL_FOR_BOTH_METHODS(RealSimulator);

// From no constraint to more active ones than variables.
KnownSolution random_problem(unsigned seed) {
  const int number = static_cast<int>(seed);
  return random_model({.variables = 3 + number % 4,
                       .active_inequalities = number % 5,
                       .slack_inequalities = number % 3,
                       .equalities = number % 3 == 1 ? 1 : 0,
                       .active_bounds = number % 2},
                      seed);
}

TEST_P(RealSimulator, RandomProblemsAreSolvedUnderEveryOption) {
  for (unsigned seed = 0; seed < 20; ++seed) {
    SCOPED_TRACE(seed);
    const KnownSolution known = random_problem(seed);
    for (const core::Settings& variant : variants_of(settings))
      expect_optimum(solve(known.model, variant), known.objective);
  }
}

TEST_P(RealSimulator, MultipliersAreThoseTheProblemWasBuiltWith) {
  for (unsigned seed = 0; seed < 10; ++seed) {
    const KnownSolution known = random_model({.variables = 7, .equalities = 1}, seed);
    Vector miss = solve(known.model, settings).multipliers;
    linalg::add_multiple(-1, known.multipliers, miss);
    EXPECT_LT(linalg::largest_magnitude(miss), 1e-2) << "seed " << seed;
  }
}

TEST_P(RealSimulator, ATenthOfAllPointsMayBeUndefined) {
  for (unsigned seed = 0; seed < 24; ++seed) {
    SCOPED_TRACE(seed);
    const KnownSolution known = random_problem(seed);
    const Tamper faults = undefined_points(static_cast<Undefined>(seed / 8), 10, known.model.problem.start);
    expect_optimum(solve(known.model, variants_of(settings)[seed % 4], faults), known.objective);
  }
}

TEST_P(RealSimulator, DifferencesSurviveANoisyObjective) {
  settings.differences = core::Differences::forward;
  for (unsigned seed = 0; seed < 6; ++seed) {
    const KnownSolution known = random_problem(seed);
    Model model = known.model;
    model.noise = 1e-8;
    model.formulas = [&](Point x) {
      Values values = known.model.formulas(x);
      values[0].value += 1e-8 * std::sin(1e15 * values[0].value);
      return values;
    };
    EXPECT_NEAR(solve(model, settings).values[0], known.objective, 1e-5) << "seed " << seed;
  }
}

TEST_P(RealSimulator, GradientsAloneMayBeUndefined) {
  for (unsigned seed = 0; seed < 10; ++seed) {
    SCOPED_TRACE(seed);
    const KnownSolution known = random_problem(seed);
    const Tamper faults = undefined_points(Undefined::refusal, 10, known.model.problem.start);
    expect_optimum(solve(known.model, settings,
                         [&](Exchange& exchange, int call) {
                           if (includes_gradients(exchange.query)) faults(exchange, call);
                         }),
                   known.objective);
  }
}

TEST_P(RealSimulator, TheObjectiveMayComeInAnyUnit) {
  for (const double unit : {1e-6, 1e6}) {
    for (unsigned seed = 0; seed < 6; ++seed) {
      const KnownSolution known = random_problem(seed);
      Model model = known.model;
      model.formulas = [&](Point x) {
        Values values = known.model.formulas(x);
        values[0] = unit * values[0];
        return values;
      };
      const Outcome outcome = solve(model, settings);
      EXPECT_TRUE(ends_as(outcome, Status::converged)) << "seed " << seed << ", unit " << unit;
      EXPECT_NEAR(outcome.values[0] / unit, known.objective, 1e-5) << "seed " << seed;
    }
  }
}

TEST_P(RealSimulator, WhatWasNotAskedForDoesNoHarm) {
  const Tamper scribble = [](Exchange& exchange, int) {
    for (int function = 0; function < linalg::length(exchange.need); ++function) {
      const bool is_needed = std::exchange(exchange.need[function], 7) != 0;
      if (!is_needed || !includes_values(exchange.query)) exchange.values[function] = std::nan("");
      if (!is_needed || !includes_gradients(exchange.query))
        linalg::fill(exchange.gradients.column(function), HUGE_VAL);
    }
    linalg::fill(exchange.x, -1e9);
    if (exchange.query == core::Query::iterate) exchange.answer = -1;
  };
  for (const core::Settings& variant : variants_of(settings)) {
    EXPECT_EQ(solve(small_mixed_model(), variant, scribble).points,
              solve(small_mixed_model(), variant).points);
  }
}

TEST_P(RealSimulator, ALinearFunctionsGradientIsAskedForOnce) {
  Model model({2, 3}, 2, 0, [](Point x) -> Values {
    return {x[0] + 2 * x[1], square(x[0]) + square(x[1]) - 2, -1 - x[1]};
  });
  model.problem.linear = {1, 0, 1};
  for (const bool is_guarded : {false, true}) {
    settings.guard_objective = is_guarded;
    std::vector<int> requests(3);
    expect_optimum(solve(model, settings,
                         [&](Exchange& exchange, int) {
                           for (const int function : {0, 2})
                             requests[function] +=
                                 includes_gradients(exchange.query) ? exchange.need[function] : 0;
                         }),
                   -3);
    EXPECT_EQ(requests, (std::vector{1, 0, 1}));
  }
}

TEST_P(RealSimulator, AFalseMarkOfLinearityIsToldAndSurvived) {
  // The second model's constraint shows nothing along the first axis, where the solution lies too.
  const Model hidden({1, 0}, 1, 0, [](Point x) -> Values { return {square(x[0] - 2) - x[1], x[0] * x[1]}; });
  for (auto [model, objective] : {std::pair{disc(), -2.0}, {hidden.within({0.5, 0}, {3, 1}), 0.0}}) {
    model.problem.linear = {0, 1};
    model.has_interior = objective != 0;
    const Outcome outcome = solve(model, settings);
    expect_optimum(outcome, objective);
    EXPECT_TRUE(ends_as(outcome, Status::converged, "constraint 1 is marked linear"));
  }
}

TEST_P(RealSimulator, AStallOnAWrongGradientSaysSo) {
  const Model model({3, 2}, 1, 0, [](Point x) -> Values {
    return {square(x[0]) + 3 * square(x[1]), 1 - x[0] - x[1]};
  });
  for (const bool is_guarded : {false, true}) {
    settings.guard_objective = is_guarded;
    const Outcome outcome = solve(model, settings, scaled_entry(0, 1, -1));
    EXPECT_TRUE(ends_as(outcome, Status::stalled, "A wrong gradient is the likely cause"));
    EXPECT_EQ(std::pair(outcome.blamed_function, outcome.blamed_variable), std::pair(0, 1));
  }
}

TEST_P(RealSimulator, AWrongGradientDoesNotPassForInfeasibility) {
  const Model model({0}, 1, 0, [](Point x) -> Values { return {square(x[0]), 1 - x[0]}; });
  EXPECT_TRUE(
      ends_as(solve(model.within({0}, {5}), settings, scaled_entry(1, 0, -1)), Status::stalled, "A(1,1)"));
}

TEST_P(RealSimulator, AnEntryLeftUnwrittenLaterIsTold) {
  const Outcome outcome = solve_without_writing(disc(), settings, {1, 0}, 3);
  EXPECT_TRUE(ends_as(outcome, Status::stalled, "never wrote A(1,1)"));
}

TEST_P(RealSimulator, TheEdgeOfTheDomainIsNoOptimum) {
  const Model model({1}, 0, 0, [](Point x) -> Values { return {x[0]}; });
  const Outcome outcome = solve(model, settings, [](Exchange& exchange, int) {
    if (exchange.x[0] < 0.3) exchange.answer = -2;
  });
  EXPECT_TRUE(ends_as(outcome, Status::stalled, "INDIC = -2"));
  EXPECT_NEAR(outcome.x[0], 0.3, 1e-6);
}

// A caller's floating-point environment, in force during each advance and at no other time.
Outcome solve_in_environment(const Model& model, const core::Settings& settings, int rounding, int traps,
                             int flags) {
  Trial trial(model, settings, undefined_points(Undefined::nan, 7, model.problem.start));
  for (bool is_running = true; is_running;) {
    std::fesetenv(FE_DFL_ENV);
    std::fesetround(rounding);
    std::feraiseexcept(flags);
    const int raised = std::fetestexcept(FE_ALL_EXCEPT);
    const bool has_traps = feenableexcept(traps) != -1;  // Some processors have none.
    is_running = trial.advance();
    const std::tuple left{std::fegetround(), fegetexcept(), std::fetestexcept(FE_ALL_EXCEPT)};
    if (is_running) {
      // A simulator may compute with what it finds in its outputs.
      volatile bool is_positive = trial.exchange().values.back() * trial.exchange().gradients(0, 0) > 0;
      static_cast<void>(is_positive);
    }
    std::fesetenv(FE_DFL_ENV);
    EXPECT_EQ(left, std::tuple(rounding, has_traps ? traps : 0, raised));
    if (is_running) trial.answer();
  }
  return trial.conclude();
}

TEST_P(RealSimulator, TheFloatingPointEnvironmentNeitherLeaksInNorChanges) {
  constexpr int legacy_traps = FE_INVALID | FE_DIVBYZERO | FE_OVERFLOW;
  const Model model = small_mixed_model();
  for (core::Settings variant : variants_of(settings)) {
    variant.verbosity = 3;
    const Outcome plain = solve_in_environment(model, variant, FE_TONEAREST, 0, 0);
    for (const Outcome& other :
         {solve_in_environment(model, variant, FE_TONEAREST, legacy_traps, FE_UNDERFLOW),
          solve_in_environment(model, variant, FE_UPWARD, 0, FE_OVERFLOW)}) {
      EXPECT_EQ(other.points, plain.points);
      EXPECT_EQ(other.log, plain.log);
    }
  }
  settings.tolerance = std::numeric_limits<double>::signaling_NaN();
  EXPECT_TRUE(
      ends_as(solve_in_environment(model, settings, FE_TONEAREST, legacy_traps, 0), Status::bad_call));
}

}  // namespace
}  // namespace n4mcl::testing
