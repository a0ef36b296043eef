// From the types of n4mcl.hpp to those of the C interface, and back. It is not for callers.
#pragma once

#include <n4mcl/n4mcl.h>

#include <algorithm>
#include <atomic>
#include <exception>
#include <memory>
#include <n4mcl/n4mcl_types.hpp>

namespace n4mcl::detail {

template <class Entry>
const Entry* data_or_null(const std::vector<Entry>& entries) {
  return entries.empty() ? nullptr : entries.data();
}

// What the C interface cannot see: the lengths of the arrays.
inline std::string check(const SimulatedProblem& problem) {
  if (problem.inequalities < 0 || problem.equalities < 0) return {};  // The library names these.
  const std::size_t variables = problem.start.size();
  const std::size_t constraints =
      static_cast<std::size_t>(problem.inequalities) + static_cast<std::size_t>(problem.equalities);
  std::string fault;
  const auto expect = [&fault](const char* name, std::size_t size, std::size_t expected) {
    if (size == 0 || size == expected || !fault.empty()) return;
    fault = name + (" has " + std::to_string(size)) + " entries, not " + std::to_string(expected);
  };
  expect("lower", problem.lower.size(), variables);
  expect("upper", problem.upper.size(), variables);
  expect("linear", problem.linear.size(), constraints + 1);
  expect("multipliers", problem.multipliers.size(), variables + constraints);
  expect("typical_sizes", problem.typical_sizes.size(), variables);
  expect("pattern", problem.pattern.size(), constraints + 1);
  expect("variable_names", problem.variable_names.size(), variables);
  expect("function_names", problem.function_names.size(), constraints + 1);
  return fault;
}

inline n4mcl_options to_c(const Options& options) {
  n4mcl_options plain{};
  plain.size = sizeof plain;
  plain.method = static_cast<int>(options.method);
  plain.differences = static_cast<int>(options.differences);
  plain.iteration_limit = options.iteration_limit;
  plain.simulation_limit = options.simulation_limit;
  plain.time_limit = options.time_limit;
  plain.tolerance = options.tolerance;
  plain.equality_tolerance = options.equality_tolerance;
  plain.unbounded_below = options.unbounded_below;
  plain.guard_objective = static_cast<int>(options.guard_objective);
  plain.check_derivatives = static_cast<int>(options.check_derivatives);
  plain.iterate_period = options.observer ? 1 : 0;
  plain.verbosity = options.verbosity;
  plain.sign_search = static_cast<int>(options.sign_search);
  plain.most_cuts = options.most_cuts;
  plain.objective_weight = options.objective_weight;
  plain.noise = options.noise;
  plain.journal = options.journal.c_str();
  plain.label = options.label.c_str();
  plain.earlier_journal = options.earlier_journal.c_str();
  plain.threads = options.threads;
  return plain;
}

// Frees the result that it is given.
inline Result from_c(const n4mcl_result* given, const n4mcl_problem& problem) {
  const std::unique_ptr<const n4mcl_result, void (*)(const n4mcl_result*)> owner(given, n4mcl_free_result);
  const n4mcl_result& plain = *given;
  Result result{.status = plain.mode < 0 ? Status::undefined_start : static_cast<Status>(plain.mode),
                .feasible = plain.feasible != 0,
                .message = plain.message,
                .violation = plain.violation,
                .residual = plain.residual,
                .iterations = plain.iterations,
                .simulations = plain.simulations,
                .value_calls = plain.value_calls,
                .gradient_calls = plain.gradient_calls,
                .blamed_function = plain.blamed_function,
                .blamed_variable = plain.blamed_variable,
                .remaining_gain = plain.remaining_gain,
                .replayed = plain.replayed};
  if (plain.x == nullptr) return result;
  const int constraints = problem.inequalities + problem.equalities;
  result.x.assign(plain.x, plain.x + problem.variables);
  result.objective = plain.values[0];
  result.constraints.assign(plain.values + 1, plain.values + 1 + constraints);
  result.multipliers.assign(plain.multipliers, plain.multipliers + problem.variables + constraints);
  result.noise.assign(plain.noise, plain.noise + 1 + constraints);
  return result;
}

// The arguments of the C functions. What the caller's functions throw is kept, and carried round the library.
class Call {
 public:
  Call(const SimulatedProblem& given, const Options& chosen)
      : options_(chosen), linear_(given.linear.begin(), given.linear.end()), plain_options_(to_c(chosen)) {
    for (const std::vector<int>& row : given.pattern) {
      variables_.insert(variables_.end(), row.begin(), row.end());
      starts_.push_back(static_cast<int>(variables_.size()));
    }
    variables_.push_back(0);  // So that the array has an address, even if no function has a variable.
    for (const std::string& name : given.variable_names) variable_names_.push_back(name.c_str());
    for (const std::string& name : given.function_names) function_names_.push_back(name.c_str());
    constexpr auto most = static_cast<std::size_t>(std::numeric_limits<int>::max());
    problem_ = {.size = sizeof(n4mcl_problem),
                .variables = static_cast<int>(std::min(given.start.size(), most)),
                .inequalities = given.inequalities,
                .equalities = given.equalities,
                .start = given.start.data(),
                .lower = data_or_null(given.lower),
                .upper = data_or_null(given.upper),
                .linear = data_or_null(linear_),
                .multipliers = data_or_null(given.multipliers),
                .typical_sizes = data_or_null(given.typical_sizes),
                .pattern_starts = given.pattern.empty() ? nullptr : starts_.data(),
                .pattern_variables = given.pattern.empty() ? nullptr : variables_.data(),
                .variable_names = data_or_null(variable_names_),
                .function_names = data_or_null(function_names_),
                .has_gradient = nullptr,
                .language = N4MCL_LANGUAGE_C};
    if (!chosen.log) return;
    plain_options_.log_user = this;
    plain_options_.log = [](const char* line, void* user) {
      auto* const self = static_cast<Call*>(user);
      self->attempt([&] { self->options_.log(line); });
    };
  }
  Call(const Call&) = delete;
  Call& operator=(const Call&) = delete;

  const n4mcl_problem& problem() const { return problem_; }
  const n4mcl_options& options() const { return plain_options_; }

  // Runs one of the caller's functions, from any thread. False if it throws, or if another has.
  template <class Body>
  bool attempt(const Body& body) {
    if (is_closed_) return false;
    try {
      body();
      return true;
    } catch (...) {
      if (!std::current_exception()) throw;  // The thread is being cancelled.
      if (!is_closed_.exchange(true)) thrown_ = std::current_exception();
      return false;
    }
  }
  void close() { is_closed_ = true; }
  void rethrow() const {
    if (thrown_) std::rethrow_exception(thrown_);
  }

  void observe(n4mcl_request& request) const {
    Request view(request);
    const Iterate iterate{.iteration = request.iterations,
                          .simulations = request.simulations,
                          .x = view.x(),
                          .objective = view.values()[0],
                          .constraints = view.values().subspan(1)};
    if (options_.observer(iterate) == Action::stop) view.stop();
  }

 private:
  Options options_;
  std::vector<int> linear_;
  std::vector<int> starts_{0};
  std::vector<int> variables_{};
  std::vector<const char*> variable_names_{};
  std::vector<const char*> function_names_{};
  n4mcl_problem problem_{};
  n4mcl_options plain_options_;
  std::atomic<bool> is_closed_ = false;
  std::exception_ptr thrown_{};
};

}  // namespace n4mcl::detail
