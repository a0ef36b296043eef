// Watches how a run is getting on, and remembers which remedies for a failed search it has used.
#pragma once

#include <bitset>

namespace n4mcl::curved {

// What an accepted step achieved.
struct Stride {
  double length;            // In scales.
  double radius;            // Of the trust region.
  bool is_visible;          // The merit fell by more than the errors in the values.
  bool is_slight;           // The trust region held the fall below what the stopping test lets pass.
  bool is_elastic;          // The linearised constraints conflicted.
  bool is_restoration;      // Feasibility restoration: the objective had no say.
  bool is_cut_short;        // By the trust region alone, at the first trial.
  double violation_before;  // These two are zero if the step was to meet the constraints, or did.
  double violation_after;
};

// Each is tried at most once at an iterate.
enum class Remedy { wider_region, noise, sharper_gradients, shorter_steps, count };

class Progress {
 public:
  void record(const Stride& stride);
  // The gradients, the noise or the models are new, so that the steps before say nothing of those to come.
  void restart() { idle_steps_ = 0; }

  // The violation falls so slowly that feasibility restoration takes over, and f is ignored.
  bool needs_restoration() const { return needs_restoration_; }
  // Restoration has gained next to nothing for several steps.
  bool is_restoration_spent() const;
  // Several steps in a row have gained nothing that the values can show, or have crept.
  bool is_idle() const;

  bool may_try(Remedy remedy);
  // True once after each real move.
  bool may_start_afresh();
  bool has_moved() const { return has_moved_; }

 private:
  std::bitset<static_cast<int>(Remedy::count)> tried_;
  double last_length_ = 0;
  double last_fall_ = 0;  // Of the violation.
  int slow_steps_ = 0;
  int spent_steps_ = 0;
  int idle_steps_ = 0;
  bool needs_restoration_ = false;
  bool has_moved_ = false;
};

// A shorter move, in scales, leaves the run where it was.
inline constexpr double real_move = 1e-6;

}  // namespace n4mcl::curved
