// The AC optimal power flow of a network, in polar form, as a nonlinear programme.
#pragma once

#include <array>
#include <functional>
#include <span>
#include <vector>

#include "dispatch/branch_end.hpp"
#include "dispatch/network.hpp"

namespace n4mcl::dispatch {

// What a constraint stands for. `element` indexes the network's branches, generators or buses.
struct Constraint {
  enum class Kind {
    flow_from,
    flow_to,
    angle_max,
    angle_min,
    capability_max,
    capability_min,
    cost_segment,
    active_balance,
    reactive_balance,
    power_factor,
    dc_balance
  };
  Kind kind;
  int element;
};

// The variables are the angle and the voltage of each bus, the active and reactive power of each generator,
// and an epigraph variable y for each piecewise linear cost, which stands for that cost in the objective and
// so keeps it smooth. The constraints are, in this order:
//   ratings          (|S|^2 - R^2) / 2R <= 0: smooth at S = 0, and like |S| - R where it binds
//   linear limits    on angle differences, and capability curves
//   cost segments    line(power) - y <= 0
//   balances         demand + shunt + flows out - generation = 0, active and reactive at each bus
//   power factors    of the dispatchable loads
//   DC balances      delivered - drawn + losses = 0
class PowerFlow {
 public:
  explicit PowerFlow(const Network& network);  // which must outlive this

  static int angle(int bus) { return 2 * bus; }
  static int voltage(int bus) { return 2 * bus + 1; }
  int active(int generator) const { return 2 * (static_cast<int>(network_.buses.size()) + generator); }
  int reactive(int generator) const { return active(generator) + 1; }
  int active_balance(int bus) const { return inequalities_ + 2 * bus; }
  int reactive_balance(int bus) const { return active_balance(bus) + 1; }

  int variables() const { return bounds_.size(); }
  int inequalities() const { return inequalities_; }
  int equalities() const { return constraints_.size() - inequalities_; }
  const std::vector<Constraint>& constraints() const { return constraints_; }
  const std::vector<Range>& bounds() const { return bounds_; }
  // The voltages of start.hpp, and the generators' outputs as in the file.
  const std::vector<double>& start() const { return start_; }
  std::vector<int> linear_constraints() const;

  double cost(std::span<const double> x) const;
  // The cost, with each y in the place of what it stands for. The two are equal at a solution.
  double objective(std::span<const double> x) const;
  void objective_gradient(std::span<const double> x, std::span<double> gradient) const;
  void constraint_values(std::span<const double> x, std::span<double> values) const;
  // Hands `add` each term of the constraints' derivatives: a constraint, a variable and a value. A derivative
  // is the sum of its terms, and they come in the same order at every x.
  void list_derivatives(std::span<const double> x, const std::function<void(int, int, double)>& add) const;

  // From a constraint's value: how far it is from its limit, in per unit or radians, positive if beyond.
  // A cost segment is no limit of the network, and has none.
  double excess(int constraint, double value) const;
  // The same, but positive on both sides of an equality.
  double violation(int constraint, double value) const;

 private:
  struct Terminal {
    BranchEnd end;
    int bus;
    std::array<int, 4> variables;
    double rating;
    int rating_constraint;  // if the rating is finite

    BranchEnd::Voltages voltages(std::span<const double> x) const;
  };

  // weights . (x[variables[0]], x[variables[1]]) - limit
  struct LinearConstraint {
    std::array<int, 2> variables;
    std::array<double, 2> weights;
    double limit;
    int index = 0;
  };

  struct PricedPower {
    const Cost* cost;
    int variable;
    int generator;
  };

  // The cost is weight * x[variable].
  struct Epigraph {
    int variable;
    double weight;
  };

  void add_variables();
  void add_variable(double start, Range bounds);
  void add_terminal(int branch, bool at_from);
  void add_linear_limits();
  void add_cost_segments(const PricedPower& priced);
  void add_equalities();
  void add_linear(Constraint meaning, LinearConstraint constraint);

  const Network& network_;
  std::vector<double> start_;
  std::vector<Range> bounds_;
  std::vector<Constraint> constraints_;
  std::vector<Terminal> terminals_;
  std::vector<LinearConstraint> linear_;
  std::vector<PricedPower> priced_;
  std::vector<Epigraph> epigraphs_;
  int inequalities_ = 0;
};

}  // namespace n4mcl::dispatch
