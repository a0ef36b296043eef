#include "dispatch/power_flow.hpp"

#include <algorithm>
#include <cmath>

#include "dispatch/start.hpp"

namespace n4mcl::dispatch {

using Kind = Constraint::Kind;

PowerFlow::PowerFlow(const Network& network) : network_(network) {
  add_variables();
  for (size_t branch = 0; branch < network.branches.size(); ++branch) {
    add_terminal(branch, true);
    add_terminal(branch, false);
  }
  add_linear_limits();
  for (const PricedPower& priced : priced_) add_cost_segments(priced);
  inequalities_ = constraints_.size();
  add_equalities();
}

void PowerFlow::add_variables() {
  const auto [angles, magnitudes] = starting_voltages(network_);
  for (size_t bus = 0; bus < angles.size(); ++bus) {
    const double level = angles[bus];
    add_variable(level, network_.buses[bus].reference_angle ? Range{level, level} : Range{});
    add_variable(magnitudes[bus], network_.buses[bus].voltage);
  }
  for (int k = 0; k < std::ssize(network_.generators); ++k) {
    const Generator& generator = network_.generators[k];
    priced_.push_back({&generator.active_cost, active(k), k});
    priced_.push_back({&generator.reactive_cost, reactive(k), k});
    add_variable(generator.start.real(), generator.active);
    add_variable(generator.start.imag(), generator.reactive);
  }
}

void PowerFlow::add_variable(double start, Range bounds) {
  start_.push_back(std::clamp(start, bounds.lower, bounds.upper));
  bounds_.push_back(bounds);
}

void PowerFlow::add_terminal(int branch, bool at_from) {
  const Branch& data = network_.branches[branch];
  const int near = at_from ? data.from : data.to;
  const int far = at_from ? data.to : data.from;
  terminals_.push_back({BranchEnd(data, at_from),
                        near,
                        {angle(near), voltage(near), angle(far), voltage(far)},
                        data.rating,
                        static_cast<int>(constraints_.size())});
  if (data.rating < unlimited) constraints_.push_back({at_from ? Kind::flow_from : Kind::flow_to, branch});
}

void PowerFlow::add_linear_limits() {
  for (int k = 0; k < std::ssize(network_.branches); ++k) {
    const Branch& branch = network_.branches[k];
    const std::array ends = {angle(branch.from), angle(branch.to)};
    if (branch.angle.upper < unlimited) add_linear({Kind::angle_max, k}, {ends, {1, -1}, branch.angle.upper});
    if (branch.angle.lower > -unlimited)
      add_linear({Kind::angle_min, k}, {ends, {-1, 1}, -branch.angle.lower});
  }
  for (int k = 0; k < std::ssize(network_.generators); ++k) {
    const std::array powers = {active(k), reactive(k)};
    if (const auto& line = network_.generators[k].reactive_ceiling) {
      add_linear({Kind::capability_max, k}, {powers, {-line->slope, 1}, line->intercept});
    }
    if (const auto& line = network_.generators[k].reactive_floor) {
      add_linear({Kind::capability_min, k}, {powers, {line->slope, -1}, -line->intercept});
    }
  }
}

// y is measured in what one per unit costs on the steepest segment, so that it moves about as the power does.
void PowerFlow::add_cost_segments(const PricedPower& priced) {
  if (priced.cost->segments.empty()) return;
  const double base = network_.base_power;
  double weight = 0;
  for (const Line& line : priced.cost->segments) weight = std::max(weight, std::abs(line.slope) * base);
  const int y = variables();
  add_variable(priced.cost->at(start_[priced.variable] * base) / weight, {});
  epigraphs_.push_back({y, weight});
  for (const auto& [slope, intercept] : priced.cost->segments) {
    add_linear({Kind::cost_segment, priced.generator},
               {{priced.variable, y}, {slope * base / weight, -1}, -intercept / weight});
  }
}

void PowerFlow::add_equalities() {
  for (int bus = 0; bus < std::ssize(network_.buses); ++bus) {
    constraints_.push_back({Kind::active_balance, bus});
    constraints_.push_back({Kind::reactive_balance, bus});
  }
  for (int k = 0; k < std::ssize(network_.generators); ++k) {
    if (const auto& ratio = network_.generators[k].reactive_per_active) {
      add_linear({Kind::power_factor, k}, {{active(k), reactive(k)}, {-*ratio, 1}, 0});
    }
  }
  for (const DcLine& line : network_.dc_lines) {
    add_linear({Kind::dc_balance, line.from},
               {{active(line.from), active(line.to)}, {1 - line.loss_share, 1}, -line.fixed_loss});
  }
}

void PowerFlow::add_linear(Constraint meaning, LinearConstraint constraint) {
  constraint.index = constraints_.size();
  linear_.push_back(constraint);
  constraints_.push_back(meaning);
}

std::vector<int> PowerFlow::linear_constraints() const {
  std::vector<int> indices;
  indices.reserve(linear_.size());
  for (const LinearConstraint& constraint : linear_) indices.push_back(constraint.index);
  return indices;
}

BranchEnd::Voltages PowerFlow::Terminal::voltages(std::span<const double> x) const {
  return {x[variables[0]], x[variables[1]], x[variables[2]], x[variables[3]]};
}

double PowerFlow::cost(std::span<const double> x) const {
  double total = 0;
  for (const PricedPower& priced : priced_)
    total += priced.cost->at(x[priced.variable] * network_.base_power);
  return total;
}

double PowerFlow::objective(std::span<const double> x) const {
  double total = 0;
  for (const PricedPower& priced : priced_) {
    total += priced.cost->polynomial_at(x[priced.variable] * network_.base_power).value;
  }
  for (const auto& [variable, weight] : epigraphs_) total += weight * x[variable];
  return total;
}

void PowerFlow::objective_gradient(std::span<const double> x, std::span<double> gradient) const {
  const double base = network_.base_power;
  std::fill(gradient.begin(), gradient.end(), 0.0);
  for (const PricedPower& priced : priced_) {
    gradient[priced.variable] = priced.cost->polynomial_at(x[priced.variable] * base).slope * base;
  }
  for (const auto& [variable, weight] : epigraphs_) gradient[variable] = weight;
}

void PowerFlow::constraint_values(std::span<const double> x, std::span<double> values) const {
  std::fill(values.begin(), values.end(), 0.0);
  const auto draw = [&](int bus, std::complex<double> power) {
    values[active_balance(bus)] += power.real();
    values[reactive_balance(bus)] += power.imag();
  };
  for (int k = 0; k < std::ssize(network_.buses); ++k) {
    const Bus& bus = network_.buses[k];
    draw(k, bus.demand + std::conj(bus.shunt) * x[voltage(k)] * x[voltage(k)]);
  }
  for (int k = 0; k < std::ssize(network_.generators); ++k) {
    draw(network_.generators[k].bus, {-x[active(k)], -x[reactive(k)]});
  }
  for (const Terminal& terminal : terminals_) {
    const std::complex<double> power = terminal.end.power(terminal.voltages(x));
    draw(terminal.bus, power);
    if (terminal.rating < unlimited) {
      values[terminal.rating_constraint] = (std::norm(power) / terminal.rating - terminal.rating) / 2;
    }
  }
  for (const auto& [columns, weights, limit, index] : linear_) {
    values[index] = weights[0] * x[columns[0]] + weights[1] * x[columns[1]] - limit;
  }
}

void PowerFlow::list_derivatives(std::span<const double> x,
                                 const std::function<void(int, int, double)>& add) const {
  const auto draw = [&](int bus, int variable, std::complex<double> derivative) {
    add(active_balance(bus), variable, derivative.real());
    add(reactive_balance(bus), variable, derivative.imag());
  };
  for (int k = 0; k < std::ssize(network_.buses); ++k) {
    draw(k, voltage(k), 2 * x[voltage(k)] * std::conj(network_.buses[k].shunt));
  }
  for (int k = 0; k < std::ssize(network_.generators); ++k) {
    draw(network_.generators[k].bus, active(k), {-1, 0});
    draw(network_.generators[k].bus, reactive(k), {0, -1});
  }
  for (const Terminal& terminal : terminals_) {
    const std::complex<double> power = terminal.end.power(terminal.voltages(x));
    const auto derivatives = terminal.end.derivatives(terminal.voltages(x));
    for (size_t k = 0; k < derivatives.size(); ++k) {
      draw(terminal.bus, terminal.variables[k], derivatives[k]);
      if (terminal.rating < unlimited) {
        add(terminal.rating_constraint, terminal.variables[k],
            (std::conj(power) * derivatives[k]).real() / terminal.rating);
      }
    }
  }
  for (const LinearConstraint& constraint : linear_) {
    add(constraint.index, constraint.variables[0], constraint.weights[0]);
    add(constraint.index, constraint.variables[1], constraint.weights[1]);
  }
}

double PowerFlow::excess(int constraint, double value) const {
  const auto [kind, element] = constraints_[constraint];
  if (kind == Kind::cost_segment) return 0;
  if (kind != Kind::flow_from && kind != Kind::flow_to) return value;
  const double rating = network_.branches[element].rating;
  return std::sqrt(rating * std::max(0.0, rating + 2 * value)) - rating;
}

double PowerFlow::violation(int constraint, double value) const {
  return constraint < inequalities_ ? excess(constraint, value) : std::abs(value);
}

}  // namespace n4mcl::dispatch
