// The steps of the first differences, taken before anything is known of the variables' units. A start far
// below 1 may be a variable in small units, or a zero with rounding error in it. So its step is short at
// first, and is taken again longer if the values do not show it.
#include <numeric>

#include "core/differences/difference_gradients.hpp"
#include "core/start_lengths.hpp"

namespace n4mcl::core {
namespace {

// A step is lost in a function if it changes it by less than this many errors. A short one must reach the
// second figure: a first level of noise rests on two samples, and among many functions some are far too low.
constexpr double usual_errors = 10;
constexpr double short_errors = 300;

// With noise, a lost step is tried again longer only if it was below this share of a size.
constexpr double longest_lost_step = 1e-5;

}  // namespace

// One variable's difference, as it was before its step was lengthened.
struct DifferenceGradients::Attempt {
  int variable;
  Axis axis;
  Vector slopes;
  Vector curvatures;
};

Task<> DifferenceGradients::lengthen_lost_steps(const Sample& sample, FunctionRange functions) {
  std::vector<int> variables(problem_.variables);
  std::iota(variables.begin(), variables.end(), 0);
  while (true) {
    find_terms(sample);
    std::vector<Attempt> attempts;
    for (const int variable : variables) {
      Axis& axis = axes_[variable];
      if (axis.step.length == 0 || !axis.difference.is_complete()) continue;
      const double longer = steps_.lengthen(variable, sample.x[variable], axis.step);
      if (longer <= axis.step.length || !is_lost(sample, variable)) continue;
      const ConstSpan slopes = columns_.part(slopes_, variable);
      const ConstSpan curvatures = columns_.part(curvatures_, variable);
      attempts.push_back(
          {variable, axis, {slopes.begin(), slopes.end()}, {curvatures.begin(), curvatures.end()}});
      axis.step.length = longer;
      axis.difference = LineDifference(axis.places, longer, axis.step.stencil);
    }
    if (attempts.empty()) co_return;
    co_await probe_axes(sample, functions);
    variables.clear();
    for (const Attempt& attempt : attempts) {
      if (reconcile(attempt)) variables.push_back(attempt.variable);
    }
  }
}

// A value near zero may be the difference of large terms, and has their rounding.
void DifferenceGradients::find_terms(const Sample& sample) {
  terms_.assign(problem_.functions(), 0);
  for (int function = known_functions(sample).first; function < problem_.functions(); ++function)
    terms_[function] = std::abs(sample.values[function]);
  for (int variable = 0; variable < problem_.variables; ++variable) {
    const Axis& axis = axes_[variable];
    if (axis.step.length == 0 || !axis.difference.is_complete()) continue;
    for (int place = axis.first_known_place(); place <= axis.places.last; ++place) {
      terms_[columns_.functions(variable)[place]] +=
          std::abs(columns_.part(slopes_, variable)[place] * sample.x[variable]);
    }
  }
}

// A small function may show a step that is lost in all the ordinary ones, and so does not vouch for it.
bool DifferenceGradients::is_lost(const Sample& sample, int variable) {
  const Axis& axis = axes_[variable];
  const double x = sample.x[variable];
  if (noise_.any() && axis.step.length >= longest_lost_step * sizes_[variable]) return false;
  const bool is_short = steps_.is_short(variable, x, axis.step);
  bool is_seen = false;
  bool has_ordinary = false;
  for (int place = axis.first_known_place(); place <= axis.places.last; ++place) {
    const int function = columns_.functions(variable)[place];
    const double slope = std::abs(columns_.part(slopes_, variable)[place]);
    const bool is_ordinary = !is_short || terms_[function] >= least_ordinary_size;
    const bool shows = slope * axis.step.length > least_change(function, is_short);
    if (shows && is_ordinary) return false;
    is_seen = is_seen || shows;
    has_ordinary = has_ordinary || is_ordinary;
  }
  return has_ordinary || !is_seen;
}

double DifferenceGradients::least_change(int function, bool is_short) const {
  const double error = noise_.level(function) + linalg::machine_epsilon * terms_[function];
  return (is_short ? short_errors : usual_errors) * error;
}

// The longer step may be far too long, so the earlier slope stays wherever the two disagree by more than its
// error allows. Returns whether none did.
bool DifferenceGradients::reconcile(const Attempt& earlier) {
  const int variable = earlier.variable;
  Axis& axis = axes_[variable];
  const bool has_failed = !axis.difference.is_complete() ||
                          (earlier.axis.difference.has_objective() && !axis.difference.has_objective());
  if (has_failed) axis = earlier.axis;
  const Span slopes = columns_.part(slopes_, variable);
  bool do_all_agree = !has_failed;
  for (int place = earlier.axis.first_known_place(); place <= axis.places.last; ++place) {
    const double miss = std::abs(slopes[place] - earlier.slopes[place]) * earlier.axis.step.length;
    if (!has_failed && miss <= least_change(columns_.functions(variable)[place], true)) continue;
    slopes[place] = earlier.slopes[place];
    columns_.part(curvatures_, variable)[place] = earlier.curvatures[place];
    do_all_agree = false;
  }
  return do_all_agree;
}

}  // namespace n4mcl::core
