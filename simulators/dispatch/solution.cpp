#include "dispatch/solution.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

namespace n4mcl::dispatch {
namespace {

using Kind = Constraint::Kind;
using Role = Generator::Role;

// In per unit: ten times the solver's tolerance on equalities, and 100 W on the usual base.
constexpr double least_violation = 1e-6;
// Of the highest bus price. A smaller multiplier is within the solver's tolerance of zero.
constexpr double least_price_share = 1e-6;

// A rule with its limit in its own unit, and the size of one per unit in that unit.
struct Measured {
  Rule rule;
  double limit;
  double scale;
};

class Interpreter {
 public:
  Interpreter(const Network& network, const PowerFlow& model, std::span<const double> x)
      : network_(network), model_(model), x_(x), base_(network.base_power) {}

  void add_state(Solution& solution) const {
    constexpr double unknown = std::numeric_limits<double>::quiet_NaN();
    solution.cost = model_.cost(x_);
    for (int k = 0; k < std::ssize(network_.buses); ++k) {
      const Bus& bus = network_.buses[k];
      solution.buses.push_back({bus.number, x_[PowerFlow::voltage(k)],
                                x_[PowerFlow::angle(k)] * degrees_per_radian, unknown, unknown});
      solution.losses -= bus.demand.real() * base_;
    }
    for (int k = 0; k < std::ssize(network_.generators); ++k) {
      const Generator& generator = network_.generators[k];
      if (generator.role != Role::unit) continue;
      solution.generators.push_back({generator.row, bus_of(k), power(k)});
      solution.losses += power(k).real();
    }
    for (const DcLine& line : network_.dc_lines) {
      solution.dc_lines.push_back({network_.generators[line.from].row, bus_of(line.from), bus_of(line.to),
                                   -power(line.from).real(), power(line.to).real(), power(line.from).imag(),
                                   power(line.to).imag()});
    }
  }

  // Demand enters its balance with a plus sign, so the balance's multiplier is d cost / d demand.
  void add_prices(std::span<const double> multipliers, Solution& solution) const {
    const std::span<const double> of_constraints = multipliers.subspan(x_.size());
    double highest = 0;
    for (int k = 0; k < std::ssize(solution.buses); ++k) {
      solution.buses[k].price = of_constraints[model_.active_balance(k)] / base_;
      solution.buses[k].reactive_price = of_constraints[model_.reactive_balance(k)] / base_;
      highest = std::max(highest, std::abs(of_constraints[model_.active_balance(k)]));
    }
    const auto add = [&](const Measured& measured, double multiplier) {
      if (std::abs(multiplier) <= least_price_share * highest) return;
      solution.binding.push_back({measured.rule, measured.limit, std::abs(multiplier / measured.scale)});
    };
    for (int i = 0; i < model_.inequalities(); ++i) {
      if (model_.constraints()[i].kind != Kind::cost_segment)
        add(measure(model_.constraints()[i]), of_constraints[i]);
    }
    // A negative scale is for a quantity that is minus its variable.
    const auto add_bound = [&](Rule rule, int variable, double scale) {
      const bool upper = multipliers[variable] > 0;
      const Range bounds = model_.bounds()[variable];
      rule.kind += upper == (scale > 0) ? "_max" : "_min";
      add({rule, (upper ? bounds.upper : bounds.lower) * scale, scale}, multipliers[variable]);
    };
    for (int k = 0; k < std::ssize(network_.generators); ++k) {
      const Role role = network_.generators[k].role;
      const char* const at_terminal = role == Role::dc_from ? "reactive_from" : "reactive_to";
      add_bound(of_generator("active", k, "MW"), model_.active(k), role == Role::dc_from ? -base_ : base_);
      add_bound(of_generator(role == Role::unit ? "reactive" : at_terminal, k, "MVAr"), model_.reactive(k),
                base_);
    }
    for (int k = 0; k < std::ssize(network_.buses); ++k) {
      add_bound(of_bus("voltage", k, "p.u."), PowerFlow::voltage(k), 1);
    }
    solution.has_prices = true;
  }

