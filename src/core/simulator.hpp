// Single calls of the simulator. This class counts them, enforces their limits, keeps points inside the
// bounds, guards the objective, and turns a refusal, a NaN or an unwritten output into "undefined". When a
// limit is reached or the simulator asks to stop, the coroutine that waits for it is simply never resumed.
#pragma once

#include <optional>

#include "core/exchange.hpp"
#include "core/findings.hpp"
#include "core/lookahead.hpp"
#include "core/result.hpp"
#include "core/sample.hpp"
#include "core/task.hpp"
#include "linalg/deadline.hpp"

namespace n4mcl::core {

class Simulator {
 public:
  struct Reply : std::suspend_always {
    Simulator* simulator;
    void await_suspend(std::coroutine_handle<> waiting) const noexcept { simulator->waiting_ = waiting; }
  };

  Simulator(const Problem& problem, const Settings& settings, Counts& counts);

  const Problem& problem() const { return problem_; }
  const Counts& counts() const { return counts_; }
  FunctionRange all_functions() const { return {objective, problem_.constraints()}; }
  bool guards_objective() const { return settings_.guard_objective && problem_.inequalities > 0; }
  bool has_seen_interior() const { return has_seen_interior_; }
  // The relative rounding of the values: that of single precision while every one so far would fit a REAL.
  double precision() const {
    return is_single_ ? std::numeric_limits<float>::epsilon() : linalg::machine_epsilon;
  }
  // That of the function's first value other than zero.
  double first_magnitude(int function) const { return first_magnitudes_[function]; }
  Findings& findings() { return findings_; }
  FrameStack& frames() { return frames_; }
  Lookahead& lookahead() { return lookahead_; }

  // Moves the sample into the bounds and asks for the values it lacks; false if the point is undefined. An
  // objective that the guard withholds stays unknown, which is a failure only if nothing else was asked for.
  Task<bool> evaluate(Sample& sample, FunctionRange functions);

  // Gradients take three steps: mark the functions, await the call, read each marked one.
  template <class Predicate>
  bool want(const Predicate& is_wanted) {
    bool any = false;
    for (int function = 0; function < problem_.functions(); ++function) {
      wanted_[function] = is_wanted(function);
      any = any || wanted_[function] != 0;
    }
    return any;
  }
  Reply ask_gradients(const Sample& sample);
  // Appends the function's gradient as a row; false if it is undefined.
  bool read_gradient(int function, Gradients& gradients);

  // The free call.
  Reply show(const Sample& sample);
  // Ends the run from within a coroutine.
  Reply halt(Status status);

  // For the run.

  Exchange& exchange() { return exchange_; }
  // What evaluate() asks for first at a new point: under the guard, not the objective.
  FunctionRange first_request(FunctionRange functions) const;
  // Takes the pending request back, uncounted, and ends the run.
  void withdraw(Status status);
  // Goes on from the pending request, which has been answered in exchange().
  void resume();
  // Set once the run is not to be resumed.
  std::optional<Status> interruption() const { return interruption_; }
  // To be enforced once the start has its values, however late that is.
  linalg::Deadline& deadline() { return deadline_; }

 private:
  Reply ask(Query query, const Sample& sample);
  void count(Query query, int calls);
  void fill_exchange(Query query, const Sample& sample);
  bool enter_bounds(Sample& sample) const;
  bool want_unknown(const Sample& sample, FunctionRange functions);
  bool read_listed_entries(int function, Gradients& gradients);
  bool read_every_entry(int function, Gradients& gradients);
  bool read_values(Sample& sample);
  bool is_refused();
  bool fail(double number, Output output);

  const Problem& problem_;
  const Settings& settings_;
  Counts& counts_;
  FrameStack frames_;
  Lookahead lookahead_;
  Exchange exchange_;
  linalg::SmallVector<int> wanted_;  // As NEED, which the simulator might overwrite.
  // The latest point, and the values computed there: the simulator may have kept them for the gradients.
  linalg::SmallVector<double> last_point_;
  linalg::SmallVector<char> computed_;
  linalg::SmallVector<double> first_magnitudes_;
  Findings findings_;
  linalg::Deadline deadline_;
  std::vector<int> sorted_entries_;  // Of the pattern: each row's places, in the order of their variables.
  std::coroutine_handle<> waiting_;
  std::optional<Status> interruption_;
  bool is_single_ = true;
  bool has_seen_interior_ = false;
};

}  // namespace n4mcl::core
