// Chooses a step on the models alone, at no cost in simulations: a first step from the linearised
// constraints, which recentring then improves.
#pragma once

#include "curved/models/lagrangian.hpp"
#include "curved/step/recentring.hpp"

namespace n4mcl::curved {

struct Limits {
  double radius = 1;                   // Of the trust region, in scales.
  double relaxation = 1;               // theta: the step is to meet theta c + a'd = 0 for a violated c.
  double guess_share = 1;              // Of the curvature that unexplored directions are usually given.
  double flattest = linalg::infinity;  // See TrustRegion, for the next too.
  bool is_concave = false;
  bool may_steer = true;  // Whether the objective has a say when the constraints conflict.
};

class Planner {
 public:
  Planner(const core::Context& context, Models& models, const Violation& violation);

  void start_warm();
  void forget_steps();

  // The largest move, in scales, of the shortest step that meets the linearised constraints. Zero if none
  // does.
  double distance_to_constraints(const core::Sample& iterate);
  // The first step. It lowers limits.relaxation if the trust region demands that. False if rounding defeated
  // the QP.
  bool plan(const core::Sample& iterate, Limits& limits);
  // A first step that is `move`, which must be tangent to the active constraints at a stationary point.
  bool plan_along(const core::Sample& iterate, ConstSpan move);
  bool recentre() { return recentring_.recentre(plan_, step_); }

  const Step& first_step() const { return plan_.first; }
  const Step& step() const { return step_; }
  Aim aim() const { return subproblem_.aim(); }
  // The fall of the Lagrangian that the first step promises, to first order.
  double gain() const { return std::abs(gain_); }
  // The fall that errors of these sizes in the scaled gradient could hide.
  double gain_from(ConstSpan errors) const { return subproblem_.gain_from(errors); }
  // The first step's multiplier, as far as it is believed.
  double multiplier(int constraint) const {
    return lagrangian_.estimate(constraint, plan_.first, multiplier_weight_);
  }
  bool is_implicit_equality(int constraint) const { return subproblem_.is_implicit_equality(constraint); }
  // Whether the step's limit on that side comes from a bound, and not from the trust region.
  bool is_bound(const core::Sample& iterate, int variable, bool is_upper) const {
    return subproblem_.is_bound(iterate, variable, is_upper);
  }
  Lagrangian& lagrangian() { return lagrangian_; }

  void learn_from_rejection(const core::Sample& trial);
  // Returns whether the next plan will differ even in the same trust region.
  bool learn_from_failure(const core::Sample& iterate, const core::Sample& trial) {
    return subproblem_.fractions().blame(iterate.x, trial.x);
  }
  void learn_from_acceptance(const core::Sample& iterate, const core::Sample& trial, ConstSpan move,
                             bool was_at_once);

 private:
  bool find_first_step(Limits& limits);
  bool solve_linearised(Limits& limits);
  void relax_constraints(double relaxation);
  void foresee_the_active_set();
  bool revise_hessian(bool is_first_plan);
  bool multipliers_reshape_the_step();

  const core::Context& context_;
  Models& models_;
  const Violation& violation_;
  Lagrangian lagrangian_;
  Subproblem subproblem_;
  Recentring recentring_;
  Plan plan_;
  Step step_;
  Vector guess_;  // Multipliers, whose signs guess the active set.
  double gain_ = 0;
  double multiplier_weight_ = 1;
  bool is_first_plan_ = true;  // Of this iteration.
  bool was_elastic_ = false;   // The last iteration's step.
};

}  // namespace n4mcl::curved
