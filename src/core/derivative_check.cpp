#include "core/derivative_check.hpp"

#include "core/difference_gradients.hpp"

namespace n4mcl::core {
namespace {

// A slope is wrong if it misses by more than the sum of: many times the estimated error of the difference, a
// share of itself, and a share of the function's size that covers gradients computed in single precision.
constexpr double error_multiple = 100;
constexpr double slope_share = 1e-4;
constexpr double size_share = 1e-6;

// Finding the entry must not cost more than the run has, unless it is cheap anyway.
constexpr int calls_per_variable = 4;
constexpr int cheap_calls = 100;

constexpr int most_linear_probes = 4;
constexpr double linear_retreat = 0.2;

// Keeps the discrepancy that most exceeds what is allowed.
class WorstDiscrepancy {
 public:
  explicit WorstDiscrepancy(Findings& findings) : findings_(findings) {}

  void consider(const Discrepancy& slopes, double error, double size) {
    const double miss = std::abs(slopes.given - slopes.implied);
    const double allowed = error_multiple * error + size_share * size +
                           slope_share * std::max(std::abs(slopes.given), std::abs(slopes.implied));
    if (miss <= excess_ * allowed) return;
    excess_ = miss / allowed;
    findings_.wrong_gradient = slopes;
  }

 private:
  Findings& findings_;
  double excess_ = 1;
};

// A generic direction that the guard leaves open to these functions up to the reach, if there is one.
std::optional<Vector> open_direction(const Simulator& simulator, const Sample& sample,
                                     const Gradients& gradients, FunctionRange functions, double reach) {
  const Problem& problem = simulator.problem();
  const Vector sizes = variable_sizes(problem, sample.x);
  if (functions.first != objective || !simulator.guards_objective())
    return generic_direction(problem, sample.x, sizes);
  const std::optional<InwardCone> cone = inward_cone(problem, sample, gradients, sizes, reach);
  if (!cone) return std::nullopt;
  return generic_direction(*cone, sizes);
}

Vector function_sizes(const Problem& problem, const Sample& sample, const Gradients& gradients) {
  const Vector sizes = variable_sizes(problem, sample.x);
  Vector largest(problem.functions());
  for (int function = 0; function < problem.functions(); ++function) {
    largest[function] = largest_change(gradients[function], sizes);
  }
  return largest;
}

}  // namespace

Task<> check_every_entry(Simulator& simulator, const Sample& sample, const Gradients& gradients,
                         FunctionRange functions) {
  const Problem& problem = simulator.problem();
  DifferenceGradients differences(simulator, Stencil::central);
  differences.sharpen();
  differences.assume(gradients);
  Gradients estimates;
  const bool is_defined = co_await differences.estimate(sample, known_functions(sample), estimates);
  const Failure& failure = simulator.findings().last_failure;
  if (!is_defined) {
    simulator.findings().check_was_impossible = true;
    // If only the objective had no room, the constraints can still be judged.
    if (failure.output.function != objective) co_return;
    functions.first = 1;
  }
  WorstDiscrepancy worst(simulator.findings());
  Vector given(problem.variables);
  for (int function = functions.first; function <= functions.last; ++function) {
    gradients[function].expand(given);
    for (int variable = 0; variable < problem.variables; ++variable) {
      if (differences.size(variable) == 0) continue;
      worst.consider({{function, variable}, given[variable], differences.entry(function, variable)},
                     differences.error(function, variable),
                     differences.function_size(function) / differences.size(variable));
    }
  }
}

Task<> check_briefly(Simulator& simulator, const Sample& sample, const Gradients& gradients) {
  const Problem& problem = simulator.problem();
  const int calls_so_far = simulator.counts().simulations;
  const double length = usual_length(Stencil::central);
  FunctionRange functions = known_functions(sample);
  std::optional<Vector> direction = open_direction(simulator, sample, gradients, functions, 2 * length);
  if (!direction) {
    functions.first = 1;
    direction = open_direction(simulator, sample, gradients, functions, 2 * length);
  }
  const Vector sizes = function_sizes(problem, sample, gradients);
  StepLadder ladder(simulator);
  const Line line{sample, *direction, functions};
  const bool is_defined = co_await ladder.climb(line, length, length, sizes);
  if (!is_defined) co_return;
  WorstDiscrepancy worst(simulator.findings());
  for (int function = functions.first; function <= functions.last; ++function) {
    const double slope = ladder.slopes()[function];
    if (std::isnan(slope)) continue;
    worst.consider({{function}, gradients[function].dot(*direction), slope}, ladder.errors()[function],
                   sizes[function]);
  }
  const std::optional<Discrepancy> found = simulator.findings().wrong_gradient;
  if (found && calls_per_variable * problem.variables <= std::max(calls_so_far, cheap_calls)) {
    const FunctionRange suspect{found->output.function, found->output.function};
    co_await check_every_entry(simulator, sample, gradients, suspect);
  }
}

Task<bool> probe_linear_functions(Simulator& simulator, LinearFunctions& linear, const Sample& sample,
                                  const Gradients& gradients, double distance) {
  const FunctionRange functions = linear.kept_range();
  if (functions.first > functions.last) co_return true;
  Sample probe(simulator.problem());
  for (int probes = 0; probes < most_linear_probes; ++probes, distance *= linear_retreat) {
    const std::optional<Vector> direction = open_direction(simulator, sample, gradients, functions, distance);
    if (!direction) continue;
    probe.x = sample.x;
    probe.forget();
    linalg::add_multiple(distance, *direction, probe.x);
    const bool is_defined = co_await simulator.evaluate(probe, functions);
    if (!is_defined) continue;
    linear.watch(probe);
    if (probe.known[functions.first] != 0) co_return true;
  }
  co_return false;
}

}  // namespace n4mcl::core
