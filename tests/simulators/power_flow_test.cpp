#include "dispatch/power_flow.hpp"

#include <gtest/gtest.h>

#include <random>

#include "dispatch/matpower/case_file.hpp"
#include "simulators/differences.hpp"
#include "simulators/valley.hpp"

namespace n4mcl::dispatch {
namespace {

using Complex = std::complex<double>;
using Vector = std::vector<double>;

// The valley with every feature that its file leaves out.
Network elaborate_valley() {
  Network network = parse_case(testing::valley());
  network.generators[0].reactive_ceiling = Line{-0.3, 1.1};
  network.generators[0].reactive_floor = Line{0.2, -0.7};
  network.generators[1].active_cost.polynomial = {1e-4, 0.02, 30, 100};
  network.generators[1].reactive_cost.polynomial = {0.01, 0.5, 0};
  network.generators[2].reactive_per_active = 0.25;
  network.generators[2].active_cost = {.segments = {{20, 0}, {30, -200}}};
  network.branches[0].tap = 1.04;
  network.branches[0].shift = 0.1;
  return network;
}

class PowerFlowModel : public ::testing::Test {
 protected:
  PowerFlowModel() {
    std::mt19937 random(1983);
    for (double& entry : x_) entry += std::uniform_real_distribution(-0.1, 0.1)(random);
  }

  Vector values(const Vector& x) const {
    Vector all(1 + model_.constraints().size(), model_.objective(x));
    model_.constraint_values(x, std::span(all).subspan(1));
    return all;
  }

  Complex phasor(int bus) const { return std::polar(x_[PowerFlow::voltage(bus)], x_[PowerFlow::angle(bus)]); }

  const Network network_ = elaborate_valley();
  const PowerFlow model_{network_};
  Vector x_ = model_.start();
};

TEST_F(PowerFlowModel, GradientsMatchDifferences) {
  const size_t n = x_.size();
  Vector gradients(n * (1 + model_.constraints().size()));
  model_.objective_gradient(x_, std::span(gradients).first(n));
  model_.list_derivatives(
      x_, [&](int i, int variable, double term) { gradients[(1 + i) * n + variable] += term; });
  testing::expect_gradients_match_differences([&](const Vector& x) { return values(x); }, x_, gradients);
}

// The circuit is worked through with phasors and currents, not with the model's formula.
TEST_F(PowerFlowModel, ObeysKirchhoffsLaws) {
  std::vector<Complex> shortfall;
  shortfall.reserve(network_.buses.size());
  for (int k = 0; k < std::ssize(network_.buses); ++k) {
    shortfall.push_back(network_.buses[k].demand +
                        phasor(k) * std::conj(network_.buses[k].shunt * phasor(k)));
  }
  for (int k = 0; k < std::ssize(network_.generators); ++k) {
    shortfall[network_.generators[k].bus] -= Complex(x_[model_.active(k)], x_[model_.reactive(k)]);
  }
  std::vector<std::array<Complex, 2>> flows;
  for (const Branch& branch : network_.branches) {
    const Complex inner = phasor(branch.from) / std::polar(branch.tap, branch.shift);
    const Complex outer = phasor(branch.to);
    const Complex series = (inner - outer) / branch.impedance;
    const Complex half_charging(0, branch.charging / 2);
    flows.push_back({inner * std::conj(half_charging * inner + series),
                     outer * std::conj(half_charging * outer - series)});
    shortfall[branch.from] += flows.back()[0];
    shortfall[branch.to] += flows.back()[1];
  }

  const Vector all = values(x_);
  for (int k = 0; k < std::ssize(shortfall); ++k) {
    EXPECT_NEAR(all[1 + model_.active_balance(k)], shortfall[k].real(), 1e-13);
    EXPECT_NEAR(all[1 + model_.reactive_balance(k)], shortfall[k].imag(), 1e-13);
  }
  constexpr int rated_ends = 12;
  for (int i = 0; i < rated_ends; ++i) {
    const auto [kind, branch] = model_.constraints()[i];
    const Complex flow = flows[branch][kind == Constraint::Kind::flow_from ? 0 : 1];
    EXPECT_NEAR(model_.excess(i, all[1 + i]), std::abs(flow) - network_.branches[branch].rating, 1e-12);
  }
}

TEST(PowerFlowStart, IsLevelWithTheReferenceAndWithinBounds) {
  Network network = parse_case(testing::valley());
  network.buses[0].reference_angle = 0.5;
  network.buses[3].voltage = {1.02, 1.05};
  for (Branch& branch : network.branches) branch.shift = 0;
  const PowerFlow model(network);
  EXPECT_EQ(model.start()[PowerFlow::angle(5)], 0.5);
  EXPECT_GE(model.start()[PowerFlow::voltage(3)], 1.02);
  EXPECT_LE(model.start()[PowerFlow::voltage(3)], 1.05);
  EXPECT_EQ(model.bounds()[PowerFlow::angle(0)].lower, 0.5);
  EXPECT_EQ(model.bounds()[PowerFlow::angle(0)].upper, 0.5);
}

}  // namespace
}  // namespace n4mcl::dispatch
