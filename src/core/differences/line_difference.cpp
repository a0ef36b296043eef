#include "core/differences/line_difference.hpp"

namespace n4mcl::core {
namespace {

// Multiples of the length, in order of preference. The first two make a central difference, the first and
// third a one-sided one of the same order; the rest stand in for undefined points.
constexpr std::array<double, 12> multiples{1, -1, 2, -2, 0.5, -0.5, 1.5, -1.5, 0.75, -0.75, 0.25, -0.25};

// The quotient (v(t) - v(0)) / t is v'(0) + t v''(0) / 2 + ..., so two of them give both derivatives.
void add_node(FunctionRange group, double step, ConstSpan base, ConstSpan probe, LineDifference::Nodes& nodes,
              Span slopes, Span curvatures) {
  for (int function = group.first; function <= group.last; ++function) {
    const double quotient = (probe[function] - base[function]) / step;
    if (nodes.count == 0) {
      slopes[function] = quotient;
      continue;
    }
    const double half_curvature = (quotient - slopes[function]) / (step - nodes.first);
    slopes[function] -= nodes.first * half_curvature;
    if (!curvatures.empty()) curvatures[function] = 2 * half_curvature;
  }
  (nodes.count++ == 0 ? nodes.first : nodes.second) = step;
}

// Returns the step as rounding has left it in the variable that moves most, or 0 outside the bounds.
double place_on_line(const Problem& problem, const Line& line, double step, Sample& probe) {
  int leading = 0;
  for (int variable = 0; variable < problem.variables; ++variable) {
    const double entry = probe.x[variable] = line.base.x[variable] + step * line.direction[variable];
    if (entry < problem.lower[variable] || entry > problem.upper[variable]) return 0;
    if (std::abs(line.direction[variable]) > std::abs(line.direction[leading])) leading = variable;
  }
  probe.forget();
  const double move = probe.x[leading] - line.base.x[leading];
  return move == 0 ? 0 : move / line.direction[leading];
}

}  // namespace

LineDifference::LineDifference(FunctionRange functions, double length, Stencil stencil)
    : functions_(functions), length_(length), needed_(static_cast<int>(stencil)) {}

bool LineDifference::wants_objective(double step) const {
  return functions_.first == objective && objective_nodes_.count < needed_ && is_open_[step > 0 ? 0 : 1];
}

std::optional<double> LineDifference::next_step() {
  while (tried_ < linalg::length(multiples)) {
    const double step = multiples[tried_++] * length_;
    if (wants_constraints() || wants_objective(step)) return step;
  }
  return std::nullopt;
}

void LineDifference::record(const Probe& probe, ConstSpan base, ConstSpan values, bool has_objective,
                            Span slopes, Span curvatures) {
  if (wants_constraints())
    add_node(constraints(), probe.step, base, values, constraint_nodes_, slopes, curvatures);
  if (probe.functions.first != objective) return;
  is_open_[probe.step > 0 ? 0 : 1] = has_objective;
  if (has_objective)
    add_node({objective, objective}, probe.step, base, values, objective_nodes_, slopes, curvatures);
}

bool LineDifference::is_complete() const {
  return functions_.last > objective ? !wants_constraints() : has_objective();
}

void announce_slopes(const Problem& problem, const Line& line, double length, Stencil stencil,
                     Announcement& announcement) {
  if (!announcement.is_wanted()) return;
  LineDifference difference(line.functions, length, stencil);
  Sample probe(problem);
  const auto place = [&](double step) { return place_on_line(problem, line, step, probe); };
  for (int count = 0; count < static_cast<int>(stencil); ++count) {
    if (const std::optional<LineDifference::Probe> next = difference.next(place))
      announcement.add(probe.x, next->functions);
  }
}

Task<bool> measure_slopes(Simulator& simulator, Line line, double length, Stencil stencil, Sample& probe,
                          Span slopes) {
  Announcement announcement(simulator.lookahead(), line.base.x);
  announce_slopes(simulator.problem(), line, length, stencil, announcement);
  LineDifference difference(line.functions, length, stencil);
  const auto place = [&](double step) { return place_on_line(simulator.problem(), line, step, probe); };
  while (const std::optional<LineDifference::Probe> next = difference.next(place)) {
    const bool is_defined = co_await simulator.evaluate(probe, next->functions);
    if (is_defined)
      difference.record(*next, line.base.values, probe.values, probe.has_objective(), slopes, {});
  }
  if (!difference.is_complete()) co_return false;
  const bool is_withheld = line.functions.first == objective && !difference.has_objective();
  if (is_withheld) slopes[objective] = not_a_number;
  const int first = is_withheld ? 1 : line.functions.first;
  co_return linalg::all_finite(slopes.subspan(first, line.functions.last - first + 1));
}

}  // namespace n4mcl::core
