// Keeps the noise known as a run goes on, and with it the gradients by differences. It decides when the noise
// is measured: at the start under differences, and again when the values or the gradients stop making sense.
#pragma once

#include "core/differences/difference_gradients.hpp"
#include "core/differences/noise_gauge.hpp"
#include "core/log.hpp"

namespace n4mcl::core {

// What a second look at the noise has shown.
enum class NoiseNews { none, changed, much_larger };

class NoiseWatch {
 public:
  NoiseWatch(Simulator& simulator, const Settings& settings, const Scales& scales, Log& log);

  FrameStack& frames() { return simulator_.frames(); }

  const Noise& noise() const { return noise_; }
  Resolution& resolution() { return resolution_; }
  const Resolution& resolution() const { return resolution_; }
  // Null unless gradients are by differences.
  const DifferenceGradients* differences() const { return differences_ ? &*differences_ : nullptr; }
  DifferenceGradients* differences() { return differences_ ? &*differences_ : nullptr; }

  // Every gradient by differences, at a sample evaluated in full.
  Task<bool> differentiate(const Sample& sample, Gradients& gradients);
  // To be called at each new point whose gradients the simulator supplied.
  Task<> follow(const Sample& sample, const Gradients& gradients);

  const Sample& last_sample() const { return last_; }
  const Gradients& last_gradients() const { return last_gradients_; }
  // Null unless they are the last that were seen.
  const Gradients* gradients_at(const Sample& sample) const {
    return last_.x == sample.x ? &last_gradients_ : nullptr;
  }

  // Whether the levels were stated, or measured near this point.
  bool is_current(const Sample& sample) const;
  // Looks over a line at least this long, in sizes. At one point it looks again only to follow a long line by
  // a usual one.
  Task<NoiseNews> measure(const Sample& sample, const Gradients& gradients, double length = 0);

 private:
  bool has_measured_at(const Sample& sample) const { return was_routine_ && measured_at_ == sample.x; }
  bool may_have_fallen(const Sample& sample) const;
  bool is_due(const Sample& sample) const;
  bool are_erratic(const Sample& sample, const Gradients& gradients) const;
  double routine_length(const Sample& sample, const Gradients& gradients) const;
  void remember(const Sample& sample, const Gradients& gradients);
  Vector levels() const;
  NoiseNews compare(ConstSpan earlier_levels);
  void log_levels();
  void log_steps();

  Simulator& simulator_;
  const Scales& scales_;
  Log& log_;
  Noise noise_;
  NoiseGauge gauge_;
  Resolution resolution_;
  std::optional<DifferenceGradients> differences_;
  Sample last_;  // The last point with gradients.
  Gradients last_gradients_;
  Vector measured_at_;
  bool was_routine_ = false;  // The length of that line.
  double erratic_factor_;
  double due_at_ =
      0;  // The count of calls from which the noise is measured again, and those between such looks.
  double period_;
  double logged_step_ = 0;
};

}  // namespace n4mcl::core
