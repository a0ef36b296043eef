#include "core/differences/noise.hpp"

#include <numbers>

namespace n4mcl::core {
namespace {

// The bound of an error that is uniform, as that of rounding is, in standard deviations.
constexpr double bound_in_deviations = std::numbers::sqrt3;

// A few samples give a level to within about this factor.
constexpr double uncertainty = 3;

// noise / |value| is huge where a value happens to be near zero. It is capped at this when it sets the first
// steps.
constexpr double largest_share = 1e-4;

// An adaptive integrator is smooth wherever it keeps its steps, so a short line may miss its noise. What has
// been seen this often only fades, by the factor, at a clean reading.
constexpr int lasting_sightings = 2;
constexpr double fading = 10;

// A value of six digits errs ten thousand times more once it is that much larger.
constexpr double telling_growth = 1e4;

// A level is raised above the measured deviation, the more the fewer the samples: few more often understate
// it, and too low a level makes searches fail.
double level_of(const NoiseReading& reading) {
  return bound_in_deviations * reading.deviation * (1 + 1.0 / reading.samples);
}

}  // namespace

Noise::Noise(const Problem& problem, double stated)
    : problem_(problem),
      stated_(stated),
      share_(std::max(stated, linalg::machine_epsilon)),
      any_(stated > 0) {
  if (!any_) return;
  records_.resize(problem.functions());
  levels_.resize(problem.functions());
}

void Noise::follow(const Sample& sample) {
  for (int function = 0; function < linalg::length(records_); ++function) {
    if (sample.known[function] == 0) continue;
    const Record& record = records_[function];
    const double magnitude = std::abs(sample.values[function]);
    const double then = std::max(record.magnitude, record.usual_size);
    const double measured = then > 0 ? record.level * std::max(1.0, magnitude / then) : record.level;
    levels_[function] = std::max(measured, stated_ * std::max(magnitude, record.usual_size));
  }
}

// A function that varies by more than 1 may still be of size 1 where it matters, near zero. Too small a guess
// costs a measurement, where too large a one would loosen the verdict.
void Noise::note_sizes(const Sample& sample, const Gradients& gradients, ConstSpan variable_sizes) {
  for (int function = 0; function < linalg::length(records_); ++function) {
    double& size = records_[function].usual_size;
    if (size > 0 || sample.known[function] == 0) continue;
    const double change = largest_change(gradients[function], variable_sizes);
    size = std::min(1.0, std::max(std::abs(sample.values[function]), change));
  }
  follow(sample);
}

bool Noise::is_measured() const {
  return std::ranges::any_of(records_, [](const Record& record) { return record.level > 0; });
}

bool Noise::is_unknown(const Sample& sample) const {
  if (stated_ > 0) return false;
  return records_.empty() || (sample.has_objective() && objective_looks_ > 0);
}

bool Noise::is_outdated(int function, const Sample& sample, double factor) const {
  if (!any_ || sample.known[function] == 0) return false;
  const Record& record = records_[function];
  if (record.level == 0 || record.is_absolute) return false;
  const double now = std::max(std::abs(sample.values[function]), record.usual_size);
  const double then = std::max(record.magnitude, record.usual_size);
  return then > factor * now || now > factor * then;
}

bool Noise::is_outgrown(const Sample& sample) const {
  if (stated_ > 0 || records_.empty() || !sample.has_objective()) return false;
  return std::abs(sample.values[objective]) > telling_growth * records_[objective].magnitude;
}

void Noise::record(const Sample& sample, std::span<const NoiseReading> readings, bool adds) {
  records_.resize(problem_.functions());
  levels_.resize(problem_.functions());
  any_ = stated_ > 0;
  if (sample.has_objective())
    objective_looks_ = readings[objective].kind == NoiseReading::Kind::undecided ? objective_looks_ - 1 : 0;
  for (int function = 0; function < problem_.functions(); ++function) {
    Record& record = records_[function];
    const NoiseReading& reading = readings[function];
    const double magnitude = std::max(std::abs(sample.values[function]), reading.magnitude);
    if (reading.kind == NoiseReading::Kind::noisy) {
      const double level = level_of(reading);
      ++record.sightings;
      const bool is_same = adds && level < uncertainty * record.level;
      const int samples = reading.samples + (is_same ? record.samples : 0);
      const double earlier = is_same ? record.samples * record.level * record.level : 0;
      replace(record, std::sqrt((earlier + reading.samples * level * level) / samples), samples, magnitude);
    } else if (reading.kind == NoiseReading::Kind::clean && !adds) {
      const bool lingers =
          record.sightings >= lasting_sightings && record.magnitude < uncertainty * magnitude;
      replace(record, lingers ? record.level / fading : 0, 0, magnitude);
      record.sightings = lingers ? record.sightings - 1 : 0;
    } else if (sample.known[function] != 0) {
      record.magnitude = magnitude;
    }
    any_ = any_ || record.level > 0;
  }
  joint_errors_.add(readings);
  find_share(sample, readings);
  follow(sample);
}

void Noise::replace(Record& record, double level, int samples, double magnitude) {
  const bool has_value_fallen = record.magnitude > uncertainty * uncertainty * magnitude;
  if (has_value_fallen && record.level > 0) record.is_absolute = uncertainty * level > record.level;
  if (level > uncertainty * record.level) record.is_absolute = false;
  record.level = level;
  record.samples = samples;
  record.magnitude = magnitude;
}

// Where the table shows a function's variation, its share is known, and a step must suit the largest.
// Elsewhere the value stands in, which overstates the share of a function near zero, so the least is taken.
void Noise::find_share(const Sample& sample, std::span<const NoiseReading> readings) {
  double known = std::max(stated_, linalg::machine_epsilon);
  double guessed = linalg::infinity;
  for (int function = 0; function < problem_.functions(); ++function) {
    const double magnitude = std::abs(sample.values[function]);
    const double level = records_[function].level;
    if (readings[function].variation > 0) {
      known = std::max(known, (level + linalg::machine_epsilon * magnitude) / readings[function].variation);
    } else if (level > 0) {
      guessed = std::min({guessed, level / magnitude, largest_share});
    }
  }
  share_ = std::min(largest_share, std::isfinite(guessed) ? std::max(known, guessed) : known);
}

}  // namespace n4mcl::core
