#include "run/validation.hpp"

#include <utility>

#include "core/log.hpp"
#include "qp/solver.hpp"

namespace n4mcl::run {
namespace {

using core::format;
using core::Problem;
using core::Settings;

constexpr double no_bound = 1e20;

// A run holds about a kilobyte for each variable and each constraint.
constexpr int most_variables = 2'000'000;
constexpr int most_constraints = 10'000'000;
constexpr long long most_gradient_entries = 1'000'000'000;  // 8 GB

double bound_or(double bound, double missing) { return std::abs(bound) >= no_bound ? missing : bound; }

std::string check_lengths(const Problem& problem, const Settings& settings) {
  struct Array {
    const char* name;
    std::size_t length;
    int expected;
    bool is_optional;
  };
  const std::size_t multipliers = settings.warm_start ? problem.multipliers.size() : 0;
  for (const Array& array :
       {Array{"X", problem.start.size(), problem.variables, false},
        Array{"BINF", problem.lower.size(), problem.variables, true},
        Array{"BSUP", problem.upper.size(), problem.variables, true},
        Array{"NATURE", problem.linear.size(), problem.functions(), true},
        Array{"the typical sizes", problem.typical_sizes.size(), problem.variables, true},
        Array{"DUAL", multipliers, problem.variables + problem.constraints(), true}}) {
    if (array.length == static_cast<std::size_t>(array.expected) || (array.is_optional && array.length == 0))
      continue;
    return format("%s has %zu entries where %d are needed", array.name, array.length, array.expected);
  }
  return {};
}

std::string check_amounts(const Settings& settings) {
  for (const auto& [name, value] : {std::pair{"P0", settings.objective_weight},
                                    {"EPS", settings.tolerance},
                                    {"EPSH", settings.equality_tolerance}}) {
    if (!std::isfinite(value) || value < 0)
      return format("%s = %g must be finite and not negative", name, value);
  }
  if (std::isnan(settings.time_limit) || settings.time_limit < 0) {
    return format("DZ(1) = %g, the time limit, must be zero or positive", settings.time_limit);
  }
  if (std::isnan(settings.unbounded_below) || settings.unbounded_below == linalg::infinity) {
    return format("DZ(2) = %g, the objective that counts as unbounded, must be a number below infinity",
                  settings.unbounded_below);
  }
  if (!(settings.noise >= 0 && settings.noise < 1)) {
    return format("DZ(3) = %g, the noise, must be a share of the values: at least 0 and below 1",
                  settings.noise);
  }
  return {};
}

std::string check_integers(const Problem& problem, const Settings& settings) {
  for (const auto& [name, value] : {std::pair{"NITER", settings.iteration_limit},
                                    {"NSIM", settings.simulation_limit},
                                    {"IZ(6)", settings.most_cuts},
                                    {"the period of free calls", settings.free_call_period}}) {
    if (value < 0) return format("%s = %d is negative", name, value);
  }
  if (settings.differences < core::Differences::none || settings.differences > core::Differences::central) {
    return format("IZ(2) = %d, the kind of differences, must be 0, 1 or 2",
                  static_cast<int>(settings.differences));
  }
  for (int function = 0; function < linalg::length(problem.linear); ++function) {
    const char mark = problem.linear[function];
    if (mark != 0 && mark != 1) return format("NATURE(%d) = %d must be 0 or 1", function, mark);
  }
  if (settings.objective_weight > 0 &&
      std::max(problem.variables, problem.constraints()) > qp::largest_dense_order) {
    return format("N = %d and M = %d: neither may exceed %d in the linearised method (P0 > 0)",
                  problem.variables, problem.constraints(), qp::largest_dense_order);
  }
  return {};
}

std::string check_finite(const char* name, core::ConstSpan entries) {
  for (int index = 0; index < linalg::length(entries); ++index) {
    if (!std::isfinite(entries[index]))
      return format("%s(%d) = %g is not finite", name, index + 1, entries[index]);
  }
  return {};
}

std::string check_typical_sizes(core::ConstSpan sizes) {
  for (int variable = 0; variable < linalg::length(sizes); ++variable) {
    if (sizes[variable] == 0 || (std::isnormal(sizes[variable]) && sizes[variable] > 0)) continue;
    return format("the typical size of variable %d, %g, must be positive and finite, or 0 for none",
                  variable + 1, sizes[variable]);
  }
  return {};
}

std::string check_bounds(const Problem& problem) {
  for (int variable = 0; variable < problem.variables; ++variable) {
    const double lower =
        bound_or(problem.lower.empty() ? no_bound : problem.lower[variable], -linalg::infinity);
    const double upper =
        bound_or(problem.upper.empty() ? no_bound : problem.upper[variable], linalg::infinity);
    const int index = variable + 1;
    if (std::isnan(lower)) return format("BINF(%d) = %g is not a number", index, lower);
    if (std::isnan(upper)) return format("BSUP(%d) = %g is not a number", index, upper);
    if (lower > upper) {
      return format("BINF(%d) = %.15g exceeds BSUP(%d) = %.15g by %.3g", index, lower, index, upper,
                    lower - upper);
    }
  }
  return {};
}

}  // namespace

std::string check_sizes(int variables, int inequalities, int equalities, bool has_pattern) {
  if (variables < 1) return format("N = %d: there must be at least one variable", variables);
  if (inequalities < 0) return format("MI = %d is negative", inequalities);
  if (equalities < 0) return format("ME = %d is negative", equalities);
  if (variables > most_variables)
    return format("N = %d exceeds the limit of %d variables", variables, most_variables);
  if (variables > qp::largest_dense_order && qp::lacks_sparse_algebra(variables)) {
    return format(
        "N = %d exceeds %d, the limit of this build, which lacks Eigen and so has no sparse algebra",
        variables, qp::largest_dense_order);
  }
  const long long constraints = 0LL + inequalities + equalities;
  if (constraints > most_constraints) {
    return format("M = %lld (MI = %d, ME = %d) exceeds the limit of %d constraints", constraints,
                  inequalities, equalities, most_constraints);
  }
  if (!has_pattern && variables * (constraints + 1) > most_gradient_entries) {
    return format(
        "N = %d and M = %lld: the gradients exceed the limit of %lld entries, unless they have a pattern",
        variables, constraints, most_gradient_entries);
  }
  return {};
}

std::string check_call(const Problem& problem, const Settings& settings) {
  std::string fault =
      check_sizes(problem.variables, problem.inequalities, problem.equalities, problem.pattern.is_given());
  if (fault.empty()) fault = check_lengths(problem, settings);
  if (fault.empty()) fault = check_amounts(settings);
  if (fault.empty()) fault = check_integers(problem, settings);
  if (fault.empty()) fault = check_finite("X", problem.start);
  if (fault.empty()) fault = check_bounds(problem);
  if (fault.empty()) fault = check_typical_sizes(problem.typical_sizes);
  if (fault.empty() && settings.warm_start) fault = check_finite("DUAL", problem.multipliers);
  return fault;
}

void complete(Problem& problem, const Settings& settings) {
  problem.lower.resize(problem.variables, no_bound);
  problem.upper.resize(problem.variables, no_bound);
  problem.linear.resize(problem.functions(), 0);
  if (settings.warm_start) problem.multipliers.resize(problem.variables + problem.constraints(), 0);
  for (int variable = 0; variable < problem.variables; ++variable) {
    const double lower = problem.lower[variable] = bound_or(problem.lower[variable], -linalg::infinity);
    const double upper = problem.upper[variable] = bound_or(problem.upper[variable], linalg::infinity);
    problem.start[variable] = std::clamp(problem.start[variable], lower, upper);
  }
}

}  // namespace n4mcl::run
