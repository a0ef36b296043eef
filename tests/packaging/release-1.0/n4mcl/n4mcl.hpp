// n4mcl from C++20. The types are in n4mcl_types.hpp, and the manual's page is docs/c-and-cpp.md.
//
// All of it is inline over the C interface, so no C++ type is part of the library's binary interface, and an
// exception from one of the caller's functions reaches the caller without passing through the library.
#pragma once

#include <n4mcl/n4mcl.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <memory>
#include <n4mcl/n4mcl_types.hpp>
#include <utility>

namespace n4mcl {

// A bad problem or option is not thrown: the result has Status::bad_call and a message.
[[nodiscard]] inline Result minimize(const Problem& problem, const Options& options = {});
[[nodiscard]] inline Result minimize(const SimulatedProblem& problem, const Options& options = {});

namespace detail {

template <class Entry>
const Entry* data_or_null(const std::vector<Entry>& entries) {
  return entries.empty() ? nullptr : entries.data();
}

// What the C interface cannot see: the lengths of the arrays, and the simulator.
inline std::string check(const SimulatedProblem& problem) {
  if (!problem.simulator) return "the simulator is empty";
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
  return plain;
}

inline Result from_c(const n4mcl_result& plain, const n4mcl_problem& problem) {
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
                .blamed_variable = plain.blamed_variable};
  if (plain.x == nullptr) return result;
  const int constraints = problem.inequalities + problem.equalities;
  result.x.assign(plain.x, plain.x + problem.variables);
  result.objective = plain.values[0];
  result.constraints.assign(plain.values + 1, plain.values + 1 + constraints);
  result.multipliers.assign(plain.multipliers, plain.multipliers + problem.variables + constraints);
  return result;
}

// Owns a run. The log is the one callback that the library makes, so what it throws is carried round it.
class Session {
 public:
  Session(const n4mcl_problem& problem, const Options& options) : problem_(problem), log_(&options.log) {
    n4mcl_options plain = to_c(options);
    if (options.log) {
      plain.log = [](const char* line, void* self) { static_cast<Session*>(self)->write(line); };
      plain.log_user = this;
    }
    run_ = n4mcl_begin(&problem, &plain);
  }
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;
  ~Session() {
    log_ = nullptr;
    n4mcl_free_result(n4mcl_end(run_));
  }

  n4mcl_request* next() {
    n4mcl_request* const request = n4mcl_next(run_);
    if (thrown_) std::rethrow_exception(thrown_);
    return request;
  }

  Result end() {
    const std::unique_ptr<const n4mcl_result, void (*)(const n4mcl_result*)> result(
        n4mcl_end(std::exchange(run_, nullptr)), n4mcl_free_result);
    return from_c(*result, problem_);
  }

 private:
  void write(const char* line) {
    try {
      if (log_ != nullptr && !thrown_) (*log_)(line);
    } catch (...) {
      thrown_ = std::current_exception();
      if (!thrown_) throw;  // The thread is being cancelled.
    }
  }

  n4mcl_problem problem_;
  const std::function<void(std::string_view)>* log_;
  std::exception_ptr thrown_{};
  n4mcl_run* run_ = nullptr;
};

inline void observe(n4mcl_request& request, const Options& options) {
  Request view(request);
  const Iterate iterate{.iteration = request.iterations,
                        .simulations = request.simulations,
                        .x = view.x(),
                        .objective = view.values()[0],
                        .constraints = view.values().subspan(1)};
  if (options.observer(iterate) == Action::stop) view.stop();
}

// Calls only the functions that are needed, and none after one that is undefined.
inline void simulate(const std::vector<const Function*>& functions, Request& request) {
  for (std::size_t index = 0; index < functions.size(); ++index) {
    if (!request.needs(index)) continue;
    if (request.wants_values()) {
      request.values()[index] = functions[index]->value(request.x());
      if (!std::isfinite(request.values()[index])) return request.refuse();
    }
    if (request.wants_gradients()) functions[index]->gradient(request.x(), request.gradient(index));
  }
}

}  // namespace detail

inline Result minimize(const SimulatedProblem& problem, const Options& options) {
  if (std::string fault = detail::check(problem); !fault.empty()) return {.message = std::move(fault)};
  const std::vector<int> linear(problem.linear.begin(), problem.linear.end());
  constexpr auto most = static_cast<std::size_t>(std::numeric_limits<int>::max());
  detail::Session session({.size = sizeof(n4mcl_problem),
                           .variables = static_cast<int>(std::min(problem.start.size(), most)),
                           .inequalities = problem.inequalities,
                           .equalities = problem.equalities,
                           .start = problem.start.data(),
                           .lower = detail::data_or_null(problem.lower),
                           .upper = detail::data_or_null(problem.upper),
                           .linear = detail::data_or_null(linear),
                           .multipliers = detail::data_or_null(problem.multipliers)},
                          options);
  while (n4mcl_request* const pending = session.next()) {
    if (pending->query == N4MCL_QUERY_ITERATE) {
      detail::observe(*pending, options);
    } else {
      Request request(*pending);
      problem.simulator(request);
    }
  }
  return session.end();
}

inline Result minimize(const Problem& problem, const Options& options) {
  std::vector<const Function*> functions{&problem.objective};
  for (const Function& function : problem.inequalities) functions.push_back(&function);
  for (const Function& function : problem.equalities) functions.push_back(&function);

  SimulatedProblem simulated{
      .start = problem.start,
      .lower = problem.lower,
      .upper = problem.upper,
      .inequalities = static_cast<int>(problem.inequalities.size()),
      .equalities = static_cast<int>(problem.equalities.size()),
      .simulator = [&functions](Request& request) { detail::simulate(functions, request); },
      .multipliers = problem.multipliers};
  bool has_gradients = true;
  for (std::size_t index = 0; index < functions.size(); ++index) {
    if (!functions[index]->value) {
      return {.message = "function " + std::to_string(index) + " has no value (the objective is function 0)"};
    }
    has_gradients = has_gradients && functions[index]->gradient;
    simulated.linear.push_back(functions[index]->linear);
  }
  if (has_gradients || options.differences != Differences::none) return minimize(simulated, options);
  Options by_differences = options;
  by_differences.differences = Differences::forward;
  return minimize(simulated, by_differences);
}

}  // namespace n4mcl
