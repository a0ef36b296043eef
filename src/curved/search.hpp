// Tries the planner's steps on the simulator until one is good: a rejected one gets a second-order
// correction if only the constraints' curvature spoilt it, and a smaller trust region otherwise.
#pragma once

#include "curved/progress.hpp"
#include "curved/surprise.hpp"
#include "curved/trust_region.hpp"

namespace n4mcl::curved {

class Search {
 public:
  Search(core::Context& context, const core::Sample& iterate, Models& models, const Violation& violation,
         Planner& planner);

  // Plans the first step of an iteration. False if rounding defeated the QP.
  bool plan(bool may_steer);
  // The next two return whether there is a new iterate, which stands in trial(), gradients() and move().
  core::Task<bool> follow_plan();
  // One try along a direction in which a stationary point may be no minimum.
  core::Task<bool> probe_objective(ConstSpan move, double least_fall);

  core::Sample& trial() { return trial_; }
  core::Gradients& gradients() { return *trial_gradients_; }
  // Hands over the trial's gradients, and takes the iterate's old ones as room for the next.
  void exchange_gradients(core::Gradients*& iterates) { std::swap(iterates, trial_gradients_); }
  ConstSpan move() const { return move_; }
  bool was_accepted_at_once() const { return trials_ == 1; }

  const Stride& stride() const { return stride_; }
  // Of the last search.
  const Surprise& surprise() const { return surprise_; }
  void ignore_surprises(int iterations) {
    ignores_surprises_until_ = context_.counts.iterations + iterations;
  }
  // Whether the first step ends on the edge of the trust region.
  bool is_cut_short() const;

  const Merit& merit() const { return merit_; }
  TrustRegion& region() { return region_; }
  const TrustRegion& region() const { return region_; }
  // Sets the radius, and forgets what rejected trials have taught.
  void reopen(double radius);
  core::FrameStack& frames() { return context_.frames(); }

 private:
  // Of a trial whose values are defined.
  struct Outcome {
    bool holds;             // The held inequalities.
    double fall;            // Of the merit; zero if the guard withheld f.
    double corrected_fall;  // The fall predicted after a second-order correction.
    bool is_good;
  };

  bool carries_gradients() const;
  bool is_surprised();
  double invisible_fall() const;
  bool replan();
  bool recentre();
  void shorten(double factor, double size);
  bool place_trial(ConstSpan move);
  bool is_pointless();
  Outcome judge(double slope) const;
  bool runs_away() const;
  bool correct_second_order(const Outcome& outcome, double slope);
  double learn_from(const Outcome& outcome);
  void concede_if_no_interior();
  void note_stride(const Outcome& outcome);
  bool note_curvature();
  void log_trial(const char* verdict) const;

  core::Context& context_;
  const core::Sample& iterate_;
  Models& models_;
  const Violation& violation_;
  Planner& planner_;
  Merit merit_;
  TrustRegion region_;
  Limits limits_;
  core::Sample trial_;
  core::Gradients room_;
  core::Gradients* trial_gradients_ = &room_;
  Vector move_;
  Vector rejected_;
  Stride stride_{};
  int ignores_surprises_until_ = 0;  // The iteration from which a surprise ends a search again.

  // Of this iteration.
  int trials_ = 0;
  int corrections_ = 0;
  int misses_without_interior_ = 0;
  bool was_shortened_ = false;
  bool awaits_gradients_ = false;  // Before any inequality is conceded.
  double corrected_violation_ = 0;
  int hidden_trials_ = 0;        // Whose gain is below the errors of the values.
  bool is_rounded_out_ = false;  // The last trial missed implicit equalities by rounding alone.
  Surprise surprise_;
  bool heeds_surprise_ = true;  // Once at each iterate.
};

}  // namespace n4mcl::curved
