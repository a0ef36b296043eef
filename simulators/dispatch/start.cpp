#include "dispatch/start.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "dispatch/islands.hpp"

namespace n4mcl::dispatch {
namespace {

using Vector = std::vector<double>;

// Each magnitude is drawn to its nominal value as if through this admittance, in per unit: that of a weak
// line.
constexpr double nominal_pull = 1;

// Conjugate gradients stop at this share of the first residual. A start needs no more.
constexpr double tolerance = 1e-6;

double dot(const Vector& x, const Vector& y) {
  return std::inner_product(x.begin(), x.end(), y.begin(), 0.0);
}

// Moves x to the minimum of sum |y| (mismatch + dx_from - dx_to)^2 + sum pull dx^2, with one mismatch and one
// admittance y a branch. An infinite pull holds its bus. It takes conjugate gradients, scaled by the
// diagonal.
void level(const Network& network, const Vector& mismatches, const Vector& pulls, Vector& x) {
  Vector diagonal = pulls;
  Vector residual(x.size());
  Vector weights;
  for (const Branch& branch : network.branches) {
    const double weight = weights.emplace_back(1 / std::abs(branch.impedance));
    diagonal[branch.from] += weight;
    diagonal[branch.to] += weight;
    residual[branch.from] -= weight * mismatches[weights.size() - 1];
    residual[branch.to] += weight * mismatches[weights.size() - 1];
  }
  Vector scaled(x.size());
  Vector direction(x.size());
  Vector product(x.size());
  double first_size = 0;
  double last_size = unlimited;
  for (std::size_t iteration = 0; iteration < 2 * x.size(); ++iteration) {
    for (std::size_t bus = 0; bus < x.size(); ++bus)
      scaled[bus] = diagonal[bus] > 0 ? residual[bus] / diagonal[bus] : 0;
    const double size = dot(scaled, residual);
    if (iteration == 0) first_size = size;
    if (!(size > tolerance * tolerance * first_size)) return;
    for (std::size_t bus = 0; bus < x.size(); ++bus) {
      direction[bus] = scaled[bus] + size / last_size * direction[bus];
      product[bus] = pulls[bus] < unlimited ? pulls[bus] * direction[bus] : 0;
    }
    for (std::size_t k = 0; k < weights.size(); ++k) {
      const Branch& branch = network.branches[k];
      const double flow = weights[k] * (direction[branch.from] - direction[branch.to]);
      product[branch.from] += flow;
      product[branch.to] -= flow;
    }
    const double length = size / dot(direction, product);
    if (!std::isfinite(length)) return;
    for (std::size_t bus = 0; bus < x.size(); ++bus) {
      x[bus] += length * direction[bus];
      residual[bus] -= length * product[bus];
    }
    last_size = size;
  }
}

}  // namespace

StartingVoltages starting_voltages(const Network& network) {
  StartingVoltages start;
  Vector pulls;
  for (const std::optional<double>& angle : island_angles(network)) start.angles.push_back(angle.value_or(0));
  for (const Bus& bus : network.buses) pulls.push_back(bus.reference_angle ? unlimited : 0);
  Vector mismatches;
  for (const Branch& branch : network.branches) {
    mismatches.push_back(std::remainder(start.angles[branch.from] - start.angles[branch.to] - branch.shift,
                                        2 * std::numbers::pi));
  }
  level(network, mismatches, pulls, start.angles);

  for (const Bus& bus : network.buses)
    start.magnitudes.push_back(std::clamp(1.0, bus.voltage.lower, bus.voltage.upper));
  mismatches.clear();
  for (const Branch& branch : network.branches)
    mismatches.push_back(start.magnitudes[branch.from] / branch.tap - start.magnitudes[branch.to]);
  level(network, mismatches, Vector(network.buses.size(), nominal_pull), start.magnitudes);
  return start;
}

}  // namespace n4mcl::dispatch
