// Chooses a step on the models alone, at no cost in simulations: a first step from the linearised
// constraints, then recentring to allow for their curvature and margins.
#pragma once

#include "curved/lagrangian.hpp"
#include "curved/margins.hpp"
#include "curved/subproblem.hpp"

namespace n4mcl::curved {

struct Limits {
  double radius = 1;      // Of the box, in scales.
  double reach = 1;       // The share of each violation that the step is to remove.
  bool may_steer = true;  // Whether the objective has a say when the constraints conflict.
};

class Planner {
 public:
  Planner(const core::Context& context, Models& models, const Violation& violation);

  void start_warm();
  void forget_steps();

  // The first step. It lowers limits.reach if the box demands that. False if rounding defeated the QP.
  bool plan(const core::Sample& iterate, Limits& limits);
  // A first step that is `move`, which must be tangent to the active constraints at a stationary point.
  bool plan_along(const core::Sample& iterate, ConstSpan move);
  // Improves step(). False if that does not settle: the constraints bend too much over so long a step.
  bool recentre();

  const Step& first_step() const { return first_; }
  const Step& step() const { return step_; }
  Aim aim() const { return subproblem_.aim(); }
  // The fall of the Lagrangian that the first step promises, to first order.
  double gain() const { return gain_; }
  // The first step's multiplier, as far as it is believed.
  double multiplier(int constraint) const { return lagrangian_.estimate(constraint, first_, credit_); }
  bool is_pinched(int constraint) const { return subproblem_.is_pinched(constraint); }
  Lagrangian& lagrangian() { return lagrangian_; }

  void learn_from_rejection(const core::Sample& trial);
  void learn_from_acceptance(ConstSpan move, bool was_at_once);

 private:
  struct Mismatch {
    double distance = 0;     // In scales, from the worst constraint to where it should be.
    bool is_unsafe = false;  // An inequality has lost half of its margin.
  };

  bool solve_linearised(Limits& limits);
  void aim_at_reach(double reach);
  double first_order_gain() const;
  bool multipliers_reshape_the_step();
  Mismatch measure_mismatch(double margin_share);
  void move_linearisation(bool takes_new_gradients);
  bool has_strayed() const;

  const core::Context& context_;
  Models& models_;
  const Violation& violation_;
  Lagrangian lagrangian_;
  Margins margins_;
  Subproblem subproblem_;
  SparseRows relinearised_;
  Step first_;
  Step step_;
  Vector guess_;      // Multipliers, whose signs guess the active set.
  Vector gradient_;   // The QP's, before recentring.
  Vector constants_;  // The constraints' values, less the violation that is out of reach.
  Vector targets_;    // The models' values at the step, with their margins.
  double radius_ = 1;
  Convexity convexity_{1};
  double gain_ = 0;
  double credit_ = 1;
  bool is_first_plan_ = true;  // Of this iteration.
  bool was_relaxed_ = false;   // The last iteration's step.
  bool is_probe_ = false;
};

}  // namespace n4mcl::curved
