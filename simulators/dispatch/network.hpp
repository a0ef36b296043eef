// A power network, reduced to what is in service. Powers are per unit of `base_power`, voltages per unit,
// angles in radians. A limit that does not apply is infinite.
#pragma once

#include <complex>
#include <limits>
#include <numbers>
#include <optional>
#include <vector>

namespace n4mcl::dispatch {

inline constexpr double unlimited = std::numeric_limits<double>::infinity();
inline constexpr double degrees_per_radian = 180 / std::numbers::pi;

struct Range {
  double lower = -unlimited;
  double upper = unlimited;
};

struct Bus {
  int number = 0;  // as in the file
  std::complex<double> demand;
  std::complex<double> shunt;  // admittance to earth
  Range voltage;
  std::optional<double> reference_angle;
};

// Reactive power as a function of active power: Q = slope * P + intercept.
struct PowerLine {
  double slope = 0;
  double intercept = 0;
};

struct Generator {
  int row = 0;  // in the file's table, from 1
  int bus = 0;  // index into Network::buses
  std::complex<double> start;
  Range active;
  Range reactive;
  std::optional<PowerLine> reactive_ceiling;  // the two sloping sides of the capability curve
  std::optional<PowerLine> reactive_floor;
  std::optional<double> reactive_per_active;  // a dispatchable load keeps its power factor
  // Cost per hour as polynomials in MW and in MVAr, highest power first.
  std::vector<double> active_cost;
  std::vector<double> reactive_cost;
};

// An ideal transformer at the `from` end, in series with a pi section.
struct Branch {
  int row = 0;   // in the file's table, from 1
  int from = 0;  // indices into Network::buses
  int to = 0;
  std::complex<double> impedance;
  double charging = 0;  // susceptance, half at each end
  double tap = 1;
  double shift = 0;
  double rating = unlimited;  // on the apparent power at each end
  Range angle;                // of `from` less that of `to`
};

struct Network {
  double base_power = 0;  // MVA
  std::vector<Bus> buses;
  std::vector<Generator> generators;
  std::vector<Branch> branches;
};

// For each bus, the angle of a reference bus that its island holds, if there is one, turned by the phase
// shifts on a path from there.
std::vector<std::optional<double>> island_angles(const Network& network);

}  // namespace n4mcl::dispatch
