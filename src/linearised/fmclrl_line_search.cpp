#include "linearised/fmclrl_line_search.hpp"

namespace n4mcl::linearised {
namespace {

// Omega is aimed at this share of the slack, to stay inside. Tangents taken on one level set of a quadratic
// meet at its minimum, so the accuracy of omega shows in that of z.
constexpr double root_accuracy = 0.01;
// Y is kept once it has this share of the F-distance that the profiles promise.
constexpr double centre_accuracy = 0.8;
// A function that explodes at the far end makes interpolation fall too short.
constexpr double least_root_share = 1e-4;
// Interpolation has this many trials to itself, then takes turns with bisection.
constexpr int trusted_trials = 2;
constexpr int most_root_trials = 12;
constexpr int most_centre_trials = 6;
constexpr int most_refusals = 8;

// After an undefined point: first a little, in case it was an accident, then by much.
double retreat(int refusals) { return refusals == 0 ? 0.9 : 0.4; }

}  // namespace

LineSearch::LineSearch(const core::Context& context, const core::Sample& point,
                       const core::Gradients& gradients, const Distance& distance)
    : context_(context),
      point_(point),
      gradients_(gradients),
      distance_(distance),
      end_(context.problem.variables),
      step_(context.problem.variables),
      boundary_(context.problem),
      centre_(context.problem),
      trial_(context.problem) {}

void LineSearch::begin(core::ConstSpan end, std::span<const int> suspects) {
  linalg::copy(end, end_);
  linalg::copy(end, step_);
  linalg::add_multiple(-1, point_.x, step_);
  suspects_.assign(suspects.begin(), suspects.end());
  const std::span<const Term> terms = distance_.terms();
  if (profiles_.size() < terms.size()) profiles_.resize(terms.size());
  for (int term = 0; term < linalg::length(terms); ++term) {
    profiles_[term].reset(slack(point_, term),
                          -terms[term].sign * gradients_[terms[term].function].dot(step_));
  }
  omega_ = reach_ = 1;
  binding_ = none;
  place(boundary_, omega_);
}

core::Task<> LineSearch::find_boundary() {
  int refusals = 0;
  for (std::size_t next = 0; next < suspects_.size() && omega_ > 0;) {
    const int term = suspects_[next];
    const bool is_defined = co_await probe(boundary_, omega_, term);
    if (!is_defined) {
      omega_ = reach_ = refusals < most_refusals ? retreat(refusals) * omega_ : 0;
      ++refusals;
      place(boundary_, omega_);
      continue;
    }
    if (slack(boundary_, term) < 0) co_await find_root(term, omega_);
    ++next;
  }
}

// Moves omega to just inside the term's root. Interpolation gives way to bisection when it gains too little.
core::Task<> LineSearch::find_root(int term, double outside) {
  const Profile& profile = profiles_[term];
  double inside = 0;
  for (int trial = 0; trial < most_root_trials && profile.depth(outside) > 0; ++trial) {
    double theta = profile.crossing(root_accuracy, inside, outside);
    if (inside == 0) {
      theta = std::clamp(theta, least_root_share * outside, (trial < trusted_trials ? 1 : 0.5) * outside);
    } else if (trial % 2 == 1 && trial >= trusted_trials) {
      theta = std::sqrt(inside * outside);
    }
    place(trial_, theta);
    if (trial_.x == point_.x) break;
    const bool is_defined = co_await probe(trial_, theta, term);
    if (!is_defined || slack(trial_, term) < 0) {
      outside = is_defined ? theta : inside + retreat(0) * (theta - inside);
      continue;
    }
    inside = theta;
    std::swap(boundary_, trial_);
    const bool is_on_boundary = slack(boundary_, term) <= 3 * root_accuracy * profile.depth(theta);
    if (is_on_boundary || inside >= (1 - root_accuracy) * outside) break;
  }
  omega_ = inside;
  reach_ = inside > 0 ? outside : 0;
  binding_ = inside > 0 ? term : none;
}

core::Task<double> LineSearch::find_centre(double rival) {
  double best = 0;
  for (int trial = 0; trial < most_centre_trials && reach_ > 0; ++trial) {
    const double theta = predicted_centre();
    const double promise = predicted_distance(theta);
    if (!(promise > std::max(rival, best / centre_accuracy))) break;
    const double found = co_await measure_centre(theta);
    if (found > best) {
      best = found;
      std::swap(centre_, trial_);
    } else if (found == -linalg::infinity) {
      reach_ = std::min(reach_, retreat(trial) * theta);
    }
  }
  co_return best;
}

// The F-distance at theta, or as soon as one term is violated, that term's margin.
core::Task<double> LineSearch::measure_centre(double theta) {
  const std::span<const Term> terms = distance_.terms();
  place(trial_, theta);
  if (trial_.x == point_.x) co_return -linalg::infinity;
  if (trial_.x == boundary_.x) trial_ = boundary_;
  int violated = none;
  for (const int term : suspects_) {
    if (terms[term].function == core::objective) continue;  // It comes with all the rest.
    const bool is_defined = co_await probe(trial_, theta, term);
    if (!is_defined) co_return -linalg::infinity;
    if (slack(trial_, term) >= 0) continue;
    violated = term;
    break;
  }
  if (violated == none) {
    const bool is_defined = co_await context_.channel.evaluate(trial_);
    if (!is_defined) co_return -linalg::infinity;
    for (int term = 0; term < linalg::length(terms); ++term) {
      if (trial_.known[terms[term].function] == 0) continue;
      profiles_[term].record(theta, slack(trial_, term));
      if (violated == none && slack(trial_, term) < 0) violated = term;
    }
    if (violated == none) co_return distance_.at(trial_);
  }
  const double margin = terms[violated].margin(slack(trial_, violated));
  if (theta <= omega_ && terms[violated].role != Term::Role::flat) co_await find_root(violated, theta);
  co_return margin;
}

void LineSearch::place(core::Sample& sample, double theta) const {
  sample.forget();
  if (theta == 1) return linalg::copy(end_, sample.x);
  linalg::copy(point_.x, sample.x);
  linalg::add_multiple(theta, step_, sample.x);
}

core::Task<bool> LineSearch::probe(core::Sample& sample, double theta, int term) {
  const bool is_defined = co_await context_.channel.evaluate(sample, distance_.terms()[term].function);
  if (is_defined) profiles_[term].record(theta, slack(sample, term));
  co_return is_defined;
}

double LineSearch::slack(const core::Sample& sample, int term) const {
  const Term& side = distance_.terms()[term];
  return side.slack(sample.values[side.function]);
}

double LineSearch::predicted_distance(double theta) const {
  const std::span<const Term> terms = distance_.terms();
  double least = linalg::infinity;
  for (int term = 0; term < linalg::length(terms); ++term) {
    least = std::min(least, terms[term].margin(profiles_[term].at(theta)));
  }
  return least;
}

// By golden sections, which need no smoothness where two terms cross.
double LineSearch::predicted_centre() const {
  constexpr int sections = 30;
  constexpr double golden = 0.6180339887498949;
  double low = 0;
  double high = reach_;
  for (int section = 0; section < sections; ++section) {
    const double left = high - golden * (high - low);
    const double right = low + golden * (high - low);
    if (predicted_distance(left) >= predicted_distance(right)) {
      high = right;
    } else {
      low = left;
    }
  }
  // Omega is simulated already, and at z the variables are exactly on their bounds.
  constexpr double as_good = 1 - 1e-4;
  return predicted_distance(omega_) >= as_good * predicted_distance(low) ? omega_ : low;
}

}  // namespace n4mcl::linearised
