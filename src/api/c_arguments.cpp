#include "api/c_arguments.hpp"

#include <algorithm>
#include <climits>
#include <cstdio>
#include <cstring>

#include "api/boundary.hpp"
#include "api/pattern_arrays.hpp"

namespace n4mcl::api {
namespace {

using core::format;

constexpr int default_iteration_limit = 3000;

// The sizes in version 1.0. A member added later must start past them, never in padding.
constexpr std::size_t first_problem_size = offsetof(n4mcl_problem, multipliers) + sizeof(void*);
constexpr std::size_t first_options_size = offsetof(n4mcl_options, objective_weight) + sizeof(double);
constexpr std::size_t absurd_size = 4096;  // Past this, `size` is garbage and not a later version.

// Members that the caller's version lacks keep their zero. Those that this version lacks must be zero.
template <class Struct>
std::string copy_sized(const char* name, const Struct& given, std::size_t first_size, Struct& copy) {
  const std::size_t size = given.size;
  if (size < first_size || size > absurd_size) {
    return format("%s.size = %zu must be sizeof(n4mcl_%s)", name, size, name);
  }
  const std::size_t shared = std::min(size, sizeof copy);
  const char* const bytes = reinterpret_cast<const char*>(&given);
  if (std::any_of(bytes + shared, bytes + size, [](char byte) { return byte != 0; })) {
    return format("%s sets a member that n4mcl %s does not have", name, n4mcl_version());
  }
  std::memcpy(&copy, &given, shared);
  return {};
}

PatternArrays pattern_of(const n4mcl_problem& problem) {
  return {problem.pattern_starts, problem.pattern_variables, 1 + problem.inequalities + problem.equalities, 0,
          "pattern_starts",       "pattern_variables"};
}

void copy_if_given(const double* entries, int count, core::Vector& copy) {
  if (entries != nullptr) copy.assign(entries, entries + count);
}

void copy_if_given(const int* marks, int count, std::vector<char>& copy) {
  for (int index = 0; marks != nullptr && index < count; ++index)
    copy.push_back(static_cast<char>(marks[index] != 0));
}

std::string text_or_empty(const char* text) { return text != nullptr ? text : ""; }

std::string check_names(const char* member, const char* const* names, int count) {
  for (int index = 0; names != nullptr && index < count; ++index) {
    if (names[index] == nullptr) return format("problem.%s[%d] is null", member, index);
  }
  return {};
}

}  // namespace

std::string Arguments::read(const n4mcl_problem* problem, const n4mcl_options* options) {
  std::string fault;
  if (options != nullptr) fault = copy_sized("options", *options, first_options_size, options_);
  if (fault.empty() && problem == nullptr) fault = "problem is null";
  if (fault.empty()) fault = copy_sized("problem", *problem, first_problem_size, problem_);
  if (problem_.language < N4MCL_LANGUAGE_C || problem_.language > N4MCL_LANGUAGE_PYTHON)
    return format("problem.language = %d is no language", problem_.language);
  language_ = static_cast<core::Language>(problem_.language);
  if (fault.empty()) fault = check_problem();
  if (fault.empty()) fault = check_options();
  return fault;
}

std::string Arguments::check_problem() const {
  const bool has_pattern = problem_.pattern_starts != nullptr;
  if (has_pattern != (problem_.pattern_variables != nullptr))
    return "of problem.pattern_starts and pattern_variables, only one is null";
  std::string fault = run::check_sizes(problem_.variables, problem_.inequalities, problem_.equalities,
                                       has_pattern, language_);
  if (fault.empty() && has_pattern) fault = pattern_of(problem_).check(problem_.variables);
  if (fault.empty() && problem_.start == nullptr) fault = "problem.start is null";
  if (fault.empty()) fault = check_names("variable_names", problem_.variable_names, problem_.variables);
  if (fault.empty())
    fault = check_names("function_names", problem_.function_names,
                        1 + problem_.inequalities + problem_.equalities);
  return fault;
}

std::string Arguments::check_options() const {
  if (options_.method != N4MCL_METHOD_CURVED && options_.method != N4MCL_METHOD_LINEARISED) {
    return format("options.method = %d is no method", options_.method);
  }
  if (options_.differences < N4MCL_DIFFERENCES_NONE || options_.differences > N4MCL_DIFFERENCES_CENTRAL) {
    return format("options.differences = %d must be from 0 to 2", options_.differences);
  }
  if (options_.method == N4MCL_METHOD_CURVED && !is_zero(options_.objective_weight)) {
    return format("options.objective_weight = %s is for the linearised method, which options.method is not",
                  text_of(options_.objective_weight).c_str());
  }
  for (const auto& [name, value] : {std::pair{"iteration_limit", options_.iteration_limit},
                                    {"simulation_limit", options_.simulation_limit},
                                    {"iterate_period", options_.iterate_period},
                                    {"verbosity", options_.verbosity},
                                    {"most_cuts", options_.most_cuts},
                                    {"threads", options_.threads}}) {
    if (value < 0) return format("options.%s = %d is negative", name, value);
  }
  return {};
}

core::Problem Arguments::problem() const {
  core::Problem problem;
  problem.variables = problem_.variables;
  problem.inequalities = problem_.inequalities;
  problem.equalities = problem_.equalities;
  problem.language = language_;
  if (problem_.variable_names != nullptr)
    problem.variable_names.assign(problem_.variable_names, problem_.variable_names + problem.variables);
  if (problem_.function_names != nullptr)
    problem.function_names.assign(problem_.function_names, problem_.function_names + problem.functions());
  copy_if_given(problem_.start, problem.variables, problem.start);
  copy_if_given(problem_.lower, problem.variables, problem.lower);
  copy_if_given(problem_.upper, problem.variables, problem.upper);
  copy_if_given(problem_.multipliers, problem.variables + problem.constraints(), problem.multipliers);
  copy_if_given(problem_.typical_sizes, problem.variables, problem.typical_sizes);
  if (problem_.pattern_starts != nullptr) {
    const PatternArrays arrays = pattern_of(problem_);
    problem.pattern.starts.assign(arrays.starts, arrays.starts + arrays.rows + 1);
    problem.pattern.variables.assign(arrays.variables, arrays.variables + arrays.starts[arrays.rows]);
    arrays.copy_row(core::objective, problem.pattern.objective_support);
  }
  copy_if_given(problem_.linear, problem.functions(), problem.linear);
  copy_if_given(problem_.has_gradient, problem.functions(), problem.has_gradient);
  return problem;
}

core::Settings Arguments::settings() const {
  core::Settings settings;
  if (options_.method == N4MCL_METHOD_LINEARISED) {
    settings.objective_weight =
        is_zero(options_.objective_weight) ? core::usual_objective_weight : options_.objective_weight;
  }
  settings.tolerance = options_.tolerance;
  settings.equality_tolerance = options_.equality_tolerance;
  settings.iteration_limit =
      options_.iteration_limit > 0 ? options_.iteration_limit : default_iteration_limit;
  settings.simulation_limit = options_.simulation_limit > 0 ? options_.simulation_limit : INT_MAX;
  settings.time_limit = options_.time_limit;
  settings.unbounded_below = options_.unbounded_below;
  settings.verbosity = options_.verbosity;
  settings.free_call_period = options_.iterate_period;
  settings.guard_objective = options_.guard_objective != 0;
  settings.differences = static_cast<core::Differences>(options_.differences);
  settings.check_derivatives = options_.check_derivatives != 0;
  settings.warm_start = problem_.multipliers != nullptr;
  settings.sign_search = options_.sign_search != 0;
  settings.most_cuts = options_.most_cuts;
  settings.noise = options_.noise;
  settings.journal = text_or_empty(options_.journal);
  settings.label = text_or_empty(options_.label);
  settings.earlier_journal = text_or_empty(options_.earlier_journal);
  return settings;
}

run::LogSink Arguments::sink() const {
  if (options_.verbosity <= 0) return {};
  if (options_.log != nullptr) {
    return [log = options_.log, user = options_.log_user](std::string_view line) {
      log(std::string(line).c_str(), user);
    };
  }
  return [](std::string_view line) {
    std::printf("%.*s\n", static_cast<int>(line.size()), line.data());
    std::fflush(stdout);
  };
}

}  // namespace n4mcl::api