  void add_violations(Solution& solution) const {
    std::vector<double> values(model_.constraints().size());
    model_.constraint_values(x_, values);
    std::vector<int> violated;
    for (int i = 0; i < std::ssize(values); ++i) {
      if (model_.violation(i, values[i]) > least_violation) violated.push_back(i);
      values[i] = model_.excess(i, values[i]);
    }
    std::stable_sort(violated.begin(), violated.end(),
                     [&](int i, int j) { return std::abs(values[i]) > std::abs(values[j]); });
    for (const int i : violated) {
      const Measured measured = measure(model_.constraints()[i]);
      solution.violations.push_back({measured.rule, values[i] * measured.scale});
    }
  }

 private:
  Measured measure(Constraint constraint) const {
    const int k = constraint.element;
    const auto rating = [&](const char* kind) {
      return Measured{of_branch(kind, k, "MVA"), network_.branches[k].rating * base_, base_};
    };
    const auto angle = [&](const char* kind, double limit) {
      return Measured{of_branch(kind, k, "deg"), limit * degrees_per_radian, degrees_per_radian};
    };
    // Where a capability curve binds, the limit is the output itself.
    const auto curve = [&](const char* kind) {
      return Measured{of_generator(kind, k, "MVAr"), x_[model_.reactive(k)] * base_, base_};
    };
    switch (constraint.kind) {
      case Kind::flow_from:
        return rating("flow_from");
      case Kind::flow_to:
        return rating("flow_to");
      case Kind::angle_max:
        return angle("angle_max", network_.branches[k].angle.upper);
      case Kind::angle_min:
        return angle("angle_min", network_.branches[k].angle.lower);
      case Kind::capability_max:
        return curve("capability_max");
      case Kind::capability_min:
        return curve("capability_min");
      case Kind::power_factor:
        return curve("power_factor");
      case Kind::dc_balance:
        return {of_generator("dc_balance", k, "MW"), 0, base_};
      case Kind::cost_segment:
        return {of_generator("cost_segment", k, "MW"), 0, base_};
      case Kind::active_balance:
        return {of_bus("active_balance", k, "MW"), 0, base_};
      case Kind::reactive_balance:
        break;
    }
    return {of_bus("reactive_balance", k, "MVAr"), 0, base_};
  }

  std::complex<double> power(int generator) const {
    return {x_[model_.active(generator)] * base_, x_[model_.reactive(generator)] * base_};
  }

  int bus_of(int generator) const { return network_.buses[network_.generators[generator].bus].number; }
  std::string bus_name(int bus) const { return std::to_string(network_.buses[bus].number); }

  Rule of_bus(const char* kind, int bus, const char* unit) const {
    return {kind, "bus", network_.buses[bus].number, "", unit};
  }

  Rule of_generator(const char* kind, int index, const char* unit) const {
    const Generator& generator = network_.generators[index];
    return {kind, generator.role == Role::unit ? "generator" : "dc_line", generator.row,
            " at bus " + bus_name(generator.bus), unit};
  }

  Rule of_branch(const char* kind, int index, const char* unit) const {
    const Branch& branch = network_.branches[index];
    return {kind, "branch", branch.row, " from " + bus_name(branch.from) + " to " + bus_name(branch.to),
            unit};
  }

  const Network& network_;
  const PowerFlow& model_;
  std::span<const double> x_;
  double base_;
};

}  // namespace

Solution interpret(const Network& network, const PowerFlow& model, std::span<const double> x,
                   std::span<const double> multipliers) {
  const Interpreter interpreter(network, model, x);
  Solution solution;
  interpreter.add_state(solution);
  if (!multipliers.empty()) interpreter.add_prices(multipliers, solution);
  interpreter.add_violations(solution);
  return solution;
}

}  // namespace n4mcl::dispatch
