#include "measure/meter.hpp"

#include <cmath>

#include "measure/verdict.hpp"
#include "problems/noise.hpp"

namespace n4mcl::benchmark {
namespace {

constexpr double rounding_of_objective = 1e-13;  // A smaller relative rise of f is no rise.

}  // namespace

Meter::Meter(const Problem& problem)
    : problem_(problem),
      values_(1 + problem.constraints()),
      derivatives_(problem.functions->pattern().entries()) {}

bool Meter::moves(Vector& last_point, const double* x) const {
  if (!last_point.empty() && std::equal(last_point.begin(), last_point.end(), x)) return false;
  last_point.assign(x, x + problem_.variables());
  return true;
}

ConstSpan Meter::values(const double* x) {
  if (!moves(point_of_values_, x)) return values_;
  const Stopwatch stopwatch;
  ++tally_.values;
  problem_.functions->evaluate(point_of_values_, values_);
  bool is_outside = false;
  for (int j = 0; j < problem_.variables(); ++j)
    is_outside |= x[j] < problem_.lower[j] || x[j] > problem_.upper[j];
  tally_.outside_bounds += is_outside;
  if (tally_.cost_to_answer == 0 && is_listed_minimum(problem_, point_of_values_, values_)) {
    tally_.cost_to_answer = tally_.cost();
  }
  add_noise(problem_, point_of_values_, values_);
  simulator_seconds_ += stopwatch.seconds();
  return values_;
}

ConstSpan Meter::derivatives(const double* x) {
  if (!moves(point_of_derivatives_, x)) return derivatives_;
  if (!problem_.has_gradients) {
    take_differences();
    return derivatives_;
  }
  const Stopwatch stopwatch;
  ++tally_.gradients;
  problem_.functions->differentiate(point_of_derivatives_, derivatives_);
  simulator_seconds_ += stopwatch.seconds();
  return derivatives_;
}

// The values at the base are kept, so that asking for them afterwards costs nothing.
void Meter::take_differences() {
  Vector x = point_of_derivatives_;
  values(x.data());
  const Vector base = values_;
  const Pattern& pattern = problem_.functions->pattern();
  const double share = std::sqrt(std::max(problem_.noise, std::numeric_limits<double>::epsilon()));
  for (int j = 0; j < problem_.variables(); ++j) {
    const double from = x[j];
    const double step = share * std::max(1.0, std::abs(from));
    x[j] = from + step <= problem_.upper[j] ? from + step : std::max(from - step, problem_.lower[j]);
    const double move = x[j] - from;
    if (move != 0) values(x.data());
    x[j] = from;
    for (int i = 0; i <= problem_.constraints(); ++i) {
      for (int k = pattern.first[i]; k < pattern.first[i + 1]; ++k) {
        if (pattern.variable[k] == j) derivatives_[k] = move != 0 ? (values_[i] - base[i]) / move : 0;
      }
    }
  }
  point_of_values_ = x;
  values_ = base;
}

void Meter::write_gradients(const double* x, int first, int count, double* gradients, const int* need) {
  derivatives(x);
  const Stopwatch stopwatch;
  const std::size_t n = problem_.variables();
  for (int i = 0; i < count; ++i) {
    if (need == nullptr || need[first + i] != 0) {
      problem_.functions->pattern().expand(first + i, derivatives_, {gradients + i * n, n});
    }
  }
  simulator_seconds_ += stopwatch.seconds();
}

void Meter::write_jacobian(const double* x, double* entries, const int* need) {
  derivatives(x);
  const Stopwatch stopwatch;
  const std::vector<int>& first = problem_.functions->pattern().first;
  for (int i = 1; i <= problem_.constraints(); ++i) {
    if (need[i] != 0)
      std::copy(derivatives_.begin() + first[i], derivatives_.begin() + first[i + 1],
                entries + first[i] - first[1]);
  }
  simulator_seconds_ += stopwatch.seconds();
}

void Meter::observe_iterate(const double* x) {
  const Stopwatch stopwatch;
  const ConstSpan point(x, problem_.variables());
  Vector found = problem_.values_at(point);
  add_noise(problem_, point, found);
  const bool is_feasible = std::all_of(found.begin() + 1, found.begin() + 1 + problem_.inequalities,
                                       [](double value) { return value <= 0; });
  const bool has_risen = found[0] > last_objective_ + rounding_of_objective * std::abs(last_objective_);
  tally_.broken_promises += was_feasible_ && (!is_feasible || (problem_.equalities == 0 && has_risen));
  was_feasible_ |= is_feasible && problem_.has_interior;
  last_objective_ = found[0];
  simulator_seconds_ += stopwatch.seconds();
}

}  // namespace n4mcl::benchmark
