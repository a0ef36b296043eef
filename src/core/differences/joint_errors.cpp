#include "core/differences/joint_errors.hpp"

namespace n4mcl::core {
namespace {

// The last few tables count, with a margin for their small number. The weights are seldom known better than
// the least share.
constexpr int least_samples = 4;
constexpr int most_samples = 8;
constexpr double margin = 2;
constexpr double least_share = 0.05;

}  // namespace

void JointErrors::add(std::span<const NoiseReading> readings) {
  for (int term = 0; term < linalg::length(readings[objective].last_terms); ++term) {
    if (readings[objective].last_terms[term] == 0) continue;
    if (linalg::length(samples_) == most_samples) samples_.erase(samples_.begin());
    Vector& errors = samples_.emplace_back();
    for (const NoiseReading& reading : readings) errors.push_back(reading.last_terms[term]);
  }
}

double JointErrors::share_left(ConstSpan weights) const {
  if (linalg::length(samples_) < least_samples) return 1;
  double mean_square = 0;
  for (const Vector& errors : samples_) {
    double independent = 0;
    for (int function = 0; function < linalg::length(errors); ++function)
      independent = std::hypot(independent, weights[function] * errors[function]);
    const double share = linalg::dot(weights, errors) / independent;
    mean_square += share * share / linalg::length(samples_);
  }
  return std::clamp(margin * std::sqrt(mean_square), least_share, 1.0);
}

void JointErrors::fit_to_objective(Span weights) const {
  double product = 0;
  double square = 0;
  for (const Vector& errors : samples_) {
    const double others = linalg::dot(weights, errors) - errors[objective];
    product += others * errors[objective];
    square += others * others;
  }
  linalg::scale(square > 0 ? -product / square : 0, weights.subspan(1));
}

}  // namespace n4mcl::core
