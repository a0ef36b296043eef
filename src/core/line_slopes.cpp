#include "core/line_slopes.hpp"

#include <array>

namespace n4mcl::core {
namespace {

// Multiples of the length, in order of preference. The first two make a central difference, the first and
// third a one-sided one of the same order; the rest stand in for undefined points.
constexpr std::array<double, 12> multiples{1, -1, 2, -2, 0.5, -0.5, 1.5, -1.5, 0.75, -0.75, 0.25, -0.25};

}  // namespace

LineSlopes::LineSlopes(Simulator& simulator) : simulator_(simulator), probe_(simulator.problem()) {}

Task<bool> LineSlopes::measure(Line line, double length, Stencil stencil, Span slopes) {
  const int needed = static_cast<int>(stencil);
  const FunctionRange constraints{std::max(line.functions.first, 1), line.functions.last};
  const bool has_constraints = constraints.first <= constraints.last;
  Nodes constraint_nodes{.count = has_constraints ? 0 : needed};
  Nodes objective_nodes{.count = line.functions.first == objective ? 0 : needed};
  std::array<bool, 2> is_open{true, true};  // To the objective, ahead and behind.

  for (const double multiple : multiples) {
    bool& is_side_open = is_open[multiple > 0 ? 0 : 1];
    const bool wants_objective = objective_nodes.count < needed && is_side_open;
    const bool wants_constraints = constraint_nodes.count < needed;
    if (!wants_objective && !wants_constraints) continue;
    const std::optional<double> step = place_probe(line, multiple * length);
    if (!step || *step == constraint_nodes.first || *step == objective_nodes.first) continue;
    const FunctionRange wanted = wants_objective ? line.functions : constraints;
    const bool is_defined = co_await simulator_.evaluate(probe_, wanted);
    if (!is_defined) continue;
    if (wants_constraints) add_node(line, constraints, *step, constraint_nodes, slopes);
    if (wants_objective) {
      is_side_open = probe_.has_objective();
      if (is_side_open) add_node(line, {objective, objective}, *step, objective_nodes, slopes);
    }
  }
  if (constraint_nodes.count < needed) co_return false;
  if (objective_nodes.count < needed) slopes[objective] = not_a_number;
  const int first = objective_nodes.count < needed ? constraints.first : line.functions.first;
  co_return first <=
      line.functions.last&& linalg::all_finite(slopes.subspan(first, line.functions.last - first + 1));
}

// Returns the step as rounding has left it, which along an axis is exact.
std::optional<double> LineSlopes::place_probe(const Line& line, double step) {
  const Problem& problem = simulator_.problem();
  int leading = 0;
  for (int variable = 0; variable < problem.variables; ++variable) {
    const double entry = probe_.x[variable] = line.base.x[variable] + step * line.direction[variable];
    if (entry < problem.lower[variable] || entry > problem.upper[variable]) return std::nullopt;
    if (std::abs(line.direction[variable]) > std::abs(line.direction[leading])) leading = variable;
  }
  if (probe_.x[leading] == line.base.x[leading]) return std::nullopt;
  probe_.forget();
  return (probe_.x[leading] - line.base.x[leading]) / line.direction[leading];
}

// The quotient (v(t) - v(0)) / t is v'(0) + t v''(0) / 2 + ..., so two of them are extrapolated to t = 0.
void LineSlopes::add_node(const Line& line, FunctionRange group, double step, Nodes& nodes,
                          Span slopes) const {
  for (int function = group.first; function <= group.last; ++function) {
    const double quotient = (probe_.values[function] - line.base.values[function]) / step;
    slopes[function] = nodes.count == 0
                           ? quotient
                           : (step * slopes[function] - nodes.first * quotient) / (step - nodes.first);
  }
  if (nodes.count++ == 0) nodes.first = step;
}

}  // namespace n4mcl::core
