#include "dispatch/solve.hpp"

#include <algorithm>
#include <cmath>
#include <n4mcl/n4mcl.hpp>
#include <numeric>

#include "dispatch/matpower/case_error.hpp"

namespace n4mcl::dispatch {
namespace {

// The cost's gradient is whole. `places` gets, for each term that the model lists, its place in its
// constraint's row.
std::vector<std::vector<int>> pattern_of(const PowerFlow& model, std::vector<int>& places) {
  std::vector<std::vector<int>> pattern(1 + model.constraints().size());
  pattern[0].resize(model.start().size());
  std::iota(pattern[0].begin(), pattern[0].end(), 0);
  model.list_derivatives(model.start(), [&](int constraint, int variable, double /*term*/) {
    std::vector<int>& row = pattern[1 + constraint];
    places.push_back(static_cast<int>(std::find(row.begin(), row.end(), variable) - row.begin()));
    if (places.back() == std::ssize(row)) row.push_back(variable);
  });
  return pattern;
}

// The constraints share their branch flows, so all are computed whichever is needed.
void simulate(const PowerFlow& model, const std::vector<int>& places, Request& request) {
  if (request.wants_values()) {
    request.values()[0] = model.cost(request.x());
    model.constraint_values(request.x(), request.values().subspan(1));
  }
  if (request.wants_gradients()) {
    model.cost_gradient(request.x(), request.gradient(0));
    for (std::size_t function = 1; function < request.values().size(); ++function)
      std::ranges::fill(request.gradient(function), 0.0);
    auto place = places.begin();
    model.list_derivatives(request.x(), [&](int constraint, int /*variable*/, double term) {
      request.gradient(1 + constraint)[*place++] += term;
    });
  }
}

SimulatedProblem problem_of(const PowerFlow& model) {
  SimulatedProblem problem{.start = model.start(),
                           .inequalities = model.inequalities(),
                           .equalities = model.equalities(),
                           .linear = std::vector<bool>(1 + model.constraints().size())};
  std::vector<int> places;
  problem.pattern = pattern_of(model, places);
  problem.simulator = [&model, places](Request& request) { simulate(model, places, request); };
  for (const auto& [lower, upper] : model.bounds()) {
    problem.lower.push_back(lower);
    problem.upper.push_back(upper);
  }
  for (const int constraint : model.linear_constraints()) problem.linear[1 + constraint] = true;
  return problem;
}

Options options_of(const PowerFlow& model, const Controls& controls) {
  Options options{.iteration_limit = controls.iteration_limit, .time_limit = controls.time_limit.value_or(0)};
  if (!controls.watch) return options;
  options.observer = [&](const Iterate& iterate) {
    double worst = 0;
    for (int i = 0; i < std::ssize(iterate.constraints); ++i) {
      worst = std::max(worst, model.violation(i, iterate.constraints[i]));
    }
    controls.watch({iterate.iteration, iterate.objective, worst});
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
  const Result result = minimize(problem_of(model), options_of(model, controls));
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
