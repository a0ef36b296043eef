// Verdicts in any units and from any start. Each family is solved with gradients and by differences.
#include "linalg/vectors.hpp"
#include "robustness/both_methods.hpp"
#include "support/random_model.hpp"

namespace n4mcl::testing {
namespace {

using core::Differences;
using core::Status;

constexpr double none = HUGE_VAL;

// The curved method must confirm the optimum. The linearised one may stall, but claims no other point.
void expect_verdict(const Model& model, double best, double error) {
  for (const Differences differences : {Differences::none, Differences::forward}) {
    for (const Method method : {Method::curved, Method::linearised}) {
      SCOPED_TRACE(::testing::Message()
                   << method << ", differences " << static_cast<int>(differences) << ", best " << best);
      core::Settings settings = settings_for(method);
      settings.differences = differences;
      settings.simulation_limit = 5000;
      const Outcome outcome = solve(model, settings);
      if (method == Method::linearised && outcome.status != Status::converged) continue;
      EXPECT_TRUE(ends_as(outcome, Status::converged));
      EXPECT_NEAR(outcome.values[0], best, error);
    }
  }
}

void expect_verdict(const Model& model, double best) {
  expect_verdict(model, best, 1e-6 * std::max(1.0, std::abs(best)));
}

TEST(Verdicts, ASolutionFarFromTheStart) {
  for (const double total : {1e4, 1e9, 1e13}) {
    const auto one = [=](Point x) -> Values { return {x[0], x[0] - total}; };
    const auto supplies = [=](Point x) -> Values {
      return {square(x[0]) + 2 * square(x[1]), x[0] + x[1] - total};
    };
    const auto utility = [=](Point x) -> Values { return {-log(x[0]) - log(x[1]), x[0] + x[1] - total}; };
    const auto at_least = [=](Point x) -> Values { return {x[0] + 3 * x[1], total - x[0] - x[1]}; };
    expect_verdict(Model({0}, 0, 1, one), total);
    expect_verdict(Model({0, 0}, 1, 0, at_least).within({0, 0}, {none, none}), total);
    if (total > 1e9) continue;  // A sum of two doubles could meet the tolerance only by luck.
    expect_verdict(Model({0, 0}, 0, 1, supplies).within({0, 0}, {none, none}), 2 * total * total / 3);
    expect_verdict(Model({1, 1}, 0, 1, utility).within({1e-8, 1e-8}, {none, none}), -2 * std::log(total / 2));
  }
}

TEST(Verdicts, AVarianceFarBelowOne) {
  for (const double unit : {1e-3, 1e-6, 1e-8}) {
    Model model({unit, 0.1 * unit * unit}, 0, 0, [=](Point x) -> Values {
      return {log(x[1]) + (square(x[0] - unit) + square(x[0] - 1.4 * unit)) / 2 / x[1]};
    });
    model.unit = unit * unit;
    expect_verdict(model.within({-none, 1e-8 * unit * unit}, {none, none}), 1 + std::log(0.04 * unit * unit));
  }
}

TEST(Verdicts, AMinimumAtZeroFromAStartAtZero) {
  for (const double weight : {1.0, 3.0, 1e-3}) {
    const Model model({0, 0}, 0, 1, [=](Point x) -> Values {
      return {square(x[0] - weight * x[1]), x[0] + x[1] - 1};
    });
    expect_verdict(model.within({0, 0}, {none, none}), 0, 1e-9);
  }
}

// The law on 0..n with mean 0.3 n that is nearest to the fair binomial one is binomial too.
Model least_entropy(int n, double lower) {
  Model model(Vector(n + 1, 1.0 / (n + 1)), 0, 2, [n](Point x) {
    Values values{0, -1, -0.3 * n};
    double fair = std::ldexp(1, -n);
    for (int k = 0; k <= n; fair *= static_cast<double>(n - k) / (k + 1), ++k) {
      values[0] += x[k] * log(x[k] / fair);
      values[1] += x[k];
      values[2] += k * x[k];
    }
    return values;
  });
  model.unit = std::pow(0.3, n);
  return model.within(Vector(n + 1, lower), Vector(n + 1, 1));
}

TEST(Verdicts, EntropyWithTinyWeightsOrUndefinedOnItsBounds) {
  const double each = 0.3 * std::log(0.6) + 0.7 * std::log(1.4);
  for (const auto& [n, lower] : {std::pair{5, 0.0}, {8, 0.0}, {12, 0.0}, {16, 1e-12}, {24, 1e-15}})
    expect_verdict(least_entropy(n, lower), n * each);
}

TEST(Verdicts, AHeldInequalityWithNoGradientAtTheStart) {
  for (const double slope : {2.0, 3.0, 10.0}) {
    const Model wedge({0, 0}, 1, 1, [=](Point x) -> Values {
      return {-x[0], square(x[0]) - square(x[1]), x[0] + slope * x[1] - 1};
    });
    expect_verdict(wedge.within({-none, 0}, {none, none}), -1 / (1 + slope));
    Model flows({0, 0}, 1, 1, [=](Point x) -> Values {
      return {x[0] + x[1] + 0.1 * square(x[0] - x[1]), x[0] * x[1], x[0] + x[1] - slope};
    });
    flows.has_interior = false;
    expect_verdict(flows.within({0, 0}, {none, none}), slope + 0.1 * slope * slope);
  }
}

// Each month's output is within a tenth of the last, from a start at zero. The cones have an interior, so the
// harness insists that every iterate keeps them.
TEST(Verdicts, ConesThatMeetAtTheStartAreNotConceded) {
  constexpr int months = 4;
  const Model plan(Vector(3 * months, 0), months - 1, months, [](Point x) -> Values {
    Values values{0.0};
    const auto output = [&](int month) { return x[month] + x[months + month]; };
    for (int k = 1; k < months; ++k)
      values.push_back(square(output(k) - output(k - 1)) - 0.01 * square(output(k - 1)));
    for (int k = 0; k < months; ++k) {
      values.push_back(output(k) + x[2 * months + k] - (2 + k));
      values[0] = values[0] + x[k] + 2 * x[months + k] + 5 * x[2 * months + k];
    }
    return values;
  });
  const double made = 2 + 2.2 + 2.42 + 2.662;
  expect_verdict(plan.within(Vector(3 * months, 0), Vector(3 * months, none)), made + 5 * (14 - made));
}

// The gradient of a product changes in the factor that stood still.
TEST(Verdicts, AProductOfWhichOneFactorHardlyMovesKeepsItsMultipliers) {
  for (const double nudge : {1e-8, 1e-10}) {
    const Model model({nudge, 1}, 1, 0, [](Point x) -> Values {
      return {x[0] * (2 + x[1]) - x[1], x[1] - 2};
    });
    core::Settings settings = settings_for(Method::curved);
    settings.differences = Differences::forward;
    const Outcome outcome = solve(model.within({0, 0}, {none, none}), settings);
    ASSERT_TRUE(ends_as(outcome, Status::converged));
    EXPECT_NEAR(outcome.multipliers[0], -4, 1e-4);
    EXPECT_NEAR(outcome.multipliers[2], 1, 1e-4);
  }
}

// From a start at which f is already tiny, the stopping test asks for more than differences can give.
TEST(Verdicts, ARunThatCreepsSoonEnds) {
  for (const double off : {1e-2, 3e-3, 1e-3}) {
    const Model model({1 + off, 1 + off, 1}, 0, 1, [](Point x) -> Values {
      return {square(x[0] - x[1]) + square(square(x[1] - x[2])),
              (1 + square(x[1])) * x[0] + square(square(x[2])) - 3};
    });
    core::Settings settings = settings_for(Method::curved);
    settings.differences = Differences::forward;
    const Outcome outcome = solve(model, settings);
    EXPECT_TRUE(outcome.feasible);
    EXPECT_LT(outcome.values[0], 1e-12);
    EXPECT_LT(outcome.counts.simulations, 600) << off;
  }
}

TEST(Verdicts, AnEqualityThatAlwaysHoldsIsNoWall) {
  for (const double stock : {0.5, 0.7, 13.0}) {
    for (const double start : {0.3, 0.11, 4.1}) {
      const Model model({start}, 0, 1, [=](Point x) -> Values {
        return {square(x[0] - 2), stock / x[0] * x[0] - stock};
      });
      expect_verdict(model.within({0.005}, {5}), 0, 1e-8);
    }
  }
}

TEST(Verdicts, AStartOnASaddle) {
  for (const double perimeter : {4.0, 40.0, 4000.0}) {
    const Model rectangle({0, 0}, 1, 0, [=](Point x) -> Values {
      return {-x[0] * x[1], 2 * x[0] + 2 * x[1] - perimeter};
    });
    expect_verdict(rectangle.within({0, 0}, {none, none}), -perimeter * perimeter / 16);
  }
}

TEST(Verdicts, APlaneOfSymmetryThatLeadsToASaddle) {
  for (const Differences differences : {Differences::none, Differences::forward}) {
    for (const double total : {7.0, 8.0, 9.0}) {
      const Model model({0, 1, 1}, 0, 1, [=](Point x) -> Values {
        return {75 - square(x[0]) - square(x[1]) - square(x[2]), x[0] + x[1] + x[2] - total};
      });
      core::Settings settings = settings_for(Method::curved);
      settings.differences = differences;
      expect_optimum(solve(model.within({0, 0, 0}, {5, 5, 5}), settings), 50 - (total - 5) * (total - 5));
    }
  }
}

TEST(Verdicts, AShallowSlopeBesideASteepOne) {
  for (const double slope : {1e-4, 1e-5, 1e-6}) {
    const Model model({3, 0}, 1, 0, [=](Point x) -> Values { return {x[0] - slope * x[1], 1 - x[0]}; });
    expect_optimum(solve(model.within({-none, 0}, {none, 100}), settings_for(Method::curved)),
                   1 - 100 * slope);
  }
}

// Each variable in a unit from 1e-6 to 1e6, without bounds that would tell it.
Model in_other_units(const Model& model, const Vector& units) {
  Model changed = model;
  changed.formulas = [units, formulas = model.formulas](Point x) {
    std::vector<Dual> original = x;
    for (std::size_t variable = 0; variable < x.size(); ++variable)
      original[variable] = x[variable] / units[variable];
    return formulas(original);
  };
  for (std::size_t variable = 0; variable < units.size(); ++variable)
    changed.problem.start[variable] *= units[variable];
  changed.unit = 1e-6;
  return changed.within(Vector(units.size(), -none), Vector(units.size(), none));
}

TEST(Verdicts, AnyUnitsWhetherStatedOrNot) {
  for (unsigned seed = 0; seed < 30; ++seed) {
    SCOPED_TRACE(seed);
    KnownSolution known = random_model({.equalities = static_cast<int>(seed % 2), .active_bounds = 0}, seed);
    if (seed % 3 == 0) linalg::fill(known.model.problem.start, 0);
    Vector units = Draws(seed).vector(5, -6, 6);
    for (double& unit : units) unit = std::pow(10, unit);
    Model model = in_other_units(known.model, units);
    expect_optimum(solve(model, settings_for(Method::curved)), known.objective);
    model.problem.typical_sizes = units;
    const Outcome told = solve(model, settings_for(Method::curved));
    expect_optimum(told, known.objective);
    EXPECT_LT(told.counts.iterations, 20);
  }
}

// Every equality but the last holds at zero, and so looks like a function in small units.
Model chain_from(double zero) {
  return {{zero, 2 * zero, 0, zero, 3 * zero, 0}, 0, 5, [](Point x) -> Values {
            Values values{square(x[5] - 3)};
            for (int link = 0; link < 4; ++link) values.push_back(x[link] - x[link + 1] + x[link] * x[5]);
            values.push_back(x[4] + x[5] - 5);
            return values;
          }};
}

// x[1] appears only where everything else is zero too, or where it has no slope.
Model helix_from(double zero) {
  return {{0, zero, 0}, 0, 1, [=](Point x) -> Values {
            return {square(x[0] - 1) + square(x[1] - zero) + square(x[2] + 1), x[1] - x[0] + x[2]};
          }};
}

TEST(Verdicts, AStartOfRoundingErrorsCostsLittleMoreThanOneOfZeros) {
  const core::Settings settings = settings_for(Method::curved);
  for (const auto& [family, best] : {std::pair{&chain_from, 0.0}, {&helix_from, 4.0 / 3}}) {
    const int usual = solve(family(0), settings).counts.iterations;
    for (const double zero : {1e-7, 1e-9, 1e-11, 1e-13, 1e-16}) {
      SCOPED_TRACE(zero);
      expect_verdict(family(zero), best);
      EXPECT_LE(solve(family(zero), settings).counts.iterations, usual + 8);
    }
  }
}

// Where all is as small as such a start, it is no rounding error.
TEST(Verdicts, VariablesAndFunctionsAllInSmallUnits) {
  for (const double unit : {1e-6, 1e-9}) {
    const Model model({2 * unit, unit / 2}, 1, 0, [=](Point x) -> Values {
      return {x[0] + x[1], (square(x[0]) + square(x[1])) / unit - 2 * unit};
    });
    expect_verdict(model, -2 * unit, 1e-6 * unit);
  }
}

// At an earlier solution, one variable is a rounding error and an active constraint the difference of large
// terms.
TEST(Verdicts, ARestartByDifferencesKeepsEverySlope) {
  for (const double zero : {1e-13, 1e-16, -1e-16}) {
    const Model model({1 - 1e-12, zero}, 2, 0, [](Point x) -> Values {
      return {-x[0] + 0.5 * x[1], x[0] - 1 - x[1], -x[1] * x[0] - 1e-20};
    });
    expect_verdict(model.within({0, -1}, {2, 2}), -1.5);
  }
}

TEST(Verdicts, AnObjectiveInSmallUnitsThatStartsVeryHigh) {
  for (const double unit : {1e-6, 1e-9, 1e-12}) {
    for (const double start : {30.0, 300.0}) {
      const Model valley({-start, 1}, 0, 0, [=](Point x) -> Values {
        return {unit * (1 + square(1 - x[0]) + 100 * square(x[1] - square(x[0])))};
      });
      const Outcome outcome = solve(valley, settings_for(Method::curved));
      EXPECT_TRUE(ends_as(outcome, Status::converged));
      EXPECT_NEAR(outcome.values[0] / unit, 1, 1e-5) << "unit " << unit << ", start " << start;
    }
  }
}

TEST(Verdicts, AHollowOfTheViolationIsLeftBeforeGivingUp) {
  // The violation has a local minimum of 0.6 at x = 1, and the constraint holds below -2.1.
  const Model model({1.5}, 1, 0, [](Point x) -> Values {
    return {square(x[0] + 3), x[0] * x[0] * x[0] - 3 * x[0] + 2.6};
  });
  expect_optimum(solve(model, settings_for(Method::curved)), 0);
}

}  // namespace
}  // namespace n4mcl::testing
