// The one way to the simulator. It counts calls, enforces their limits, keeps points inside the bounds,
// guards the objective, and turns a refusal or a NaN into "undefined". When a limit is reached or the
// simulator asks to stop, the method is simply never resumed.
#pragma once

#include <chrono>
#include <optional>

#include "core/exchange.hpp"
#include "core/result.hpp"
#include "core/sample.hpp"
#include "core/task.hpp"

namespace n4mcl::core {

class Channel {
 public:
  Channel(const Problem& problem, const Settings& settings, Counts& counts);

  // For the methods. Each request returns false if the point is undefined. A sample's x is first moved into
  // the bounds, and values it already knows are not asked for again.

  // Every function, but for an objective that the guard withholds.
  Task<bool> evaluate(Sample& sample);
  // One function. An objective that the guard withholds is undefined.
  Task<bool> evaluate(Sample& sample, int function);
  // Every gradient, at a sample evaluated in full. After a failure `gradients` is of no use.
  Task<bool> differentiate(Sample& sample, Gradients& gradients);
  // One gradient, dense.
  Task<bool> differentiate(Sample& sample, int function, Span gradient);
  // The free call.
  Task<> show(const Sample& sample);

  // May turn false during a run, if the values belie the mark.
  bool is_linear(int function) const { return linear_[function] != 0; }
  // Forward differences are too rough to finish with. A method calls this when it is near the end or stalls,
  // and on true differentiates again: gradients are central differences from now on.
  bool sharpen_gradients() { return false; }
  bool gradients_are_rough() const { return false; }
  // Whether some point has satisfied every inequality strictly.
  bool has_seen_interior() const { return has_seen_interior_; }
  FrameStack& frames() { return frames_; }

  // For the run.

  Exchange& exchange() { return exchange_; }
  // Goes on from the pending request, which has been answered in exchange().
  void resume();
  // Set once the method is not to be resumed.
  std::optional<Status> interruption() const { return interruption_; }
  // The simulator's answer at the last undefined point, or -1 for a NaN or an infinity.
  int refusal() const { return refusal_; }

 private:
  struct Reply : std::suspend_always {
    Channel* channel;
    void await_suspend(std::coroutine_handle<> waiting) const noexcept { channel->waiting_ = waiting; }
  };

  // Asks for the functions marked in wanted_.
  Reply ask(Query query, const Sample& sample);
  bool enter_bounds(Sample& sample) const;
  bool want_unknown(const Sample& sample, int first, int last);
  bool guard_allows(const Sample& sample) const;
  Query gradient_query(const Sample& sample) const;
  bool read_values(Sample& sample);
  bool read_gradient(int function);

  const Problem& problem_;
  const Settings& settings_;
  Counts& counts_;
  FrameStack frames_;
  Exchange exchange_;
  std::vector<char> wanted_;
  std::vector<char> linear_;
  Gradients linear_gradients_;
  Sample last_;  // What the simulator computed at its latest point, and may have kept for the gradients.
  std::chrono::steady_clock::time_point began_;
  std::coroutine_handle<> waiting_;
  std::optional<Status> interruption_;
  int refusal_ = -1;
  bool has_seen_interior_ = false;
};

}  // namespace n4mcl::core
