// n4mcl from C++20. The types are in n4mcl_types.hpp, and the manual's page is docs/c-and-cpp.md.
//
// All of it is inline over the C interface, so no C++ type is part of the library's binary interface, and an
// exception from one of the caller's functions reaches the caller without passing through the library.
#pragma once

#include <cmath>
#include <n4mcl/n4mcl_detail.hpp>
#include <numeric>
#include <utility>

namespace n4mcl {

// A bad problem or option is not thrown: the result has Status::bad_call and a message.
[[nodiscard]] inline Result minimize(const Problem& problem, const Options& options = {});
[[nodiscard]] inline Result minimize(const SimulatedProblem& problem, const Options& options = {});

// The same step by step, for a caller who has workers of its own. The problem needs no simulator.
//
//     n4mcl::Run run(problem, options);
//     for (std::span<Request> batch; !(batch = run.next_batch(workers)).empty();) simulate_all(batch);
//     const Result result = run.end();
class Run {
 public:
  explicit Run(const SimulatedProblem& problem, const Options& options = {})
      : fault_(detail::check(problem)),
        call_(problem, options),
        run_(fault_.empty() ? n4mcl_begin(&call_.problem(), &call_.options()) : nullptr) {}
  Run(const Run&) = delete;
  Run& operator=(const Run&) = delete;
  ~Run() {
    call_.close();
    n4mcl_free_result(n4mcl_end(run_));
  }

  // Takes the answers to the last batch, and gives at most so many requests that do not depend on one
  // another. None, when the run is over.
  std::span<Request> next_batch(int most) {
    plain_.resize(static_cast<std::size_t>(std::max(most, 1)));
    batch_.clear();
    while (true) {
      const int count = n4mcl_next_batch(run_, most, plain_.data());
      call_.rethrow();
      if (count == 0 || plain_[0]->query != N4MCL_QUERY_ITERATE) {
        for (n4mcl_request* const request : std::span(plain_.data(), static_cast<std::size_t>(count)))
          batch_.emplace_back(*request);
        return batch_;
      }
      call_.observe(*plain_[0]);
    }
  }

  // Hands in one answer as soon as it is there, so that the journal has it. Any thread may call this.
  void deliver(Request& request) { n4mcl_deliver(run_, request.request_); }

  // Stops the run if it is not over.
  Result end() {
    if (!fault_.empty()) return {.message = fault_};
    Result result = detail::from_c(n4mcl_end(std::exchange(run_, nullptr)), call_.problem());
    fault_ = "the run has ended already";
    call_.rethrow();
    return result;
  }

 private:
  std::string fault_;
  detail::Call call_;
  n4mcl_run* run_;
  std::vector<n4mcl_request*> plain_{};
  std::vector<Request> batch_{};
};

namespace detail {

inline std::vector<std::vector<int>> pattern_of(const std::vector<const Function*>& functions,
                                                std::size_t variables) {
  std::vector<std::vector<int>> pattern;
  const auto is_dense = [](const Function* function) { return function->variables.empty(); };
  if (std::all_of(functions.begin(), functions.end(), is_dense)) return pattern;
  std::vector<int> all(variables);
  std::iota(all.begin(), all.end(), 0);
  pattern.reserve(functions.size());
  for (const Function* function : functions)
    pattern.push_back(is_dense(function) ? all : function->variables);
  return pattern;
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
  if (!problem.simulator) return {.message = "the simulator is empty"};
  if (std::string fault = detail::check(problem); !fault.empty()) return {.message = std::move(fault)};
  detail::Call call(problem, options);
  auto answer = [&](n4mcl_request& plain) {
    Request request(plain);
    const auto body = [&] {
      plain.query == N4MCL_QUERY_ITERATE ? call.observe(plain) : problem.simulator(request);
    };
    if (!call.attempt(body)) request.stop();
  };
  const n4mcl_simulator simulator = [](n4mcl_request* plain, void* user) {
    (*static_cast<decltype(answer)*>(user))(*plain);
  };
  Result result =
      detail::from_c(n4mcl_minimize(&call.problem(), &call.options(), simulator, &answer), call.problem());
  call.rethrow();
  return result;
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
      .multipliers = problem.multipliers,
      .typical_sizes = problem.typical_sizes,
      .pattern = detail::pattern_of(functions, problem.start.size())};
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
