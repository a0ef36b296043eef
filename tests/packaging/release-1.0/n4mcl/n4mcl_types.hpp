// The types of n4mcl::minimize. Include <n4mcl/n4mcl.hpp>.
#pragma once

#include <n4mcl/n4mcl.h>

#include <cstddef>
#include <functional>
#include <limits>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace n4mcl {

using Point = std::span<const double>;
using Gradient = std::span<double>;

// The objective or one constraint. A NaN or an infinity says that it is undefined at x.
struct Function {
  std::function<double(Point x)> value{};
  // Writes every entry. If any function has none, all gradients are taken by differences.
  std::function<void(Point x, Gradient gradient)> gradient{};
  bool linear = false;
};

// A problem given function by function: inequalities are <= 0, equalities = 0.
struct Problem {
  std::vector<double> start{};
  std::vector<double> lower{};  // Empty, or a magnitude of 1e20 or more: no bound.
  std::vector<double> upper{};
  Function objective{};
  std::vector<Function> inequalities{};
  std::vector<Function> equalities{};
  std::vector<double> multipliers{};  // Those of an earlier result, for a warm start.
};

// One call of a simulator. Functions are numbered: 0 the objective, the inequalities, the equalities.
class Request {
 public:
  explicit Request(n4mcl_request& request) : request_(&request) {}

  Point x() const { return {request_->x, variables()}; }
  bool wants_values() const { return request_->query != N4MCL_QUERY_GRADIENTS; }
  bool wants_gradients() const { return request_->query != N4MCL_QUERY_VALUES; }
  // Computing more than is needed does no harm.
  bool needs(std::size_t function) const { return request_->need[function] != 0; }

  std::span<double> values() { return {request_->values, static_cast<std::size_t>(request_->functions)}; }
  Gradient gradient(std::size_t function) {
    return {request_->gradients + function * variables(), variables()};
  }

  // The functions are undefined at x: the step will be shortened.
  void refuse() { request_->answer = N4MCL_ANSWER_UNDEFINED; }
  // End the run now, with the best point so far.
  void stop() { request_->answer = N4MCL_ANSWER_STOP; }

 private:
  std::size_t variables() const { return static_cast<std::size_t>(request_->variables); }

  n4mcl_request* request_;
};

// A problem whose functions all come from one computation.
struct SimulatedProblem {
  std::vector<double> start{};
  std::vector<double> lower{};
  std::vector<double> upper{};
  int inequalities = 0;
  int equalities = 0;
  std::function<void(Request& request)> simulator{};
  std::vector<bool> linear{};  // Empty, or one a function.
  std::vector<double> multipliers{};
};

// What the observer sees after each iteration. The spans last until it returns.
struct Iterate {
  int iteration = 0;
  int simulations = 0;
  Point x{};
  double objective = 0;  // NaN while a guarded objective is out of reach.
  std::span<const double> constraints{};
};

enum class Action { proceed, stop };

enum class Method { curved = N4MCL_METHOD_CURVED, linearised = N4MCL_METHOD_LINEARISED };

enum class Differences {
  none = N4MCL_DIFFERENCES_NONE,
  forward = N4MCL_DIFFERENCES_FORWARD,  // Switching to central near the end.
  central = N4MCL_DIFFERENCES_CENTRAL,
};

// A zero stands for the default.
struct Options {
  Method method = Method::curved;
  Differences differences = Differences::none;
  int iteration_limit = 0;   // 3000 by default.
  int simulation_limit = 0;  // None by default.
  double time_limit = 0;     // In seconds; none by default.
  double tolerance = 0;
  double equality_tolerance = 0;
  double unbounded_below = 0;      // An objective under this counts as unbounded.
  bool guard_objective = false;    // Ask for the objective only where every inequality holds.
  bool check_derivatives = false;  // Compare the gradients with differences at the start.
  std::function<Action(const Iterate& iterate)> observer{};
  int verbosity = 0;                                 // 1 start and end, 3 a line per iteration, 4 and 5 more.
  std::function<void(std::string_view line)> log{};  // Empty: the standard output.
  // For the linearised method only.
  bool sign_search = false;     // Equalities by the search over signs, not by the band.
  int most_cuts = 0;            // Additional linearisations per iteration.
  double objective_weight = 0;  // The thesis's P0; 1e-3 by default.
};

enum class Status {
  undefined_start = N4MCL_MODE_UNDEFINED_START,
  stopped = N4MCL_MODE_STOPPED,
  converged = N4MCL_MODE_CONVERGED,
  bad_call = N4MCL_MODE_BAD_CALL,
  infeasible = N4MCL_MODE_INFEASIBLE,
  iteration_limit = N4MCL_MODE_ITERATION_LIMIT,
  simulation_limit = N4MCL_MODE_SIMULATION_LIMIT,
  stalled = N4MCL_MODE_STALLED,
  unbounded = N4MCL_MODE_UNBOUNDED,
  wrong_derivative = N4MCL_MODE_WRONG_DERIVATIVE,
  time_limit = N4MCL_MODE_TIME_LIMIT,
  out_of_memory = N4MCL_MODE_OUT_OF_MEMORY,
};

// The vectors are empty after a bad call, and if memory ran out before the first point.
struct Result {
  Status status = Status::bad_call;
  bool feasible = false;  // Whether x is, whatever the status.
  std::string message{};  // The verdict in words.
  std::vector<double> x{};
  double objective = std::numeric_limits<double>::quiet_NaN();
  std::vector<double> constraints{};
  // One a variable for its bounds, then one a constraint; positive at an upper bound or an active inequality.
  std::vector<double> multipliers{};
  double violation = 0;
  double residual = -1;  // Of the first-order conditions; negative if no gradient was known at x.
  int iterations = 0;
  int simulations = 0;
  int value_calls = 0;
  int gradient_calls = 0;
  int blamed_function = -1;  // What the message blames, from 0; -1 for none.
  int blamed_variable = -1;

  bool converged() const { return status == Status::converged; }
  std::span<const double> bound_multipliers() const { return std::span(multipliers).first(x.size()); }
  std::span<const double> constraint_multipliers() const { return std::span(multipliers).subspan(x.size()); }
};

}  // namespace n4mcl
