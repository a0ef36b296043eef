#include "core/monitor.hpp"

namespace n4mcl::core {
namespace {

constexpr double default_tolerance = 1e-5;
constexpr double default_equality_tolerance = 1e-7;
constexpr double default_unbounded_below = -1e20;  // The magnitude at which a bound is no bound.

// An error in the gradient shows in f squared, but a gap shows in f as it is, so it is held tighter.
constexpr double gap_share = 1e-2;

Tolerances choose_tolerances(const Settings& settings) {
  const double tolerance = settings.tolerance > 0 ? settings.tolerance : default_tolerance;
  return {
      .residual = tolerance,
      .gap = gap_share * tolerance,
      .equality = settings.equality_tolerance > 0 ? settings.equality_tolerance : default_equality_tolerance};
}

}  // namespace

Monitor::Monitor(const Problem& problem, const Settings& settings, Channel& channel, Log& log, Counts& counts)
    : problem_(problem),
      settings_(settings),
      channel_(channel),
      log_(log),
      counts_(counts),
      tolerances_(choose_tolerances(settings)),
      check_(problem),
      allowances_(problem.functions()),
      best_(problem),
      assessed_(problem) {
  best_.sample.x = problem.start;
}

bool Monitor::holds_inequalities(const Sample& sample) const {
  for (int function = 1; function <= problem_.inequalities; ++function) {
    if (sample.values[function] > allowances_[function]) return false;
  }
  return true;
}

bool Monitor::is_feasible(const Sample& sample) const {
  return holds_inequalities(sample) && violation(sample) <= tolerances_.equality;
}

bool Monitor::is_unbounded(const Sample& sample) const {
  const double threshold =
      settings_.unbounded_below != 0 ? settings_.unbounded_below : default_unbounded_below;
  return sample.has_objective() && sample.values[objective] < threshold && is_feasible(sample);
}

double Monitor::violation(const Sample& sample) const {
  double largest = 0;
  for (int function = 1; function < problem_.functions(); ++function) {
    const double value = sample.values[function];
    largest = std::max(largest, problem_.is_equality(function) ? std::abs(value) : value);
  }
  return largest;
}

bool Monitor::concede(int inequality) {
  if (channel_.has_seen_interior()) return false;
  allowances_[inequality] = tolerances_.equality;
  return true;
}

bool Monitor::is_better(const Sample& sample, const Sample& rival) const {
  if (holds_inequalities(sample) != holds_inequalities(rival)) return holds_inequalities(sample);
  if (is_feasible(sample) && is_feasible(rival) && rival.has_objective()) {
    return sample.has_objective() && sample.values[objective] <= rival.values[objective];
  }
  return violation(sample) <= violation(rival);
}

void Monitor::offer(const Sample& sample) {
  if (has_best_ && !is_better(sample, best_.sample)) return;
  if (sample.x != best_.sample.x) best_.residual = -1;
  best_.sample = sample;
  has_best_ = true;
}

Task<> Monitor::accept(const Sample& sample) {
  ++counts_.iterations;
  offer(sample);
  if (log_.shows(Detail::iterations)) {
    log_.line(Detail::iterations, "%6d %7d %20.12e %10.2e", counts_.iterations, counts_.simulations,
              sample.has_objective() ? sample.values[objective] : std::nan(""), violation(sample));
  }
  const int period = settings_.free_call_period;
  if (period > 0 && counts_.iterations % period == 0) co_await channel_.show(sample);
}

Assessment Monitor::assess(const Sample& sample, const Gradients& gradients, ConstSpan multipliers) {
  const FirstOrderError error = check_.measure(sample, gradients, multipliers);
  assessed_.sample = sample;
  linalg::copy(multipliers, assessed_.multipliers);
  assessed_.residual = std::isfinite(error.residual) ? error.residual : -1;
  if (sample.x == best_.sample.x) {
    best_.multipliers = assessed_.multipliers;
    best_.residual = assessed_.residual;
  }
  return {error, error.residual <= tolerances_.residual && error.gap <= tolerances_.gap &&
                     is_feasible(sample) && !channel_.gradients_are_rough()};
}

void Monitor::report(Result& result) const {
  const bool is_verdict = result.status == Status::converged || result.status == Status::infeasible;
  const Record& record = is_verdict ? assessed_ : best_;
  result.x = record.sample.x;
  result.values = record.sample.values;
  for (int function = 0; function < problem_.functions(); ++function) {
    if (record.sample.known[function] == 0) result.values[function] = std::nan("");
  }
  result.multipliers = record.multipliers;
  result.feasible = has_best_ && is_feasible(record.sample);
  result.violation = has_best_ ? violation(record.sample) : std::nan("");
  result.residual = record.residual;
}

}  // namespace n4mcl::core
