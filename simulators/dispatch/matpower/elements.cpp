#include "dispatch/matpower/elements.hpp"

namespace n4mcl::dispatch {
namespace {

enum BusType { load_bus = 1, reference_bus = 3, isolated_bus = 4 };
constexpr double full_turn = 360;

Range divided(Range range, double unit) { return {range.lower / unit, range.upper / unit}; }

std::complex<double> pair(const Record& record, Column real, Column imaginary) {
  return {record.number(real), record.number(imaginary)};
}

// Two points at the active powers Pc1 and Pc2 fix each side. Equal powers, usually zeros, mean no curve.
void read_capability_curve(const Record& record, double base_power, Generator& generator) {
  using namespace generator_column;
  if (!record.has(second_ceiling)) return;
  const double first = record.number(first_knee);
  const double second = record.number(second_knee);
  if (first == second) return;
  if (record.number(first_ceiling) <= record.number(first_floor) &&
      record.number(second_ceiling) <= record.number(second_floor)) {
    record.refuse(
        "the capability curve leaves no room: Qc1max and Qc2max do not exceed Qc1min and Qc2min; fill them "
        "in, or set Pc1 and Pc2 to zero");
  }
  const auto side = [&](Column at_first, Column at_second) {
    const double slope = (record.number(at_second) - record.number(at_first)) / (second - first);
    return Line{slope, (record.number(at_first) - slope * first) / base_power};
  };
  generator.reactive_ceiling = side(first_ceiling, second_ceiling);
  generator.reactive_floor = side(first_floor, second_floor);
}

// MATPOWER takes a unit with Pmin < 0 = Pmax for a load that can be shed. At Pmin it stands at its one
// nonzero reactive limit, and it keeps that power factor. With two nonzero limits there is no such
// factor, and the unit has the plain bounds, as in PGLib-OPF.
void read_power_factor(const Record& record, Generator& generator) {
  using namespace generator_column;
  const auto [least, most] = generator.reactive;
  if (generator.active.lower == 0 || generator.active.upper != 0 || (least == 0) == (most == 0)) return;
  generator.reactive_per_active =
      record.number(least != 0 ? least_reactive : most_reactive) / record.number(least_active);
}

Range read_angle_limits(const Record& record) {
  if (!record.has(branch_column::least_angle)) return {};
  Range degrees = record.range(branch_column::least_angle, branch_column::most_angle);
  if (degrees.lower == 0 && degrees.upper == 0) return {};
  if (degrees.lower <= -full_turn) degrees.lower = -unlimited;
  if (degrees.upper >= full_turn) degrees.upper = unlimited;
  return divided(degrees, degrees_per_radian);
}

}  // namespace

std::optional<Bus> read_bus(const Record& record, double base_power) {
  using namespace bus_column;
  const int kind = record.integer(type, load_bus, isolated_bus);
  if (kind == isolated_bus) return std::nullopt;
  Bus bus;
  bus.demand = pair(record, active_demand, reactive_demand) / base_power;
  bus.shunt = pair(record, conductance, susceptance) / base_power;
  bus.voltage = record.range(least_voltage, most_voltage);
  if (bus.voltage.lower < 0) record.refuse(least_voltage, "must not be negative");
  if (bus.voltage.upper == 0) record.refuse(most_voltage, "must be positive");
  if (kind == reference_bus) bus.reference_angle = record.number(angle) / degrees_per_radian;
  return bus;
}

Generator read_generator(const Record& record, double base_power) {
  using namespace generator_column;
  Generator generator;
  generator.start = pair(record, active, reactive) / base_power;
  generator.active = divided(record.range(least_active, most_active), base_power);
  generator.reactive = divided(record.range(least_reactive, most_reactive), base_power);
  read_capability_curve(record, base_power, generator);
  read_power_factor(record, generator);
  return generator;
}

Branch read_branch(const Record& record, double base_power) {
  using namespace branch_column;
  Branch branch;
  branch.impedance = pair(record, resistance, reactance);
  if (branch.impedance == 0.0) record.refuse("r and x are both zero; merge the two buses of this branch");
  branch.charging = record.number(charging);
  branch.shift = record.number(shift) / degrees_per_radian;
  branch.angle = read_angle_limits(record);
  // Zero stands for a plain line, and for no rating.
  if (record.number(tap) < 0) record.refuse(tap, "must not be negative");
  if (record.number(tap) > 0) branch.tap = record.number(tap);
  if (record.limit(rating) < 0) record.refuse(rating, "must not be negative");
  if (record.limit(rating) > 0) branch.rating = record.limit(rating) / base_power;
  return branch;
}

DcLine read_dc_losses(const Record& record, double base_power) {
  using namespace dc_line_column;
  if (record.number(loss_share) >= 1) record.refuse(loss_share, "must be less than 1");
  return {.fixed_loss = record.number(fixed_loss) / base_power, .loss_share = record.number(loss_share)};
}

// A limit on the flow applies at the end that draws: at `from` if it is positive, at `to` if negative.
std::array<Generator, 2> read_dc_terminals(const Record& record, double base_power) {
  using namespace dc_line_column;
  const DcLine line = read_dc_losses(record, base_power);
  const double drawn = record.number(flow) / base_power;
  Generator from;
  from.role = Generator::Role::dc_from;
  from.start = {-drawn, record.number(reactive_from) / base_power};
  from.reactive = divided(record.range(least_reactive_from, most_reactive_from), base_power);
  Generator to;
  to.role = Generator::Role::dc_to;
  to.start = {drawn * (1 - line.loss_share) - line.fixed_loss, record.number(reactive_to) / base_power};
  to.reactive = divided(record.range(least_reactive_to, most_reactive_to), base_power);
  const auto [least, most] = divided(record.range(least_flow, most_flow), base_power);
  if (least >= 0) {
    from.active.upper = -least;
  } else {
    to.active.lower = least;
  }
  if (most >= 0) {
    from.active.lower = -most;
  } else {
    to.active.upper = most;
  }
  return {from, to};
}

}  // namespace n4mcl::dispatch
