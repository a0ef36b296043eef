#include "core/differences/difference_gradients.hpp"

#include <numbers>

namespace n4mcl::core {
namespace {

// A measured curvature guides the steps, and corrects forward differences, until the run has gone this share
// of a size.
constexpr double guiding_distance = 0.1;

// The standard deviation of an error over its bound, times a margin.
constexpr double likely_share = 0.8;

}  // namespace

DifferenceGradients::DifferenceGradients(Simulator& simulator, const Scales& scales, const Noise& noise,
                                         Resolution& resolution, Stencil first_stencil)
    : simulator_(simulator),
      problem_(simulator.problem()),
      scales_(scales),
      noise_(noise),
      resolution_(resolution),
      steps_(problem_, scales, noise, resolution),
      leaning_(simulator, nullptr),
      supplied_(simulator),
      first_stencil_(first_stencil),
      stencil_(first_stencil),
      axes_(problem_.variables),
      last_x_(problem_.start),
      probe_(problem_),
      columns_(problem_),
      slopes_(columns_.entries()),
      curvatures_(columns_.entries()) {}

Task<bool> DifferenceGradients::estimate(const Sample& sample, FunctionRange functions,
                                         Gradients& gradients) {
  plan(sample, functions);
  co_await probe_axes(sample, functions);
  if (!resolution_.is_weighed()) co_await lengthen_lost_steps(sample, functions);
  if (!finish_axes()) co_return false;
  remove_truncation();
  columns_.transpose(slopes_, functions, gradients);
  if (!blocked_.empty()) {
    const bool has_room = co_await lean_inward(sample, gradients);
    if (!has_room) co_return false;
    columns_.transpose(slopes_, functions, gradients);
  }
  if (is_whole_) supplied_.overrule(sample, gradients);
  if (is_whole_) publish(sample);
  co_return true;
}

bool DifferenceGradients::has_curvature(const Axis& axis) const {
  return axis.curvature_age <= guiding_distance;
}

void DifferenceGradients::plan(const Sample& sample, FunctionRange functions) {
  is_whole_ = functions.first == known_functions(sample).first && functions.last == problem_.constraints();
  sizes_ = scales_.sizes(sample.x);
  double distance = 0;
  for (int variable = 0; variable < problem_.variables; ++variable) {
    if (sizes_[variable] > 0)
      distance = std::max(distance, std::abs(sample.x[variable] - last_x_[variable]) / sizes_[variable]);
  }
  last_x_ = sample.x;
  const double error = resolution_.error_at(sample);
  for (int variable = 0; variable < problem_.variables; ++variable) {
    Axis& axis = axes_[variable];
    axis.curvature_age += distance;
    const bool is_held =
        !doubts_bounds_ && resolution_.knows_curvature(variable) && resolution_.is_held(variable);
    axis.step = steps_.choose(variable, sample.x[variable], error, is_held ? Stencil::forward : stencil_);
    if (is_held) axis.curvature_age = linalg::infinity;
    // Within a step of the last central difference, half of it is enough for a method that can weigh the
    // error.
    const bool is_near = axis.curvature_age > 0 && axis.curvature_age * sizes_[variable] <= axis.step.length;
    if (is_near && resolution_.has_models()) axis.step.stencil = Stencil::forward;
    axis.places = columns_.places(variable, functions);
    if (axis.places.first > axis.places.last) axis.step.length = 0;
    axis.difference = LineDifference(axis.places, axis.step.length, axis.step.stencil);
  }
}

// In rounds: each variable's first probe, then the second ones and those that stand in for undefined points.
// The probes of a round do not depend on one another.
Task<> DifferenceGradients::probe_axes(const Sample& sample, FunctionRange functions) {
  probe_.x = sample.x;
  Announcement announcement(simulator_.lookahead(), sample.x, supplied_.spared(sample));
  for (bool has_probes = true, is_first = true; std::exchange(has_probes, false); is_first = false) {
    if (announcement.is_wanted()) announce_round(sample, functions, is_first, announcement);
    for (const std::vector<int>& group : columns_.groups()) {
      moving_.clear();
      for (const int variable : group) {
        if (choose_probe(variable, sample.x[variable])) moving_.push_back(variable);
      }
      if (moving_.empty()) continue;
      has_probes = true;
      const bool is_settled = co_await probe_together(sample, functions, moving_);
      if (!is_settled) co_await probe_apart(sample, functions);
    }
  }
}

// The second probes of central differences are sure to follow the first round, and are announced with it.
void DifferenceGradients::announce_round(const Sample& sample, FunctionRange functions, bool is_first,
                                         Announcement& announcement) {
  std::vector<LineDifference> rehearsals;
  rehearsals.reserve(axes_.size());
  for (const Axis& axis : axes_) rehearsals.push_back(axis.difference);
  for (const Stencil round : {Stencil::forward, Stencil::central}) {
    if (round == Stencil::central && !is_first) return;
    for (const std::vector<int>& group : columns_.groups()) {
      std::optional<int> first_function;
      for (const int variable : group) {
        if (axes_[variable].step.stencil < round) continue;
        const auto probe = next_probe(rehearsals[variable], variable, sample.x[variable]);
        if (!probe) continue;
        probe_.x[variable] += probe->step;
        first_function = std::min(first_function.value_or(1), probe->functions.first);
      }
      if (first_function)
        announcement.add(probe_.x, {std::max(functions.first, *first_function), functions.last});
      for (const int variable : group) probe_.x[variable] = sample.x[variable];
    }
  }
}

bool DifferenceGradients::choose_probe(int variable, double x) {
  Axis& axis = axes_[variable];
  axis.probe = next_probe(axis.difference, variable, x);
  return axis.probe.has_value();
}

std::optional<LineDifference::Probe> DifferenceGradients::next_probe(LineDifference& difference, int variable,
                                                                     double x) const {
  return difference.next([&](double step) {
    return x + step >= problem_.lower[variable] && x + step <= problem_.upper[variable] ? (x + step) - x : 0;
  });
}

Task<> DifferenceGradients::probe_apart(const Sample& sample, FunctionRange functions) {
  Announcement announcement(simulator_.lookahead(), sample.x, supplied_.spared(sample));
  for (const int variable : moving_) {
    const LineDifference::Probe probe = axes_[variable].probe.value_or(LineDifference::Probe{});
    probe_.x[variable] += probe.step;
    announcement.add(probe_.x,
                     {std::max(functions.first, std::min(1, probe.functions.first)), functions.last});
    probe_.x[variable] = sample.x[variable];
  }
  for (const int& variable : moving_) co_await probe_together(sample, functions, {&variable, 1});
}

// False if several variables met an undefined point or the guard, which does not tell which of them is to
// blame.
Task<bool> DifferenceGradients::probe_together(const Sample& sample, FunctionRange functions,
                                               std::span<const int> variables) {
  bool wants_objective = false;
  for (const int variable : variables) {
    const LineDifference::Probe probe = axes_[variable].probe.value_or(LineDifference::Probe{});
    probe_.x[variable] += probe.step;
    wants_objective = wants_objective || probe.functions.first == objective;
  }
  if (!wants_objective) functions.first = std::max(functions.first, 1);
  probe_.forget();
  supplied_.continue_to(sample, probe_);
  const bool is_defined = co_await simulator_.evaluate(probe_, functions);
  const bool is_settled =
      variables.size() == 1 || (is_defined && (!wants_objective || probe_.has_objective()));
  for (const int variable : variables) {
    probe_.x[variable] = sample.x[variable];
    if (is_defined && is_settled) record_probe(sample, variable);
  }
  co_return is_settled;
}

void DifferenceGradients::record_probe(const Sample& sample, int variable) {
  Axis& axis = axes_[variable];
  if (!axis.probe) return;
  base_values_.clear();
  probe_values_.clear();
  for (const int function : columns_.functions(variable).first(axis.places.last + 1)) {
    base_values_.push_back(sample.values[function]);
    probe_values_.push_back(probe_.values[function]);
  }
  axis.difference.record(*axis.probe, base_values_, probe_values_, probe_.has_objective(),
                         columns_.part(slopes_, variable), columns_.part(curvatures_, variable));
}

// False, with the failure noted, if some variable has no difference.
bool DifferenceGradients::finish_axes() {
  blocked_.clear();
  for (int variable = 0; variable < problem_.variables; ++variable) {
    Axis& axis = axes_[variable];
    const Span slopes = columns_.part(slopes_, variable);
    if (axis.step.length == 0) {
      linalg::fill(slopes, 0);
      continue;
    }
    if (axis.places.first == objective && !axis.difference.has_objective()) {
      slopes[objective] = columns_.part(curvatures_, variable)[objective] = 0;
      blocked_.push_back(variable);
    }
    if (!axis.difference.is_complete() ||
        !linalg::all_finite(slopes.subspan(axis.places.first, axis.places.last - axis.places.first + 1))) {
      simulator_.findings().note({Failure::Cause::no_differences, {-1, variable}});
      return false;
    }
    if (axis.step.stencil == Stencil::central && is_whole_) axis.curvature_age = 0;
  }
  return true;
}

// A forward difference with the step h is too high by h c / 2.
void DifferenceGradients::remove_truncation() {
  for (int variable = 0; variable < problem_.variables; ++variable) {
    const Axis& axis = axes_[variable];
    if (axis.step.length == 0 || axis.step.stencil != Stencil::forward || !has_curvature(axis)) continue;
    const Span slopes = columns_.part(slopes_, variable);
    const ConstSpan curvatures = columns_.part(curvatures_, variable);
    for (int place = axis.places.first; place <= axis.places.last; ++place)
      slopes[place] -= axis.difference.first_step(place) * curvatures[place] / 2;
  }
}

Task<bool> DifferenceGradients::lean_inward(const Sample& sample, const Gradients& gradients) {
  double length = 0;
  for (const int variable : blocked_)
    length = std::max(length, axes_[variable].step.length / sizes_[variable]);
  const bool has_room =
      co_await leaning_.differentiate({sample, gradients, sizes_, blocked_, length, stencil_});
  for (int k = 0; has_room && k < linalg::length(blocked_); ++k)
    columns_.part(slopes_, blocked_[k])[objective] = leaning_.slopes()[k];
  co_return has_room;
}

// Tells the resolution how each variable's slopes were found. Under noise, central steps that knew no
// curvature may have been far too long, and the next will be better.
void DifferenceGradients::publish(const Sample& sample) {
  const bool was_central = is_central_;
  is_central_ = stencil_ == Stencil::central;
  is_sharp_ = is_central_ && (resolution_.has_models() || !noise_.any() || was_central);
  centre_ = sample.x;
  reaches_.clear();
  for (const Axis& axis : axes_) reaches_.push_back(axis.step.length);
  for (int variable = 0; variable < problem_.variables; ++variable) {
    if (axes_[variable].step.length == 0) continue;
    SlopeQuality quality = quality_of(variable, sample.x[variable]);
    quality.amplification *= likely_share;
    resolution_.note_slopes(variable, quality, has_curvature(axes_[variable]));
  }
  if (is_central_)
    columns_.transpose(curvatures_, known_functions(sample), resolution_.measured_curvatures());
}

// From the weights of the values at the nodes 0, a and b, and the first term that the formula leaves out.
SlopeQuality DifferenceGradients::quality_of(int variable, double x) const {
  if (std::ranges::binary_search(blocked_, variable)) {
    const double length = leaning_.length() * sizes_[variable];
    return {2 / (length * leaning_.tilt()), is_central_ ? leaning_.length() * length : length};
  }
  const Axis& axis = axes_[variable];
  const double a = axis.difference.nodes().first;
  const double b = axis.difference.nodes().second;
  const double natural_length = steps_.natural_length(variable, x);
  if (axis.step.stencil == Stencil::central) {
    const double weight_a = b / (a * (b - a));
    const double weight_b = a / (b * (a - b));
    return {std::hypot(weight_a, weight_b, weight_a + weight_b), std::abs(a * b) / (6 * natural_length)};
  }
  const double distance = axis.curvature_age * sizes_[variable] + std::abs(a) / 3;
  const double uncorrected = has_curvature(axis) ? std::min(1.0, distance / natural_length) : 1;
  return {std::numbers::sqrt2 / std::abs(a), uncorrected * std::abs(a) / 2};
}

bool DifferenceGradients::shorten() {
  for (Axis& axis : axes_) axis.curvature_age = linalg::infinity;
  return steps_.shorten();
}

bool DifferenceGradients::doubt_bounds() {
  sharpen();
  return !std::exchange(doubts_bounds_, true);
}

bool DifferenceGradients::covers(ConstSpan x) const {
  for (int variable = 0; variable < linalg::length(centre_); ++variable) {
    if (std::abs(x[variable] - centre_[variable]) > reaches_[variable]) return false;
  }
  return !centre_.empty();
}

std::pair<double, double> DifferenceGradients::range_of_steps() const {
  std::pair range{linalg::infinity, 0.0};
  for (int variable = 0; variable < problem_.variables; ++variable) {
    if (axes_[variable].step.length == 0) continue;
    const double length = axes_[variable].step.length / sizes_[variable];
    range = {std::min(range.first, length), std::max(range.second, length)};
  }
  return range;
}

}  // namespace n4mcl::core
