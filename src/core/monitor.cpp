#include "core/monitor.hpp"

namespace n4mcl::core {
namespace {

// Near a minimum the error in f goes with the square of the residual, so a smaller one would seldom show.
constexpr double default_tolerance = 1e-5;
constexpr double default_equality_tolerance = 1e-7;
constexpr double default_unbounded_below = -1e20;  // The magnitude at which a bound is no bound.

// An error in the gradient shows in f squared, but a gap shows in f as it is, so it is held tighter.
constexpr double gap_share = 1e-2;

// In levels of noise. A Newton step meets an equality to within the errors of two values and of their slope.
constexpr double equality_levels = 3;

// An equality whose values and slopes have stayed below s < 1 is in small units, and any point would meet the
// default tolerance. That is then multiplied by max(s^2, share s). Below the least size the function is taken
// for rounding error, and keeps the default.
constexpr double least_tolerance_share = 1e-2;
constexpr double least_function_size = 1e-10;

// Under noise, MODE 1 is withheld if the gain that may be left exceeds both this share of |f| and this many
// times the least gain that the values can show.
constexpr double most_remaining_share = 0.05;
constexpr double most_remaining_gains = 100;

Tolerances tolerances_for(double tolerance) { return {.residual = tolerance, .gap = gap_share * tolerance}; }

}  // namespace

Monitor::Monitor(const Problem& problem, const Settings& settings, Channel& channel, Log& log, Counts& counts)
    : problem_(problem),
      settings_(settings),
      channel_(channel),
      log_(log),
      counts_(counts),
      tolerances_(tolerances_for(settings.tolerance > 0 ? settings.tolerance : default_tolerance)),
      steering_(tolerances_for(std::min(tolerances_.residual, default_tolerance))),
      equality_tolerance_(settings.equality_tolerance > 0 ? settings.equality_tolerance
                                                          : default_equality_tolerance),
      check_(problem, channel.scales()),
      allowance_(problem, channel.scales(), steering_.gap, tolerances_.gap),
      is_conceded_(problem.functions()),
      function_sizes_(problem.functions()),
      noise_(problem.functions()),
      best_(problem),
      assessed_(problem),
      table_(log) {
  best_.sample.x = problem.start;
}

bool Monitor::holds_inequalities(const Sample& sample) const {
  for (int function = 1; function <= problem_.inequalities; ++function) {
    if (sample.values[function] > allowance(function)) return false;
  }
  return true;
}

double Monitor::equality_tolerance(int function) const {
  if (settings_.equality_tolerance > 0) return equality_tolerance_;
  const double size = function_sizes_[function];
  const double share = size > least_function_size
                           ? std::clamp(size * size, least_tolerance_share * std::min(size, 1.0), 1.0)
                           : 1;
  return std::max(share * equality_tolerance_, equality_levels * channel_.noise(function));
}

bool Monitor::is_within_tolerance(const Sample& sample) const {
  for (int function = 1; function < problem_.functions(); ++function) {
    if (problem_.violation(function, sample.values[function]) > equality_tolerance(function)) return false;
  }
  return true;
}

bool Monitor::is_feasible(const Sample& sample) const {
  return holds_inequalities(sample) && is_within_tolerance(sample);
}

// The largest violation that is beyond both its tolerance and its noise.
double Monitor::excess(const Sample& sample) const {
  double largest = 0;
  for (int function = 1; function < problem_.functions(); ++function) {
    const double value = problem_.violation(function, sample.values[function]);
    if (value > std::max(equality_tolerance_, equality_levels * channel_.noise(function)))
      largest = std::max(largest, value);
  }
  return largest;
}

bool Monitor::is_unbounded(const Sample& sample) const {
  const double threshold =
      settings_.unbounded_below != 0 ? settings_.unbounded_below : default_unbounded_below;
  return sample.has_objective() && sample.values[objective] < threshold && is_feasible(sample);
}

double Monitor::violation(const Sample& sample) const {
  double largest = 0;
  for (int function = 1; function < problem_.functions(); ++function) {
    largest = std::max(largest, problem_.violation(function, sample.values[function]));
  }
  return largest;
}

bool Monitor::concede(int inequality) {
  if (channel_.has_seen_interior()) return false;
  if (is_conceded_[inequality] == 0)
    log_.line(Detail::iterations,
              "        constraint %d leaves no interior, and is held to the tolerance on equalities",
              inequality);
  is_conceded_[inequality] = 1;
  return true;
}

void Monitor::withdraw_concessions(const Sample& iterate) {
  const ConstSpan inequalities = ConstSpan(iterate.values).subspan(1, problem_.inequalities);
  if (std::ranges::all_of(inequalities, [](double value) { return value < 0; }))
    std::ranges::fill(is_conceded_, 0);
}

bool Monitor::is_better(const Sample& sample, const Sample& rival) const {
  const bool holds = holds_inequalities(sample);
  if (holds != holds_inequalities(rival)) return holds;
  if (!holds) return violation(sample) <= violation(rival);
  const bool is_within = is_within_tolerance(sample);
  if (is_within != is_within_tolerance(rival)) return is_within;
  const double own_excess = is_within ? 0 : excess(sample);
  const double rival_excess = is_within ? 0 : excess(rival);
  if (std::max(own_excess, rival_excess) > 0) return own_excess <= rival_excess;
  if (!sample.has_objective() || !rival.has_objective()) return !rival.has_objective();
  return sample.values[objective] <= rival.values[objective];
}

void Monitor::offer(const Sample& sample) {
  const bool is_new = sample.x != best_.sample.x;
  if (has_best_ &&
      (is_new ? !is_better(sample, best_.sample) : std::ranges::equal(sample.known, best_.sample.known)))
    return;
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
  if (on_iterate) on_iterate(sample);
  if (table_.is_shown()) {
    table_.add(sample, violation(sample), counts_, scales());
    if (assessed_.is_assessed) table_.note_residual(assessed_.sample, assessed_.residual);
  }
  const int period = settings_.free_call_period;
  if (period > 0 && counts_.iterations % period == 0) co_await channel_.simulator().show(sample);
}

Assessment Monitor::assess(const Sample& sample, const Gradients& gradients, ConstSpan multipliers,
                           ConstSpan curvatures) {
  note_function_sizes(sample, gradients);
  const FirstOrderError error = check_.measure(sample, gradients, multipliers, curvatures);
  assessed_.sample.copy(sample);
  linalg::copy(multipliers, assessed_.multipliers);
  gradients[objective].expand(assessed_.gradient);
  assessed_.is_assessed = true;
  assessed_.remaining_gain = -1;
  if (NoiseWatch* const watch = channel_.watch()) {
    watch->resolution().weigh(sample, gradients, multipliers);
    offer(sample);  // The tolerances may have changed since it was accepted.
  }
  const Assessment assessment = judge(Progress::possible);
  if (table_.is_shown()) {
    table_.note_residual(sample, assessed_.residual);
    log_.line(Detail::steps, "        assessed: residual %.2e of %.2e, gap %.2e of %.2e", error.residual,
              tolerances_.residual, error.gap, tolerances_.gap);
  }
  return assessment;
}

void Monitor::note_function_sizes(const Sample& sample, const Gradients& gradients) {
  for (int function = 1; function < problem_.functions(); ++function) {
    double& size = function_sizes_[function];
    if (size < 1)
      size =
          std::max({size, std::abs(sample.values[function]), largest_change(gradients[function], scales())});
  }
}

Assessment Monitor::note_remaining_gain(double gain) {
  assessed_.remaining_gain = std::max(assessed_.remaining_gain, gain);
  return judge(Progress::possible);
}

void Monitor::reassess(double curvature) {
  check_.note_curvature(curvature);
  if (assessed_.is_assessed) judge(Progress::possible);
}

bool Monitor::passes(const FirstOrderError& error) const {
  return error.residual <= tolerances_.residual && error.gap <= tolerances_.gap &&
         is_feasible(assessed_.sample) && !channel_.gradients_are_rough();
}

Assessment Monitor::judge(Progress progress) {
  const FirstOrderError error = check_.error(progress);
  assessed_.residual = std::isfinite(error.residual) ? error.residual : -1;
  // A watch that was set up after the last assessment knows nothing of that point.
  const NoiseWatch* const watch = channel_.watch();
  const bool allows_for_noise =
      watch != nullptr && watch->resolution().is_weighed() && std::isfinite(error.residual);
  const Assessment assessment =
      allows_for_noise ? judge_under_noise(progress) : Assessment{error, passes(error)};
  has_converged_ = assessment.converged;
  share_assessment();
  return assessment;
}

Assessment Monitor::judge_under_noise(Progress progress) {
  const NoiseWatch& watch = *channel_.watch();
  const Sample& sample = assessed_.sample;
  Assessment assessment{
      check_.error(progress, allowance_.find(watch, check_, sample, assessed_.multipliers, progress))};
  assessed_.remaining_gain = std::max(assessed_.remaining_gain, allowance_.remaining_gain());
  is_stationary_ = assessment.error.residual <= steering_.residual;
  const bool has_passed = passes(assessment.error);
  const bool is_much_left =
      watch.resolution().noise() > 0 &&
      assessed_.remaining_gain > std::max(most_remaining_share * objective_size(sample.values[objective]),
                                          most_remaining_gains * allowance_.hidden_gain());
  const bool is_hidden = allowance_.hides_minimum() || is_much_left;
  channel_.simulator().findings().noise_hides_minimum = has_passed && is_hidden;
  if (!has_passed) return assessment;

  const bool rests_on_noise = allowance_.is_material() || violation(sample) > equality_tolerance_;
  assessment.awaits_noise = rests_on_noise && !watch.is_current(sample);
  assessment.wants_sharper = allowance_.is_blunt() || is_hidden;
  assessment.converged = !assessment.wants_sharper && !assessment.awaits_noise;
  return assessment;
}

void Monitor::share_assessment() {
  if (!assessed_.is_assessed || assessed_.sample.x != best_.sample.x) return;
  linalg::copy(assessed_.multipliers, best_.multipliers);
  linalg::copy(assessed_.gradient, best_.gradient);
  best_.residual = assessed_.residual;
  best_.remaining_gain = assessed_.remaining_gain;
  best_.is_assessed = true;
}

bool Monitor::passes_as_a_stall() {
  if (!assessed_.is_assessed) return false;
  const double residual = assessed_.residual;
  if (judge(Progress::stalled).converged) return true;
  assessed_.residual = residual;
  share_assessment();
  return false;
}

Status Monitor::uphold(Status claim) {
  if (claim == Status::stalled && passes_as_a_stall()) return Status::converged;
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
  result.remaining_gain = record.is_assessed && result.feasible ? record.remaining_gain : -1;
  for (int function = 0; function < problem_.functions(); ++function)
    noise_[function] = channel_.noise(function);
  result.noise = std::move(noise_);
  if (!record.is_assessed || !linalg::all_finite(record.multipliers)) linalg::fill(record.multipliers, 0);
  for (int function = 0; function < problem_.functions(); ++function) {
    if (record.sample.known[function] == 0) record.sample.values[function] = not_a_number;
  }
  if (record.is_assessed && record.sample.has_objective()) result.gradient = std::move(record.gradient);
  result.x = std::move(record.sample.x);
  result.values = std::move(record.sample.values);
  result.multipliers = std::move(record.multipliers);
}

}  // namespace n4mcl::core
