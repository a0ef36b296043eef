// Both methods on values that err.
#include "linalg/vectors.hpp"
#include "robustness/both_methods.hpp"
#include "support/noisy_models.hpp"
#include "support/random_model.hpp"

namespace n4mcl::testing {
namespace {

using core::Differences;
using core::Status;

class Noisy : public BothMethods {
 protected:
  Noisy() { settings.differences = Differences::forward; }
};
N4MCL_FOR_BOTH_METHODS(Noisy);

KnownSolution random_problem(unsigned seed) {
  const int number = static_cast<int>(seed);
  return random_model(
      {.variables = 4 + number % 4, .active_inequalities = number % 3, .equalities = number % 2}, seed);
}

double relative_error(const KnownSolution& known, const Outcome& outcome) {
  return std::abs(known.model.values(outcome.x)[0] - known.objective) /
         std::max(1.0, std::abs(known.objective));
}

TEST_P(Noisy, ARunEndsWithinAFewTimesTheNoise) {
  int confirmed = 0;
  for (const double share : {1e-9, 1e-7, 1e-5}) {
    for (unsigned seed = 0; seed < 8; ++seed) {
      SCOPED_TRACE(::testing::Message() << "noise " << share << ", seed " << seed);
      const KnownSolution known = random_problem(seed);
      const Outcome outcome = solve(with_noise(known.model, share), settings);
      EXPECT_TRUE(outcome.feasible);
      EXPECT_LT(relative_error(known, outcome), 1e-6 + 200 * share);
      confirmed += static_cast<int>(outcome.status == Status::converged);
    }
  }
  EXPECT_GE(confirmed, GetParam() == Method::curved ? 24 : 20);
}

TEST_P(Noisy, TheVerdictReportsTheNoiseAndWhatMayBeLeft) {
  const Outcome outcome = solve(with_noise(disc(), 1e-6), settings);
  ASSERT_TRUE(ends_as(outcome, Status::converged, "as far as the values can show"));
  EXPECT_NEAR(std::log(outcome.noise[0]), std::log(2e-6), std::log(4));
  EXPECT_NEAR(std::log(outcome.noise[1]), std::log(1e-6), std::log(4));
  EXPECT_LT(std::abs(disc().values(outcome.x)[0] + 2), 3 * outcome.remaining_gain);
  EXPECT_LT(outcome.remaining_gain, 1e-4);
}

TEST_P(Noisy, CleanValuesAreReportedClean) {
  const Outcome outcome = solve(small_mixed_model(), settings);
  EXPECT_TRUE(ends_as(outcome, Status::converged, "meets the first-order conditions."));
  EXPECT_EQ(linalg::largest_magnitude(outcome.noise), 0);
}

TEST_P(Noisy, SuppliedGradientsServeToo) {
  settings.differences = Differences::none;
  for (const double stated : {0.0, 1e-6}) {
    settings.noise = stated;
    for (unsigned seed = 0; seed < 6; ++seed) {
      const KnownSolution known = random_problem(seed);
      const Outcome outcome = solve(with_noise(known.model, 1e-6), settings);
      EXPECT_LT(relative_error(known, outcome), 2e-4) << "seed " << seed;
      EXPECT_EQ(outcome.blamed_function, -1) << outcome.message;
      EXPECT_TRUE(GetParam() == Method::linearised || ends_as(outcome, Status::converged)) << outcome.message;
    }
  }
}

// The second equality is clean, and the first errs by a thousand times the default tolerance.
Model one_noisy_equality() {
  const Model clean({2, 1, 0}, 0, 2, [](Point x) -> Values {
    return {square(x[0]) + 2 * square(x[1]) + square(x[2] - 3), x[0] * x[1] - 1, square(x[2]) + x[2] - 2};
  });
  Model model = with_noise(clean, 1e-4);
  model.formulas = [clean, noisy = model.formulas](Point x) {
    Values values = clean.formulas(x);
    values[1] = noisy(x)[1];
    return values;
  };
  return model;
}

TEST_P(Noisy, EachEqualityHasItsOwnTolerance) {
  const Outcome outcome = solve(one_noisy_equality(), settings);
  EXPECT_TRUE(outcome.feasible) << outcome.message;
  EXPECT_NEAR(outcome.values[0], 4 + std::sqrt(8), 1e-2);
  EXPECT_LE(std::abs(outcome.values[2]), 1e-7);
}

TEST(NoisyCurved, AToleranceBelowTheNoiseIsNamedAndTheBestPointKept) {
  core::Settings settings = values_only();
  settings.equality_tolerance = 1e-10;
  const Outcome outcome = solve(one_noisy_equality(), settings);
  EXPECT_TRUE(ends_as(outcome, Status::stalled, "is below the noise in constraint 1"));
  EXPECT_NEAR(outcome.values[0], 4 + std::sqrt(8), 1e-2);
}

// One error moves both f and the equality, as a move of x1 would. The Lagrangian is clean where it is
// stationary.
TEST(NoisyCurved, AnErrorSharedWithAnEqualityIsCancelled) {
  const Model error = with_noise(Model(Vector(8), 0, 0, [](Point) -> Values { return {0}; }), 1e-3);
  Model model(Vector(8, 3), 0, 1, [&](Point x) {
    Values values{0, -8};
    for (int k = 0; k < 8; ++k) {
      const Dual entry = k == 0 ? x[k] + error.formulas(x)[0] : x[k];
      values[0] += 10 * entry + 0.1 * (k + 1) * square(entry - 1);
      values[1] += entry;
    }
    return values;
  });
  model.noise = 1e-3;
  const Outcome outcome = solve(model, values_only());
  EXPECT_TRUE(ends_as(outcome, Status::converged));
  EXPECT_LT(outcome.values[0] - 10 * outcome.values[1] - 80, outcome.noise[0] / 5);
}

// A chain of diodes, whose currents grow by a factor of e in a thousandth of the voltages' size.
TEST(NoisyCurved, ASteepExponentialIsNotTakenForNoise) {
  constexpr int nodes = 6;
  for (const double supply : {100.0, 140.0, 180.0}) {
    const Model chain(Vector(nodes, 0), 0, nodes, [=](Point x) -> Values {
      Values values{x[1]};
      for (int k = 0; k < nodes; ++k) {
        const Dual neighbours = (k > 0 ? x[k - 1] : 0.0) + (k + 1 < nodes ? x[k + 1] : supply);
        const double doping = k + 1 < nodes ? -16 : 160;
        values.push_back(neighbours - 2 * x[k] + 16 * exp(-8 * x[k]) - 160 * exp(8 * (x[k] - supply)) +
                         doping);
      }
      return values;
    });
    const Model bounded = chain.within(Vector(nodes, -5), Vector(nodes, supply + 5));
    const Outcome outcome = solve(with_noise(bounded, 1e-9), values_only());
    EXPECT_TRUE(ends_as(outcome, Status::converged));
    EXPECT_LT(outcome.violation, 1e-6) << supply;
    EXPECT_LT(linalg::largest_magnitude(outcome.noise), 1e-5) << supply;
  }
}

// Clean functions on which several trials in a row fail, as they would on noise.
TEST(NoisyCurved, ARippleOrANarrowValleyIsNotTakenForNoise) {
  const auto ripple = [](Point x) -> Values {
    return {square(x[0] - 1) + square(x[1] - 1) + 6 * square(sin(3 * x[0])) +
            6 * square((x[0] - 1) * sin(3 * x[1]))};
  };
  const auto valley = [](Point x) -> Values {
    return {log(1 + 1e4 * square(x[1] - square(x[0])) + square(1 - x[0]))};
  };
  for (int start = 0; start < 12; ++start) {
    for (const Model& model :
         {Model({-60.0 - 2 * start, 70.0 + start}, 0, 0, ripple),
          Model({0, 0.9 + 0.02 * start}, 0, 0, valley).within({0, 0}, {HUGE_VAL, HUGE_VAL})}) {
      const Outcome outcome = solve(model, values_only());
      EXPECT_TRUE(ends_as(outcome, Status::converged)) << start;
      EXPECT_LT(outcome.noise[0], 1e-6) << start;
    }
  }
}

// f falls from the bound, but has turned up again within the step of a difference.
TEST(NoisyCurved, TruncationIsNotTakenForTheMultiplierOfABound) {
  for (const double bending : {3e3, 1e4, 3e4}) {
    Model model({3, 0}, 0, 0, [=](Point x) -> Values {
      return {1 + square(x[0] - 1) + bending * square(x[1]) - 2 * x[1]};
    });
    model.unit = 1 / std::sqrt(bending);
    const Outcome outcome = solve(with_noise(model.within({-10, 0}, {10, 10}), 1e-6), values_only());
    EXPECT_TRUE(ends_as(outcome, Status::converged)) << bending;
    EXPECT_NEAR(outcome.x[1] * bending, 1, 0.5) << bending;
  }
}

// Near zero a printed value has all the digits that it needs, and the start's noise says nothing of later.
TEST(NoisyCurved, APrintedObjectiveThatStartsAtZero) {
  const Model bowl({0, 0}, 0, 0,
                   [](Point x) -> Values { return {square(x[0] - 2) + 3 * square(x[1] + x[0] / 2) - 4}; });
  const Model wave({0, 0}, 0, 1, [](Point x) -> Values {
    return {4 * sin(x[0] / 4 + x[1] / 5), x[0] - 2 * x[1]};
  });
  const Model tilted({0, 0}, 0, 0, [](Point x) -> Values {
    return {x[0] * (x[0] - 4) + x[1] * (3 * x[1] + x[0]) * 0.5 + x[0] * x[0] / 24};
  });
  for (const int digits : {5, 6, 7, 9}) {
    for (const Model& model : {bowl, wave, tilted}) {
      const Outcome outcome = solve(as_printed(model, digits), values_only());
      EXPECT_TRUE(ends_as(outcome, Status::converged)) << digits;
      EXPECT_NEAR(outcome.values[0], -4, 1e-3) << digits;
    }
  }
}

TEST_P(Noisy, APlateauIsNoMinimum) {
  const Model well({4, 4}, 0, 0, [](Point x) -> Values { return {1 - exp(-square(x[0]) - square(x[1]))}; });
  const Outcome outcome = solve(with_noise(well.within({3, 3}, {5, 5}), 1e-5), settings);
  EXPECT_TRUE(ends_as(outcome, Status::stalled, "hides whether X is anywhere near a minimum"));
}

TEST_P(Noisy, TheLogShowsTheNoiseAndTheSteps) {
  settings.verbosity = 3;
  const Outcome outcome = solve(with_noise(disc(), 1e-6), settings);
  EXPECT_TRUE(logs(outcome, "in C(1)"));
  EXPECT_TRUE(logs(outcome, "forward differences: steps of"));
}

// The calls of a dozen runs.
int cost(const core::Settings& settings, double share) {
  int calls = 0;
  for (unsigned seed = 0; seed < 12; ++seed)
    calls += solve(with_noise(random_problem(seed).model, share), settings).counts.simulations;
  return calls;
}

TEST(NoisyCurved, NoiseCostsLittleAndLessIfStated) {
  core::Settings settings = values_only();
  const int clean = cost(settings, 0);
  const int unstated = cost(settings, 1e-6);
  EXPECT_LT(unstated, 1.6 * clean);
  settings.noise = 1e-6;
  EXPECT_LT(cost(settings, 1e-6), unstated);
}

TEST(NoisyCurved, ALooserToleranceNeverCostsMore) {
  for (const double share : {0.0, 1e-9, 1e-6}) {
    for (unsigned seed = 0; seed < 12; ++seed) {
      const Model model = with_noise(random_problem(seed).model, share);
      core::Settings settings = values_only();
      int calls = solve(model, settings).counts.simulations;
      for (const double tolerance : {1e-4, 1e-3, 1e-2}) {
        settings.tolerance = tolerance;
        const int fewer = solve(model, settings).counts.simulations;
        EXPECT_LE(fewer, calls) << "noise " << share << ", seed " << seed << ", EPS " << tolerance;
        calls = fewer;
      }
    }
  }
}

TEST(NoisyCurved, ValuesFromAPrintedReport) {
  for (const int digits : {5, 7, 9}) {
    for (unsigned seed = 0; seed < 6; ++seed) {
      const KnownSolution known = random_problem(seed);
      const Model model = as_printed(known.model, digits);
      const Outcome outcome = solve(model, values_only());
      EXPECT_TRUE(ends_as(outcome, Status::converged)) << digits << " digits, seed " << seed;
      EXPECT_LT(relative_error(known, outcome), 1e-6 + 30 * model.noise);
      EXPECT_LT(outcome.counts.simulations, 300);
    }
  }
}

// The reference is the same simulator with a tolerance so tight that it is smooth.
void expect_as_good_as_smooth(const std::function<Model(double)>& simulator, double tight, int most_calls) {
  const Model smooth = simulator(tight);
  const double best = solve(smooth, values_only()).values[0];
  for (const double tolerance : {1e-4, 1e-5, 1e-6}) {
    const Outcome outcome = solve(simulator(tolerance), values_only());
    EXPECT_TRUE(ends_as(outcome, Status::converged)) << "tolerance " << tolerance;
    EXPECT_NEAR(smooth.values(outcome.x)[0], best, 10 * tolerance * std::abs(best));
    EXPECT_LT(outcome.counts.simulations, most_calls);
  }
}

TEST(NoisyCurved, AnAdaptiveIntegrator) { expect_as_good_as_smooth(batch_reactor, 1e-9, 250); }

TEST(NoisyCurved, AnInnerIteration) { expect_as_good_as_smooth(recycle_loop, 1e-14, 150); }

}  // namespace
}  // namespace n4mcl::testing
