// A method's one way to values and gradients, whether those come from the simulator, from differences, or
// from what was kept of a linear function.
#pragma once

#include <memory>

#include "core/linear_functions.hpp"
#include "core/simulator.hpp"

namespace n4mcl::core {

class DifferenceGradients;

class Channel {
 public:
  Channel(const Problem& problem, const Settings& settings, Counts& counts);
  ~Channel();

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
  // Gradients can be too rough to finish with: differences whose error is not known, or one kept for a
  // function that has since proved not linear. A method calls this when it is near the end or stalls, and on
  // true differentiates again.
  bool sharpen_gradients();
  bool gradients_are_rough() const;
  // Whether some point has satisfied every inequality strictly.
  bool has_seen_interior() const { return simulator_.has_seen_interior(); }
  FrameStack& frames() { return simulator_.frames(); }

  // For the monitor and the run.

  Simulator& simulator() { return simulator_; }
  // Null unless gradients are by differences.
  DifferenceGradients* differences() { return differences_.get(); }
  // A function can keep to its plane at every point seen and still have another gradient here. One more value
  // settles that; gradients are rough afterwards unless every mark has stood. Overwrites `gradients`.
  Task<> confirm_linear_functions(Sample& sample, Gradients& gradients);

 private:
  Task<bool> evaluate(Sample& sample, FunctionRange functions);
  Task<bool> evaluate_and_watch(Sample& sample, FunctionRange functions);
  Task<bool> ask_gradients(const Sample& sample, Gradients& gradients);
  Task<bool> ask_and_check_gradients(const Sample& sample, Gradients& gradients);

  const Problem& problem_;
  Simulator simulator_;
  LinearFunctions linear_;
  std::unique_ptr<DifferenceGradients> differences_;
  Gradients single_gradient_;
  int marks_relied_on_;  // By the last gradients.
  // What the derivative check has yet to see. Under the guard the objective waits for a feasible point.
  FunctionRange unchecked_;
};

}  // namespace n4mcl::core
