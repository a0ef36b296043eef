#include "core/monitor.hpp"

#include "core/difference_gradients.hpp"

namespace n4mcl::core {
namespace {

// Near a minimum the error in f goes with the square of the residual, so a smaller one would seldom show.
constexpr double default_tolerance = 1e-5;
constexpr double default_equality_tolerance = 1e-7;
constexpr double default_unbounded_below = -1e20;  // The magnitude at which a bound is no bound.

// An error in the gradient shows in f squared, but a gap shows in f as it is, so it is held tighter.
constexpr double gap_share = 1e-2;

// However large the error of differences, no residual above this passes for converged unless EPS allows it.
constexpr double largest_doubtful_residual = 1e-4;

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
      assessed_(problem),
      table_(log) {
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
  const bool holds = holds_inequalities(sample);
  if (holds != holds_inequalities(rival)) return holds;
  const double own_violation = violation(sample);
  const double rival_violation = violation(rival);
  if (!holds || std::max(own_violation, rival_violation) > tolerances_.equality)
    return own_violation <= rival_violation;
  if (!sample.has_objective() || !rival.has_objective()) return !rival.has_objective();
  return sample.values[objective] <= rival.values[objective];
}

void Monitor::offer(const Sample& sample) {
  const bool is_new = sample.x != best_.sample.x;
  if (has_best_ && (is_new ? !is_better(sample, best_.sample) : sample.known == best_.sample.known)) return;
  if (is_new) best_.is_assessed = false;
  best_.sample.copy(sample);
  has_best_ = true;
  share_assessment();
}

void Monitor::begin(const Sample& start) {
  offer(start);
  if (table_.is_shown()) table_.add(start, violation(start), counts_, scales());
}

Task<> Monitor::accept(const Sample& sample) {
  ++counts_.iterations;
  offer(sample);
  if (table_.is_shown()) {
    table_.add(sample, violation(sample), counts_, scales());
    if (assessed_.is_assessed) table_.note_residual(assessed_.sample, assessed_.residual);
  }
  const int period = settings_.free_call_period;
  if (period > 0 && counts_.iterations % period == 0) co_await channel_.simulator().show(sample);
}

Assessment Monitor::assess(const Sample& sample, const Gradients& gradients, ConstSpan multipliers) {
  const FirstOrderError error = check_.measure(sample, gradients, multipliers);
  assessed_.sample.copy(sample);
  linalg::copy(multipliers, assessed_.multipliers);
  assessed_.is_assessed = true;
  difference_error_ = difference_error(multipliers);
  judge(error, Progress::possible);
  if (table_.is_shown()) {
    table_.note_residual(sample, assessed_.residual);
    log_.line(Detail::steps, "        assessed: residual %.2e of %.2e, gap %.2e of %.2e", error.residual,
              tolerances_.residual, error.gap, tolerances_.gap);
  }
  return {error, has_converged_};
}

void Monitor::reassess(double curvature) {
  check_.note_curvature(curvature);
  if (assessed_.is_assessed) judge(check_.error(Progress::possible), Progress::possible);
}

void Monitor::judge(const FirstOrderError& error, Progress progress) {
  assessed_.residual = std::isfinite(error.residual) ? error.residual : -1;
  share_assessment();
  has_converged_ = is_stationary(error.residual, progress) && error.gap <= tolerances_.gap &&
                   is_feasible(assessed_.sample) && !channel_.gradients_are_rough();
}

void Monitor::share_assessment() {
  if (!assessed_.is_assessed || assessed_.sample.x != best_.sample.x) return;
  linalg::copy(assessed_.multipliers, best_.multipliers);
  best_.residual = assessed_.residual;
  best_.is_assessed = true;
}

// Under differences the true residual lies within their error of the measured one. It must be possible that
// it meets the tolerance, and certain that it is small.
bool Monitor::is_stationary(double residual, Progress progress) {
  if (difference_error_ == 0) return residual <= tolerances_.residual;
  if (difference_error_ == linalg::infinity) return false;
  const double error = difference_error_ / check_.residual_size(progress);
  const double ceiling = std::max(tolerances_.residual, largest_doubtful_residual);
  const bool is_possible = residual <= tolerances_.residual + error;
  const bool is_certain = residual + error <= ceiling;
  channel_.simulator().findings().excessive_difference_error =
      is_possible && !is_certain && error < 1 ? error : 0;
  return is_possible && is_certain;
}

// In the scaled gradient of the Lagrangian at the point assessed; infinite while it is not known.
double Monitor::difference_error(ConstSpan multipliers) {
  if (channel_.differences() == nullptr) return 0;
  DifferenceGradients& differences = *channel_.differences();
  differences.set_objective_unit(objective_size(0));
  if (!differences.knows_errors_at(assessed_.sample)) return linalg::infinity;
  double largest = 0;
  for (int variable = 0; variable < problem_.variables; ++variable) {
    double error = differences.error(objective, variable);
    for (int function = 1; function < problem_.functions(); ++function) {
      error +=
          std::abs(multipliers[problem_.multiplier_index(function)]) * differences.error(function, variable);
    }
    largest = std::max(largest, error * scales()[variable]);
  }
  return largest;
}

Status Monitor::uphold(Status claim) {
  if (claim == Status::stalled && assessed_.is_assessed) {
    const FirstOrderError error = check_.error(Progress::stalled);
    if (error.residual <= std::max(tolerances_.residual, largest_doubtful_residual))
      judge(error, Progress::stalled);
    if (has_converged_) return Status::converged;
  }
  if (claim == Status::converged && !has_converged_) return Status::stalled;
  if (claim == Status::infeasible &&
      (!assessed_.is_assessed || is_feasible(best_.sample) || is_feasible(assessed_.sample))) {
    return Status::stalled;
  }
  return claim;
}

void Monitor::report(Result& result) {
  Record& record = rests_on_assessment(result.status) ? assessed_ : best_;
  result.feasible = has_best_ && is_feasible(record.sample);
  result.violation = has_best_ ? violation(record.sample) : not_a_number;
  result.residual = record.is_assessed && result.status != Status::infeasible ? record.residual : -1;
  if (!record.is_assessed || !linalg::all_finite(record.multipliers)) linalg::fill(record.multipliers, 0);
  for (int function = 0; function < problem_.functions(); ++function) {
    if (record.sample.known[function] == 0) record.sample.values[function] = not_a_number;
  }
  result.x = std::move(record.sample.x);
  result.values = std::move(record.sample.values);
  result.multipliers = std::move(record.multipliers);
}

}  // namespace n4mcl::core
