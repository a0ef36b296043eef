// The state of a run of the curved method. Its loop is in curved_method.cpp, the judgement of an iterate in
// standing.cpp, and what it tries when there is no new iterate in recovery.cpp.
#pragma once

#include "curved/probes.hpp"
#include "curved/search.hpp"

namespace n4mcl::curved {

class Method {
 public:
  Method(core::Context& context, core::Sample& start, core::Gradients& gradients);

  core::Task<core::Status> run();
  core::FrameStack& frames() { return context_.frames(); }

 private:
  enum class Standing {
    unfinished,
    stationary,
    least_violation,
    awaits_gradients,  // The differences are too rough for a verdict.
    awaits_noise,      // The noise was measured too far away for one.
    unplanned          // Rounding defeated the QP.
  };

  Precision precision() const;
  void centre_models() { models_.centre(iterate_, *gradients_, precision()); }
  void learn_from_history();
  void fit_region_to_constraints();
  void move_to_trial();
  void follow_scales();
  void follow_noise();

  Standing take_stock();
  std::optional<Standing> judge();
  bool has_digits_to_gain(double residual) const;
  bool plan();
  bool concede_implicit_equalities();
  core::Assessment assess();
  double gain_in_doubt() const;
  bool is_violation_stationary(double share) const;
  core::Status verdict(Standing standing) const;

  core::Task<bool> recover(Standing standing);
  core::Task<bool> explain_failed_search(bool was_surprised);
  core::Task<bool> review_noise(double length);
  core::Task<bool> sharpen_gradients();
  core::Task<> differentiate_again();
  void start_afresh(double radius);

  core::Context& context_;
  core::Sample& iterate_;
  core::Gradients* gradients_;
  Models models_;
  Violation violation_;
  Planner planner_;
  Search search_;
  Probes probes_;
  Progress progress_;
  Vector multipliers_;
  Vector diagonal_;           // The size of the objective's second derivative in each scaled variable.
  bool is_doubtful_ = false;  // The errors of the differences could hide a gain that matters.
};

}  // namespace n4mcl::curved
