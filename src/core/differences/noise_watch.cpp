#include "core/differences/noise_watch.hpp"

#include "core/vocabulary.hpp"

namespace n4mcl::core {
namespace {

// Noise that was measured at a far larger objective is measured again once a step gains only so many times
// it.
constexpr double fallen_factor = 100;
constexpr double small_gain = 1e3;

// A slope at the end of a step is erratic if it is this many times what the values and the first slope imply.
// A pole does that too, so each false alarm multiplies the factor by itself.
constexpr double first_erratic_factor = 10;

// With many variables a look costs little beside a gradient, and is made as the run moves: after so many
// calls, and after twice as many each time that the level has stayed within the factor.
constexpr int many_variables = 8;
constexpr double first_period = 20;
constexpr double steady_factor = 3;

// The length of a line, in sizes. It is about that of a forward difference, so that it meets the noise which
// those will. It is at least routine_line, unless a steep constraint shortens it.
constexpr double longest_usual_length = 1e-2;
constexpr double least_length = 1e-7;
constexpr double longest_asked_length = 5e-3;  // Over a longer line, a kink or a pole passes for noise.

// Central differences give way to forward ones again when the noise has fallen by this factor.
constexpr double blunting_fall = 10;

// Factors by which a level must change to be news. Among many functions one will seem to rise much by chance,
// so the second is for the Lagrangian.
constexpr double noticeable = 1.5;
constexpr double much = 5;
constexpr double much_in_any = 30;

// Below IMP = 4, steps are logged when they have changed by this factor.
constexpr double logged_change = 10;
constexpr int most_logged_levels = 20;

}  // namespace

NoiseWatch::NoiseWatch(Simulator& simulator, const Settings& settings, const Scales& scales, Log& log)
    : simulator_(simulator),
      scales_(scales),
      log_(log),
      noise_(simulator.problem(), settings.noise),
      gauge_(simulator, scales, noise_),
      resolution_(simulator.problem(), scales, noise_),
      last_(simulator.problem()),
      erratic_factor_(first_erratic_factor),
      period_(first_period) {
  if (settings.differences == Differences::none) return;
  const Stencil stencil = settings.differences == Differences::forward ? Stencil::forward : Stencil::central;
  differences_.emplace(simulator, scales, noise_, resolution_, stencil);
}

Task<bool> NoiseWatch::differentiate(const Sample& sample, Gradients& gradients) {
  const bool is_supplied = co_await differences_->supplied().ask(sample);
  if (!is_supplied) co_return false;
  noise_.follow(sample);
  if (!resolution_.is_weighed() && noise_.is_unknown(sample)) {
    co_await gauge_.measure_briefly(sample);
    log_levels();
  } else if (may_have_fallen(sample) || noise_.is_outgrown(sample) || is_due(sample)) {
    co_await measure(sample, last_gradients_);
  }
  bool is_defined = co_await differences_->estimate(sample, known_functions(sample), gradients);
  if (is_defined && (noise_.is_unknown(sample) || are_erratic(sample, gradients))) {
    const NoiseNews news = co_await measure(sample, gradients);
    if (news == NoiseNews::much_larger) {
      is_defined = co_await differences_->estimate(sample, known_functions(sample), gradients);
    } else {
      erratic_factor_ *= first_erratic_factor;
    }
  }
  if (!is_defined) co_return false;
  remember(sample, gradients);
  log_steps();
  co_return true;
}

Task<> NoiseWatch::follow(const Sample& sample, const Gradients& gradients) {
  noise_.follow(sample);
  if (may_have_fallen(sample)) co_await measure(sample, gradients);
  remember(sample, gradients);
}

void NoiseWatch::remember(const Sample& sample, const Gradients& gradients) {
  noise_.note_sizes(sample, gradients, scales_.sizes(sample.x));
  resolution_.weigh(sample, gradients, {});
  last_.copy(sample);
  last_gradients_ = gradients;
}

bool NoiseWatch::may_have_fallen(const Sample& sample) const {
  if (!last_.has_objective() || !noise_.is_outdated(objective, sample, fallen_factor)) return false;
  const double gain = std::abs(sample.values[objective] - last_.values[objective]);
  return std::min(gain, std::abs(sample.values[objective])) < small_gain * noise_.level(objective);
}

bool NoiseWatch::is_due(const Sample& sample) const {
  return simulator_.problem().variables >= many_variables && !is_current(sample) &&
         simulator_.counts().simulations >= due_at_;
}

// On a parabola the slopes at the two ends of a step add up to twice the change of the value.
bool NoiseWatch::are_erratic(const Sample& sample, const Gradients& gradients) const {
  Vector step = sample.x;
  linalg::add_multiple(-1, last_.x, step);
  double amplification = 0;
  for (int variable = 0; variable < linalg::length(step); ++variable)
    amplification += std::abs(step[variable]) * resolution_.amplifications()[variable];
  for (int function = 0; function < last_gradients_.rows(); ++function) {
    if (sample.known[function] == 0 || last_.known[function] == 0) continue;
    const linalg::SparseRow before = last_gradients_[function];
    double explained = std::abs(sample.values[function] - last_.values[function]);
    for (int k = 0; k < before.size(); ++k) explained += std::abs(before.values[k] * step[before.indices[k]]);
    const double rounding = linalg::machine_epsilon * sum_of_terms(sample, function, gradients[function]);
    const double error = noise_.level(function) + rounding;
    if (std::abs(gradients[function].dot(step)) > erratic_factor_ * (explained + (1 + amplification) * error))
      return true;
  }
  return false;
}

bool NoiseWatch::is_current(const Sample& sample) const {
  return !noise_.is_measured() || has_measured_at(sample) || gauge_.is_current(sample);
}

Task<NoiseNews> NoiseWatch::measure(const Sample& sample, const Gradients& gradients, double length) {
  if (measured_at_ == sample.x && (was_routine_ || length > 0)) co_return NoiseNews::none;
  measured_at_ = sample.x;
  const Vector earlier = levels();
  const double routine = routine_length(sample, gradients);
  length = std::min(length, longest_asked_length);
  was_routine_ = length <= routine;
  co_await gauge_.measure(sample, gradients, std::max(length, routine));
  const double level = noise_.level(objective);
  const bool is_steady =
      level < steady_factor * earlier[objective] && earlier[objective] < steady_factor * level;
  period_ = is_steady ? 2 * period_ : first_period;
  due_at_ = simulator_.counts().simulations + period_;
  noise_.note_sizes(sample, gradients, scales_.sizes(sample.x));
  co_return compare(earlier);
}

// Noise often grows with the value, so a noisy constraint is not taken far from the value that it has.
double NoiseWatch::routine_length(const Sample& sample, const Gradients& gradients) const {
  const double noise = resolution_.noise();
  const double visible = noise > 0 ? std::sqrt(noise / std::max(resolution_.variation(), noise)) : 0;
  double length = std::clamp(visible, routine_line, longest_usual_length);
  const Vector sizes = scales_.sizes(sample.x);
  for (int function = 1; function < gradients.rows(); ++function) {
    const double change = largest_change(gradients[function], sizes);
    if (noise_.level(function) == 0 || change == 0) continue;
    length =
        std::min(length, std::max(least_length, std::max(1.0, std::abs(sample.values[function])) / change));
  }
  return length;
}

Vector NoiseWatch::levels() const {
  Vector all(simulator_.problem().functions());
  for (int function = 0; function < linalg::length(all); ++function) all[function] = noise_.level(function);
  return all;
}

NoiseNews NoiseWatch::compare(ConstSpan earlier_levels) {
  NoiseNews news = NoiseNews::none;
  double sum_now = 0;
  double sum_then = 0;
  for (int function = 0; function < linalg::length(earlier_levels); ++function) {
    const double now = noise_.level(function);
    const double then = earlier_levels[function];
    if (now > noticeable * then || then > noticeable * now) news = std::max(news, NoiseNews::changed);
    if (now > much_in_any * then) news = NoiseNews::much_larger;
    sum_now = std::hypot(sum_now, resolution_.weights()[function] * now);
    sum_then = std::hypot(sum_then, resolution_.weights()[function] * then);
  }
  if (sum_now > much * sum_then) news = NoiseNews::much_larger;
  if (news != NoiseNews::none) log_levels();
  if (differences_ && blunting_fall * noise_.level(objective) < earlier_levels[objective])
    differences_->blunt();
  return news;
}

void NoiseWatch::log_levels() {
  if (!log_.shows(Detail::iterations)) return;
  std::string text;
  int count = 0;
  for (int function = 0; function < simulator_.problem().functions(); ++function) {
    if (noise_.level(function) == 0 || (++count > most_logged_levels && !log_.shows(Detail::steps))) continue;
    text += format("%s %.1e in ", count > 1 ? "," : "", noise_.level(function));
    text += Vocabulary(simulator_.problem()).function_symbol(function);
  }
  if (count > most_logged_levels && !log_.shows(Detail::steps))
    text += format(" and %d more", count - most_logged_levels);
  log_.paragraph(Detail::iterations, "        noise:" + (count > 0 ? text : " none beyond rounding"));
}

void NoiseWatch::log_steps() {
  if (!log_.shows(Detail::iterations)) return;
  const auto [shortest, longest] = differences_->range_of_steps();
  const bool is_new = longest > logged_change * logged_step_ || logged_step_ > logged_change * longest;
  if (longest == 0 || (!is_new && !log_.shows(Detail::steps))) return;
  logged_step_ = longest;
  log_.line(Detail::iterations, "        %s differences: steps of %.1e to %.1e of a size",
            differences_->is_central() ? "central" : "forward", shortest, longest);
}

}  // namespace n4mcl::core
