#include "curved/surprise.hpp"

namespace n4mcl::curved {
namespace {

// A miss counts beyond so many roundings, and levels of the noise that is known.
constexpr double rounding_levels = 100;
constexpr double noise_levels = 4;

// A trial that is not this much shorter than the last is a correction of it, and says nothing new.
constexpr double shorter_share = 0.7;

constexpr int persistent_repeats = 2;

}  // namespace

void Surprise::clear() {
  length_ = repeating_length_ = 0;
  repeats_ = 0;
}

void Surprise::note(const core::Sample& trial, ConstSpan move) {
  const double length = linalg::norm(move);
  if (length_ > 0 && length > shorter_share * length_) return;
  const double miss = worst_miss(trial, move) / length;
  // Halfway, in the exponent, between a miss that falls with the length and one that stays.
  const bool is_repeated = length_ > 0 && miss > 0 && miss >= std::sqrt(length / length_) * miss_;
  repeats_ = is_repeated ? repeats_ + 1 : 0;
  if (repeats_ == 1) repeating_length_ = linalg::largest_magnitude(move);
  miss_ = miss;
  length_ = length;
}

bool Surprise::persists() const { return repeats_ >= persistent_repeats; }

double Surprise::worst_miss(const core::Sample& trial, ConstSpan move) const {
  double worst = 0;
  const auto consider = [&worst](double miss, double rounding, double noise, double slope) {
    if (slope > 0 && std::abs(miss) > rounding_levels * rounding + noise_levels * noise)
      worst = std::max(worst, std::abs(miss) / slope);
  };
  if (trial.has_objective() && models_.has_objective()) {
    consider(models_.objective_at(trial) - models_.objective() - linalg::dot(models_.gradient(), move),
             models_.objective_rounding(), models_.objective_noise(), models_.objective_slope());
  }
  for (int constraint = 0; constraint < models_.jacobian().rows(); ++constraint) {
    consider(
        trial.values[constraint + 1] - models_.value(constraint) - models_.jacobian()[constraint].dot(move),
        models_.rounding(constraint), models_.noise(constraint), models_.slope(constraint));
  }
  return worst;
}

}  // namespace n4mcl::curved
