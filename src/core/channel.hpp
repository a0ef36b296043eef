// A method's one way to values and gradients, whether those come from the simulator, from differences, or
// from what was kept of a linear function.
#pragma once

#include <memory>

#include "core/constant_functions.hpp"
#include "core/differences/noise_watch.hpp"
#include "core/linear_functions.hpp"
#include "core/simulator.hpp"

namespace n4mcl::core {

class Channel {
 public:
  Channel(const Problem& problem, const Settings& settings, Log& log, Counts& counts);

  // For the methods. Each request returns false if the point is undefined. A sample's x is first moved into
  // the bounds, and values it already knows are not asked for again.

  // Every function, but for an objective that the guard withholds.
  Task<bool> evaluate(Sample& sample) { return evaluate(sample, simulator_.all_functions()); }
  // One function. An objective that the guard withholds is undefined.
  Task<bool> evaluate(Sample& sample, int function) { return evaluate(sample, {function, function}); }
  // Every gradient, at a sample evaluated in full. After a failure `gradients` is of no use.
  Task<bool> differentiate(Sample& sample, Gradients& gradients);
  // One gradient, dense.
  Task<bool> differentiate(Sample& sample, int function, Span gradient);

  // May turn false during a run, if the values belie the mark.
  bool is_linear(int function) const { return linear_.is_linear(function); }
  // Asks for better gradients from the next on: central differences, or new ones for a function that has
  // proved not linear. Returns whether they would be better than the last, in which case a method may
  // differentiate again.
  bool sharpen_gradients();
  // Whether the last gradients have errors of unknown size, so that no verdict may rest on them.
  bool gradients_are_rough() const;
  Scales& scales() { return scales_; }
  // At the start, once it has its gradients.
  void correct_scales(const Sample& start, const Gradients& gradients) {
    scales_.correct(
        start, gradients,
        watch_ ? Errors{watch_->noise().levels(), watch_->resolution().amplifications()} : Errors{});
  }
  // The most by which a function's value errs beyond rounding, as far as is known.
  double noise(int function) const { return watch_ ? watch_->noise().level(function) : 0; }
  // Null while the gradients come from the simulator and nothing has suggested noise.
  NoiseWatch* watch() { return watch_.get(); }
  const NoiseWatch* watch() const { return watch_.get(); }
  // For a method whose trials near this point were not what the gradients promised.
  NoiseWatch& suspect_noise();
  // Whether some point has satisfied every inequality strictly.
  bool has_seen_interior() const { return simulator_.has_seen_interior(); }
  FrameStack& frames() { return simulator_.frames(); }

  // For the monitor and the run.

  Simulator& simulator() { return simulator_; }
  // Null unless gradients are by differences.
  DifferenceGradients* differences() const { return watch_ ? watch_->differences() : nullptr; }
  // A function can keep to its plane at every point seen and still have another gradient here. One more value
  // settles that; gradients are rough afterwards unless every mark has stood. Overwrites `gradients`.
  Task<> confirm_linear_functions(Sample& sample, Gradients& gradients);

 private:
  Task<bool> evaluate(Sample& sample, FunctionRange functions);
  Task<bool> evaluate_and_watch(Sample& sample, FunctionRange functions);
  Task<bool> ask_gradients(const Sample& sample, Gradients& gradients);
  FunctionRange take_unchecked(const Sample& sample);
  Task<> check_pattern(const Sample& sample, const Gradients& gradients);
  Task<bool> ask_and_check_gradients(const Sample& sample, Gradients& gradients);

  const Problem& problem_;
  const Settings& settings_;
  Log& log_;
  Scales scales_;
  Simulator simulator_;
  LinearFunctions linear_;
  ConstantFunctions constants_;
  std::unique_ptr<NoiseWatch> watch_;
  Gradients single_gradient_;
  int marks_relied_on_;  // By the last gradients.
  // What the derivative check has yet to see. Under the guard the objective waits for a feasible point.
  FunctionRange unchecked_;
};

}  // namespace n4mcl::core
