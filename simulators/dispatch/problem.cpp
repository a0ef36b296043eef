#include "dispatch/problem.hpp"

#include <algorithm>
#include <numeric>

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
    request.values()[0] = model.objective(request.x());
    model.constraint_values(request.x(), request.values().subspan(1));
  }
  if (request.wants_gradients()) {
    model.objective_gradient(request.x(), request.gradient(0));
    for (std::size_t function = 1; function < request.values().size(); ++function)
      std::ranges::fill(request.gradient(function), 0.0);
    auto place = places.begin();
    model.list_derivatives(request.x(), [&](int constraint, int /*variable*/, double term) {
      request.gradient(1 + constraint)[*place++] += term;
    });
  }
}

}  // namespace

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

}  // namespace n4mcl::dispatch
