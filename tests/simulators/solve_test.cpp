#include "dispatch/solve.hpp"

#include <gtest/gtest.h>

#include <cmath>
#include <random>

#include "dispatch/matpower/case_file.hpp"
#include "simulators/valley.hpp"

namespace n4mcl::dispatch {
namespace {

using Edit = std::function<void(Network&, double)>;

Network valley() { return parse_case(testing::valley()); }

Solution optimum(const Network& network) {
  const Outcome outcome = solve(network);
  EXPECT_EQ(outcome.verdict, Verdict::optimal) << outcome.message;
  EXPECT_TRUE(outcome.solution.violations.empty());
  return outcome.solution;
}

// Holds a price against the central difference of the optimal cost, as `edit` moves a datum.
void expect_price(double price, const Network& network, double step, const Edit& edit) {
  Network above = network;
  Network below = network;
  edit(above, step);
  edit(below, -step);
  const double slope = (optimum(above).cost - optimum(below).cost) / (2 * step);
  EXPECT_NEAR(price, slope, 2e-3 * std::max(1.0, std::abs(slope)));
}

BindingLimit binding(const Solution& solution, const std::string& kind, int number) {
  for (const BindingLimit& limit : solution.binding) {
    if (limit.rule.kind == kind && limit.rule.number == number) return limit;
  }
  ADD_FAILURE() << kind << ' ' << number << " does not bind";
  return {};
}

// Without losses or limits, both units run at one marginal cost: 10 + 0.1 P1 = 14 + 0.2 P2, P1 + P2 = 100.
TEST(Dispatch, EqualisesMarginalCostsOnALosslessLine) {
  const Solution solution = optimum(parse_case(R"(mpc.version = '2'; mpc.baseMVA = 50;
    mpc.bus = [1 3 0 0 0 0 1 1 30 63 1 1.1 0.9; 2 2 100 10 0 0 1 1 0 63 1 1.1 0.9];
    mpc.gen = [1 0 0 Inf -Inf 1 50 1 Inf 0; 2 0 0 Inf -Inf 1 50 1 Inf 0];
    mpc.branch = [1 2 0 0.05 0 0 0 0 0 0 1];
    mpc.gencost = [2 0 0 3 0.05 10 0; 2 0 0 3 0.1 14 0];)"));
  EXPECT_NEAR(solution.cost, 1440, 1e-3);
  EXPECT_NEAR(solution.losses, 0, 1e-4);
  EXPECT_NEAR(solution.generators[0].power.real(), 80, 1e-2);
  EXPECT_NEAR(solution.buses[0].angle, 30, 1e-12);
  for (const BusState& bus : solution.buses) EXPECT_NEAR(bus.price, 18, 1e-3);
  EXPECT_TRUE(solution.binding.empty());
}

TEST(Dispatch, ReachesTheValleysOptimum) {
  constexpr double found_by_ipopt = 5730.330506;  // on the same network, written out as formulas
  EXPECT_NEAR(optimum(valley()).cost, found_by_ipopt, 1e-6 * found_by_ipopt);
}

// The losses, which a higher voltage lowers, are a few parts in 1e5 of the cost or less.
TEST(Dispatch, RaisesTheVoltageOfALightlyLoadedFeeder) {
  for (const double share : {1.0, 0.1, 0.01}) {
    Network feeder = parse_case(R"(mpc.version = '2'; mpc.baseMVA = 100;
      mpc.bus = [1 3 0 0 0 0 1 1 0 33 1 1.1 0.9; 2 1 1 0.2 0 0 1 1 0 33 1 1.1 0.9; 3 1 0.5 0.1 0 0 1 1 0 33 1 1.1 0.9];
      mpc.gen = [1 0 0 40 -40 1 100 1 80 0];
      mpc.branch = [1 2 0.02 0.05 0 0 0 0 0 0 1; 2 3 0.02 0.05 0 0 0 0 0 0 1];
      mpc.gencost = [2 0 0 3 0 31 0];)");
    for (Bus& bus : feeder.buses) bus.demand *= share;
    const Solution solution = optimum(feeder);
    EXPECT_NEAR(solution.buses[0].voltage, 1.1, 1e-6);
    EXPECT_NEAR(solution.cost, 46.5 * share + 0.013334 * share * share, 2e-5 * share);
  }
}

TEST(Dispatch, BusPricesAreDerivativesOfTheCost) {
  const Network network = valley();
  const Solution solution = optimum(network);
  for (size_t k = 0; k < solution.buses.size(); ++k) {
    SCOPED_TRACE(solution.buses[k].number);
    expect_price(solution.buses[k].price, network, 0.25,
                 [k](Network& edited, double mw) { edited.buses[k].demand += mw / edited.base_power; });
    expect_price(solution.buses[k].reactive_price, network, 0.25, [k](Network& edited, double mvar) {
      edited.buses[k].demand += std::complex(0.0, mvar / edited.base_power);
    });
  }
}

TEST(Dispatch, PricesOfLimitsAreDerivativesOfTheCost) {
  Network network = valley();
  const Solution solution = optimum(network);
  EXPECT_EQ(binding(solution, "flow_from", 3).limit, 80);
  expect_price(binding(solution, "flow_from", 3).price, network, 0.25,
               [](Network& edited, double mva) { edited.branches[2].rating -= mva / edited.base_power; });
  expect_price(binding(solution, "active_max", 4).price, network, 0.25, [](Network& edited, double mw) {
    edited.generators[2].active.upper -= mw / edited.base_power;
  });

  network.branches[2].rating = unlimited;
  network.branches[2].angle.upper = 4 / degrees_per_radian;
  expect_price(binding(optimum(network), "angle_max", 3).price, network, 0.01,
               [](Network& edited, double degrees) {
                 edited.branches[2].angle.upper -= degrees / degrees_per_radian;
               });
}

TEST(Dispatch, HonoursCapabilityCurvesAndPowerFactors) {
  Network network = valley();
  network.generators[1].reactive_ceiling = Line{-0.2, 0.9};
  Generator load;
  load.bus = 2;
  load.active = {-0.1, 0};
  load.reactive = {-0.04, 0};
  load.reactive_per_active = 0.4;
  load.active_cost.polynomial = {500, 0};  // worth far more than power costs, so it is served in full
  network.generators.push_back(load);

  const Solution solution = optimum(network);
  const std::complex<double> gas = solution.generators[1].power;
  EXPECT_NEAR(gas.imag(), 90 - 0.2 * gas.real(), 1e-3);
  EXPECT_GT(binding(solution, "capability_max", 2).price, 0);
  EXPECT_NEAR(std::abs(solution.generators[3].power - std::complex(-10.0, -4.0)), 0, 1e-3);
}

TEST(Dispatch, SaysWherePowerIsLacking) {
  Network network = valley();
  network.buses[5].demand = 2;  // its own unit and its one line bring 75 MW at most
  const Outcome outcome = solve(network);
  EXPECT_EQ(outcome.verdict, Verdict::infeasible) << outcome.message;
  EXPECT_FALSE(outcome.solution.has_prices);
  const std::vector<Violation>& violations = outcome.solution.violations;
  EXPECT_TRUE(std::any_of(violations.begin(), violations.end(), [](const Violation& violation) {
    return violation.rule.kind == "active_balance" && violation.rule.number == 60 && violation.excess > 0;
  }));
}

// A chain of buses with side branches, fed from bus 1 at `source`: its Vmax and Vmin.
Network feeder(int buses, unsigned seed, const std::string& source, double rating, double resistance) {
  std::mt19937 random(seed);
  const auto about = [&](double mean) { return mean * (0.2 + 1.6 * random() / std::mt19937::max()); };
  std::ostringstream bus;
  std::ostringstream branch;
  for (int k = 2; k <= buses; ++k) {
    bus << k << " 1 " << about(4.0 / buses) << ' ' << about(2.0 / buses) << " 0 0 1 1 0 12 1 1.1 0.9\n";
    branch << (k % 8 == 0 ? k - 3 : k - 1) << ' ' << k << ' ' << about(resistance / buses) << ' '
           << about(resistance / buses) << " 0 " << rating << " 0 0 0 0 1\n";
  }
  return parse_case("mpc.baseMVA = 10; mpc.bus = [1 3 0 0 0 0 1 1 0 12 1 " + source + '\n' + bus.str() +
                    "]; mpc.gen = [1 0 0 10 -10 1 10 1 10 0]; mpc.branch = [" + branch.str() +
                    "]; mpc.gencost = [2 0 0 2 20 0];");
}

TEST(Dispatch, SoonRecognisesAnInfeasibleFeeder) {
  for (unsigned seed = 1; seed <= 2; ++seed) {
    for (const Network& network : {feeder(14, seed, "1 1", 0, 2), feeder(14, seed, "1.1 0.9", 2, 0.4)}) {
      const Outcome outcome = solve(network);
      EXPECT_EQ(outcome.verdict, Verdict::infeasible) << seed << outcome.message;
      EXPECT_LT(outcome.iterations, 50) << seed;
    }
  }
}

// Two buses, 100 MW of demand at the second, and a unit at each. `rest` joins them and sets the costs.
Network two_towns(const std::string& rest) {
  return parse_case(R"(mpc.baseMVA = 50;
    mpc.bus = [1 3 0 0 0 0 1 1 0 63 1 1.1 0.9; 2 2 100 10 0 0 1 1 0 63 1 1.1 0.9];
    mpc.gen = [1 0 0 50 -50 1 50 1 200 0; 2 0 0 50 -50 1 50 1 200 0];)" +
                    rest);
}

// The first unit costs 10 up to 60 MW and 30 beyond, the second 20 up to 70 MW.
TEST(Dispatch, StopsAtTheKneeOfAPiecewiseLinearCost) {
  const Solution solution = optimum(two_towns(R"(mpc.branch = [1 2 0 0.05 0 0 0 0 0 0 1];
    mpc.gencost = [1 0 0 4 0 5 30 305 60 605 200 4805; 1 0 0 3 0 0 70 1400 200 9000 0 0];)"));
  EXPECT_NEAR(solution.cost, 605 + 40 * 20, 1e-3);
  EXPECT_NEAR(solution.generators[0].power.real(), 60, 1e-4);
  for (const BusState& bus : solution.buses) EXPECT_NEAR(bus.price, 20, 1e-3);
  EXPECT_TRUE(solution.binding.empty());
}

// No branch joins the towns, so the second is an island without a reference.
TEST(Dispatch, SendsPowerThroughADcLine) {
  const std::string costs = "mpc.branch = []; mpc.gencost = [2 0 0 2 10 0; 2 0 0 2 40 0];";
  const std::string line =
      "mpc.dcline = [2 1 0 0 0 0 0 1 1 0 0 0 0 0 0 0 0; 1 2 1 0 0 0 0 1 1 -30 80 -5 5 -5 5 2 0.05];";
  const Solution solution = optimum(two_towns(costs + line + "mpc.dclinecost = [2 0 0 2 0 0; 2 0 0 2 3 0];"));
  ASSERT_EQ(solution.dc_lines.size(), 1);
  EXPECT_EQ(solution.generators.size(), 2);
  EXPECT_EQ(solution.dc_lines[0].row, 2);
  EXPECT_NEAR(solution.dc_lines[0].drawn, 80, 1e-5);
  EXPECT_NEAR(solution.dc_lines[0].delivered, 74, 1e-5);
  EXPECT_NEAR(solution.losses, 6, 1e-5);
  EXPECT_NEAR(solution.cost, 80 * (10 + 3) + 26 * 40, 1e-3);
  const BindingLimit limit = binding(solution, "active_max", 2);
  EXPECT_EQ(limit.rule.element, "dc_line");
  EXPECT_EQ(limit.limit, 80);
  EXPECT_NEAR(limit.price, 0.95 * 40 - 13, 1e-3);

  // Against its direction, a line is limited at the end that then draws.
  const Solution backward =
      optimum(two_towns(costs + "mpc.dcline = [2 1 1 0 0 0 0 1 1 -30 80 -5 5 -5 5 1 0];"));
  EXPECT_NEAR(backward.dc_lines.at(0).delivered, -30, 1e-5);
  EXPECT_NEAR(backward.cost, 30 * 10 + 71 * 40, 1e-3);
  EXPECT_EQ(binding(backward, "active_min", 1).limit, -30);
}

TEST(Dispatch, SaysThatAnIslandWithoutAUnitLacksPower) {
  const std::string cut_off = "mpc.bus(end, 2) = 1; mpc.branch(end, 11) = 0;";
  const Outcome outcome = solve(parse_case(testing::valley() + cut_off));
  EXPECT_EQ(outcome.verdict, Verdict::infeasible) << outcome.message;
  ASSERT_FALSE(outcome.solution.violations.empty());
  EXPECT_EQ(outcome.solution.violations[0].rule.number, 99);
  EXPECT_NEAR(outcome.solution.violations[0].excess, 7, 1e-9);
}

TEST(Dispatch, IsNotMisledByAShiftOnARadialBranch) {
  Network network = valley();
  const double cost = optimum(network).cost;
  for (const double degrees : {30, 150, 180, -120}) {
    network.branches.back().shift = degrees / degrees_per_radian;
    EXPECT_NEAR(optimum(network).cost, cost, 1e-6 * cost) << degrees;
  }
}

TEST(Dispatch, ReportsItsBestPointWhenInterrupted) {
  for (const int simulations : {0, 1, 6}) {
    int asked = 0;
    Controls controls;
    controls.interrupted = [&] { return asked++ >= simulations; };
    const Outcome outcome = solve(valley(), controls);
    EXPECT_EQ(outcome.verdict, Verdict::unfinished);
    EXPECT_TRUE(outcome.message.starts_with("Interrupted.")) << outcome.message;
    EXPECT_EQ(asked, simulations + 1);
    EXPECT_EQ(outcome.solution.generators.size(), 3);
    EXPECT_GT(outcome.solution.cost, 0);
  }
}

}  // namespace
}  // namespace n4mcl::dispatch
