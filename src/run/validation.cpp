#include "run/validation.hpp"

#include <utility>

#include "core/log.hpp"
#include "core/vocabulary.hpp"
#include "qp/solver.hpp"

namespace n4mcl::run {
namespace {

using core::format;
using core::Problem;
using core::Settings;
using core::Term;
using core::Vocabulary;

constexpr double no_bound = 1e20;

// A run holds about three kilobytes for each variable and each constraint.
constexpr int most_variables = 1'000'000;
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
  const Vocabulary words(problem);
  const std::size_t multipliers = settings.warm_start ? problem.multipliers.size() : 0;
  for (const Array& array :
       {Array{words[Term::start], problem.start.size(), problem.variables, false},
        Array{words[Term::lower], problem.lower.size(), problem.variables, true},
        Array{words[Term::upper], problem.upper.size(), problem.variables, true},
        Array{words[Term::linear], problem.linear.size(), problem.functions(), true},
        Array{"has_gradient", problem.has_gradient.size(), problem.functions(), true},
        Array{"the typical sizes", problem.typical_sizes.size(), problem.variables, true},
        Array{words[Term::multipliers], multipliers, problem.variables + problem.constraints(), true}}) {
    if (array.length == static_cast<std::size_t>(array.expected) || (array.is_optional && array.length == 0))
      continue;
    return format("%s has %zu entries where %d are needed", array.name, array.length, array.expected);
  }
  return {};
}

std::string check_amounts(const Vocabulary& words, const Settings& settings) {
  for (const auto& [term, value] : {std::pair{Term::objective_weight, settings.objective_weight},
                                    {Term::tolerance, settings.tolerance},
                                    {Term::equality_tolerance, settings.equality_tolerance}}) {
    if (!std::isfinite(value) || value < 0)
      return format("%s = %g must be finite and not negative", words[term], value);
  }
  if (std::isnan(settings.time_limit) || settings.time_limit < 0) {
    return format("%s = %g, the time limit, must be zero or positive", words[Term::time_limit],
                  settings.time_limit);
  }
  if (std::isnan(settings.unbounded_below) || settings.unbounded_below == linalg::infinity) {
    return format("%s = %g, the objective that counts as unbounded, must be a number below infinity",
                  words[Term::unbounded_below], settings.unbounded_below);
  }
  if (!(settings.noise >= 0 && settings.noise < 1)) {
    return format("%s = %g, the noise, must be a share of the values: at least 0 and below 1",
                  words[Term::noise], settings.noise);
  }
  return {};
}

// The other interfaces check the kind of differences and the marks before they get here.
std::string check_integers(const Problem& problem, const Settings& settings) {
  const Vocabulary words(problem);
  for (const auto& [name, value] : {std::pair{words[Term::iteration_limit], settings.iteration_limit},
                                    {words[Term::simulation_limit], settings.simulation_limit},
                                    {words[Term::most_cuts], settings.most_cuts},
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
    return format("%s = %d and %s = %d: neither may exceed %d in the linearised method",
                  words[Term::variables], problem.variables, words[Term::constraints], problem.constraints(),
                  qp::largest_dense_order);
  }
  return {};
}

std::string check_finite(const Vocabulary& words, Term array, core::ConstSpan entries) {
  for (int index = 0; index < linalg::length(entries); ++index) {
    if (!std::isfinite(entries[index]))
      return format("%s = %g is not finite", words.element(array, index).c_str(), entries[index]);
  }
  return {};
}

std::string check_typical_sizes(const Vocabulary& words, core::ConstSpan sizes) {
  for (int variable = 0; variable < linalg::length(sizes); ++variable) {
    if (sizes[variable] == 0 || (std::isnormal(sizes[variable]) && sizes[variable] > 0)) continue;
    return format("the typical size of %s, %g, must be positive and finite, or 0 for none",
                  words.variable(variable).c_str(), sizes[variable]);
  }
  return {};
}

std::string check_bounds(const Problem& problem) {
  for (int variable = 0; variable < problem.variables; ++variable) {
    const double lower =
        bound_or(problem.lower.empty() ? no_bound : problem.lower[variable], -linalg::infinity);
    const double upper =
        bound_or(problem.upper.empty() ? no_bound : problem.upper[variable], linalg::infinity);
    if (lower <= upper) continue;
    const Vocabulary words(problem);
    const std::string lower_name = words.element(Term::lower, variable);
    const std::string upper_name = words.element(Term::upper, variable);
    if (std::isnan(lower)) return format("%s = %g is not a number", lower_name.c_str(), lower);
    if (std::isnan(upper)) return format("%s = %g is not a number", upper_name.c_str(), upper);
    return format("%s = %.15g exceeds %s = %.15g by %.3g", lower_name.c_str(), lower, upper_name.c_str(),
                  upper, lower - upper);
  }
  return {};
}

}  // namespace

std::string check_sizes(int variables, int inequalities, int equalities, bool has_pattern,
                        core::Language language) {
  const auto stated = [language](Term term, long long count) {
    return format("%s = %lld", core::name_of(term, language), count);
  };
  if (variables < 1) return stated(Term::variables, variables) + ": there must be at least one variable";
  if (inequalities < 0) return stated(Term::inequalities, inequalities) + " is negative";
  if (equalities < 0) return stated(Term::equalities, equalities) + " is negative";
  if (variables > most_variables)
    return stated(Term::variables, variables) + format(" exceeds the limit of %d variables", most_variables);
  if (variables > qp::largest_dense_order && qp::lacks_sparse_algebra(variables)) {
    return stated(Term::variables, variables) +
           format(" exceeds %d, the limit of this build, which lacks Eigen and so has no sparse algebra",
                  qp::largest_dense_order);
  }
  const long long constraints = 0LL + inequalities + equalities;
  if (constraints > most_constraints) {
    return stated(Term::constraints, constraints) + " (" + stated(Term::inequalities, inequalities) + ", " +
           stated(Term::equalities, equalities) +
           format(") exceeds the limit of %d constraints", most_constraints);
  }
  if (!has_pattern && variables * (constraints + 1) > most_gradient_entries) {
    return stated(Term::variables, variables) + " and " + stated(Term::constraints, constraints) +
           format(": the gradients exceed the limit of %lld entries, unless they have a pattern",
                  most_gradient_entries);
  }
  return {};
}

std::string check_call(const Problem& problem, const Settings& settings) {
  const Vocabulary words(problem);
  std::string fault = check_sizes(problem.variables, problem.inequalities, problem.equalities,
                                  problem.pattern.is_given(), problem.language);
  if (fault.empty()) fault = check_lengths(problem, settings);
  if (fault.empty()) fault = check_amounts(words, settings);
  if (fault.empty()) fault = check_integers(problem, settings);
  if (fault.empty()) fault = check_finite(words, Term::start, problem.start);
  if (fault.empty()) fault = check_bounds(problem);
  if (fault.empty()) fault = check_typical_sizes(words, problem.typical_sizes);
  if (fault.empty() && settings.warm_start)
    fault = check_finite(words, Term::multipliers, problem.multipliers);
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
