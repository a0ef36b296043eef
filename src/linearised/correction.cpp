#include "linearised/correction.hpp"

namespace n4mcl::linearised {
namespace {

// Each round keeps the gradients of x, so it gains a factor that is about the step times the curvature.
constexpr int most_rounds = 15;
// What is left of the tolerance shows in f, and must stay below the gains of the last iterations.
constexpr double settled_drift = 1e-5;
// Where rounding ends the rounds sooner.
constexpr double usable_drift = 1e-2;

}  // namespace

core::Task<bool> Correction::is_needed(core::Sample& sample) {
  const std::span<const Term> terms = distance_.terms();
  if (std::none_of(terms.begin(), terms.end(), [this](const Term& term) { return may_curve(term); })) {
    co_return false;
  }
  if (!is_needed_) {
    const bool is_defined = co_await evaluate_centre(sample);
    is_needed_ = is_defined && drift(sample) > 1;
  }
  co_return is_needed_;
}

core::Task<double> Correction::correct(core::Sample& sample) {
  double last_drift = linalg::infinity;
  for (int round = 1;; ++round) {
    const bool is_defined = co_await evaluate_centre(sample);
    if (!is_defined) co_return 0;
    const double current = drift(sample);
    if (current <= settled_drift || current > last_drift / 2 || round == most_rounds) break;
    last_drift = current;
    if (!program_.shift_to(sample)) co_return 0;
  }
  co_return drift(sample) <= usable_drift ? distance_.at(sample) : 0;
}

bool Correction::may_curve(const Term& term) const {
  return term.role == Term::Role::flat && !context_.channel.is_linear(term.function);
}

// The largest share of its tolerance that one of them uses.
double Correction::drift(const core::Sample& sample) const {
  double largest = 0;
  for (const Term& term : distance_.terms()) {
    if (may_curve(term)) largest = std::max(largest, term.sign * sample.values[term.function] / term.level);
  }
  return largest;
}

core::Task<bool> Correction::evaluate_centre(core::Sample& sample) {
  linalg::copy(program_.centre(), sample.x);
  sample.forget();
  return context_.channel.evaluate(sample);
}

}  // namespace n4mcl::linearised
