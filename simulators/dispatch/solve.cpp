#include "dispatch/solve.hpp"

#include <algorithm>
#include <cmath>

#include "dispatch/matpower/case_error.hpp"
#include "dispatch/problem.hpp"

namespace n4mcl::dispatch {
namespace {

Options options_of(const PowerFlow& model, const Controls& controls) {
  Options options{.iteration_limit = controls.iteration_limit, .time_limit = controls.time_limit.value_or(0)};
  if (!controls.watch) return options;
  options.observer = [&](const Iterate& iterate) {
    double worst = 0;
    for (int i = 0; i < std::ssize(iterate.constraints); ++i) {
      worst = std::max(worst, model.violation(i, iterate.constraints[i]));
    }
    controls.watch({iterate.iteration, model.cost(iterate.x), worst});
    return Action::proceed;
  };
  return options;
}

// The solver's own message speaks of functions by number, which mean nothing to the reader of a case file.
std::string message_of(const Result& result) {
  const std::string point = result.feasible ? " The dispatch below is feasible, but may not be the cheapest."
                                            : " The dispatch below is not feasible.";
  switch (result.status) {
    case Status::converged:
      return "Optimal: the first-order conditions hold.";
    case Status::infeasible:
      return "Infeasible: no nearby dispatch violates the constraints less than this one.";
    case Status::iteration_limit:
      return "Stopped at the iteration limit." + point;
    case Status::time_limit:
      return "Stopped at the time limit." + point;
    case Status::stopped:
      return "Interrupted." + point;
    case Status::stalled:
      return "Stopped for lack of progress." + point;
    case Status::unbounded:
      return "Unbounded: the cost falls without end; a generator needs a finite limit.";
    default:
      return "Stopped: " + result.message;
  }
}

Verdict verdict_of(Status status) {
  if (status == Status::converged) return Verdict::optimal;
  return status == Status::infeasible ? Verdict::infeasible : Verdict::unfinished;
}

}  // namespace

Outcome solve(const Network& network, const Controls& controls) {
  const PowerFlow model(network);
  SimulatedProblem problem = problem_of(model);
  if (controls.interrupted) {
    problem.simulator = [&controls, simulate = problem.simulator](Request& request) {
      if (controls.interrupted()) return request.stop();
      simulate(request);
    };
  }
  const Result result = minimize(problem, options_of(model, controls));
  if (result.status == Status::undefined_start) {
    throw CaseError(CaseError::whole_file,
                    "the cost or a flow overflows at the start; check the units of the case");
  }
  if (result.x.empty())
    throw CaseError(CaseError::whole_file, "the solver cannot take this case: " + result.message);
  const std::span<const double> multipliers =
      result.converged() ? result.multipliers : std::span<const double>();
  return {verdict_of(result.status), message_of(result), result.iterations, result.simulations,
          interpret(network, model, result.x, multipliers)};
}

}  // namespace n4mcl::dispatch
