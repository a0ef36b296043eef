// A power network, reduced to what is in service. Powers are per unit of `base_power`, voltages per unit,
// angles in radians. A limit that does not apply is infinite.
#pragma once

#include <complex>
#include <limits>
#include <numbers>
#include <optional>
#include <vector>

#include "dispatch/cost.hpp"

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

// Whatever feeds power into a bus at the dispatcher's will.
struct Generator {
  enum class Role { unit, dc_from, dc_to };  // a row of the table `gen`, or a terminal of a DC line
  Role role = Role::unit;
  int row = 0;  // in the file's table, from 1
  int bus = 0;  // index into Network::buses
  std::complex<double> start;
  Range active;
  Range reactive;
  std::optional<Line> reactive_ceiling;  // the two sloping sides of the capability curve: Q at P
  std::optional<Line> reactive_floor;
  std::optional<double> reactive_per_active;  // a dispatchable load keeps its power factor
  Cost active_cost;
  Cost reactive_cost;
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

// Of the power P that one terminal draws, the other delivers P - (fixed_loss + loss_share * P).
struct DcLine {
  int from = 0;  // indices into Network::generators
  int to = 0;
  double fixed_loss = 0;
  double loss_share = 0;
};

struct Network {
  double base_power = 0;  // MVA
  std::vector<Bus> buses;
  std::vector<Generator> generators;
  std::vector<Branch> branches;
  std::vector<DcLine> dc_lines;
};

}  // namespace n4mcl::dispatch
