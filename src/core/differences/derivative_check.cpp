#include "core/differences/derivative_check.hpp"

#include "core/differences/calibrated_gradients.hpp"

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

// A probe of the linear functions may be undefined or find no room. It is then tried again, nearer.
constexpr int most_linear_probes = 4;
constexpr double linear_retreat = 0.2;

// Keeps the discrepancy that most exceeds what is allowed.
class Suspect {
 public:
  // The function's value and size come divided by the variable's size, to compare with slopes.
  void consider(const Discrepancy& slopes, double error, double value, double size) {
    // Next to a pole no step is short enough, and the difference says nothing.
    if (slopes.implied != 0 && error_multiple * error > std::max(std::abs(slopes.implied), std::abs(value)))
      return;
    const double miss = std::abs(slopes.given - slopes.implied);
    const double allowed = error_multiple * error + size_share * size +
                           slope_share * std::max(std::abs(slopes.given), std::abs(slopes.implied));
    if (miss <= excess_ * allowed) return;
    excess_ = miss / allowed;
    worst_ = slopes;
  }

  const std::optional<Discrepancy>& worst() const { return worst_; }

 private:
  std::optional<Discrepancy> worst_;
  double excess_ = 1;
};

std::optional<Discrepancy> worst_entry(const Sample& sample, const Gradients& gradients,
                                       const CalibratedGradients& differences, FunctionRange functions,
                                       const Pattern* only_omitted) {
  Suspect suspect;
  const Gradients slopes = differences.slopes();
  const Gradients errors = differences.errors();
  Vector given(sample.x.size());  // Of one function; an entry is cleared once it has been judged.
  for (int function = functions.first; function <= functions.last; ++function) {
    const auto consider = [&](int variable, double implied, double error) {
      const double size = differences.size(variable);
      suspect.consider({{function, variable}, std::exchange(given[variable], 0), implied}, error,
                       sample.values[function] / size, differences.function_size(function) / size);
    };
    gradients[function].add_to(given);
    const linalg::SparseRow implied = slopes[function];
    // A value that never moved shows nothing of its rounding, so it gets the others' largest error.
    double largest_error = differences.error_of_zeros(function);
    for (int k = 0; k < implied.size(); ++k) {
      const int variable = implied.indices[k];
      const double error = errors[function].values[k];
      largest_error = std::max(largest_error, error * differences.size(variable));
      if (only_omitted == nullptr || only_omitted->omits(function, variable))
        consider(variable, implied.values[k], error);
    }
    for (const int variable : gradients[function].indices) {
      if (only_omitted == nullptr && given[variable] != 0 && differences.size(variable) > 0)
        consider(variable, 0, largest_error / differences.size(variable));
      given[variable] = 0;
    }
  }
  return suspect.worst();
}

std::optional<Discrepancy> worst_slope(const Line& line, const Gradients& gradients, const StepLadder& ladder,
                                       ConstSpan sizes) {
  Suspect suspect;
  for (int function = line.functions.first; function <= line.functions.last; ++function) {
    const double slope = ladder.slopes()[function];
    if (std::isnan(slope)) continue;
    suspect.consider({{function}, gradients[function].dot(line.direction), slope}, ladder.errors()[function],
                     line.base.values[function], sizes[function]);
  }
  return suspect.worst();
}

// A generic direction that the guard leaves open to these functions up to the reach, if there is one.
std::optional<Vector> open_direction(const Simulator& simulator, const Scales& scales, const Sample& sample,
                                     const Gradients& gradients, FunctionRange functions, double reach) {
  const Problem& problem = simulator.problem();
  const Vector sizes = scales.sizes(sample.x);
  if (functions.first != objective || !simulator.guards_objective())
    return generic_direction(problem, sample.x, sizes);
  const std::optional<InwardCone> cone = inward_cone(problem, sample, gradients, sizes, reach);
  if (!cone) return std::nullopt;
  return generic_direction(*cone, sizes);
}

Vector function_sizes(const Problem& problem, const Scales& scales, const Sample& sample,
                      const Gradients& gradients) {
  const Vector sizes = scales.sizes(sample.x);
  Vector largest(problem.functions());
  for (int function = 0; function < problem.functions(); ++function) {
    largest[function] = largest_change(gradients[function], sizes);
  }
  return largest;
}

}  // namespace

Task<> check_every_entry(Simulator& simulator, const Scales& scales, const Sample& sample,
                         const Gradients& gradients, FunctionRange functions, const Pattern* only_omitted) {
  Findings& findings = simulator.findings();
  CalibratedGradients differences(simulator, scales, sample, gradients);
  bool is_defined = co_await differences.estimate();
  // No entry is accused before its variable has had every rung of the ladder.
  for (std::vector<char> is_reconsidered(sample.x.size());;) {
    if (!is_defined) {
      findings.check_was_impossible = true;
      // If only the objective had no room, the constraints can still be judged.
      if (findings.last_failure.output.function != objective) co_return;
      functions.first = 1;
    }
    const std::optional<Discrepancy> worst =
        worst_entry(sample, gradients, differences, functions, only_omitted);
    if (!worst || std::exchange(is_reconsidered[worst->output.variable], 1) != 0) {
      findings.wrong_gradient = worst;
      co_return;
    }
    is_defined = co_await differences.reconsider(worst->output.variable);
  }
}

Task<> check_briefly(Simulator& simulator, const Scales& scales, const Sample& sample,
                     const Gradients& gradients) {
  const Problem& problem = simulator.problem();
  const int budget = std::max(simulator.counts().simulations, cheap_calls);
  const double length = usual_central_length();
  const Vector sizes = function_sizes(problem, scales, sample, gradients);
  const std::optional<Vector> open =
      open_direction(simulator, scales, sample, gradients, known_functions(sample), 2 * length);
  const Vector direction = open ? *open : generic_direction(problem, sample.x, scales.sizes(sample.x));
  const Line line{sample, direction, known_functions(sample)};
  StepLadder ladder(simulator);
  Discrepancy found;
  for (int look = 0; look < 2; ++look) {
    const bool is_defined =
        co_await ladder.climb(line, length, length, sizes, look == 0 ? Effort::quick : Effort::thorough);
    const std::optional<Discrepancy> worst =
        is_defined ? worst_slope(line, gradients, ladder, sizes) : std::nullopt;
    if (!worst) co_return;
    found = *worst;
  }
  simulator.findings().wrong_gradient = found;
  if (calls_per_variable * problem.variables <= budget) {
    const FunctionRange suspect{found.output.function, found.output.function};
    co_await check_every_entry(simulator, scales, sample, gradients, suspect);
  }
}

Task<bool> probe_linear_functions(Simulator& simulator, const Scales& scales, LinearFunctions& linear,
                                  const Sample& sample, const Gradients& gradients, double distance) {
  const FunctionRange functions = linear.kept_range();
  if (functions.first > functions.last) co_return true;
  Sample probe(simulator.problem());
  for (int probes = 0; probes < most_linear_probes; ++probes, distance *= linear_retreat) {
    const std::optional<Vector> direction =
        open_direction(simulator, scales, sample, gradients, functions, distance);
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
