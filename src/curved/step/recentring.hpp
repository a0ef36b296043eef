// The thesis's recentring, done on the models. It is a second-order correction, repeated and at no cost in
// simulations: the QP's limits are shifted until c_i + a_i'd + d'B_i d / 2 + margin_i <= 0 holds at its step
// d.
#pragma once

#include "curved/step/margins.hpp"
#include "curved/step/subproblem.hpp"

namespace n4mcl::curved {

// A first step, with what the QP that gave it was made of.
struct Plan {
  explicit Plan(const core::Problem& problem)
      : first(problem), gradient(problem.variables), constants(problem.constraints()) {}

  Step first;
  Vector gradient;
  Vector constants;     // The constraints' values, the violated ones times Limits::relaxation.
  ConstSpan estimates;  // The multipliers in the Hessian; none if it has no curvature of the constraints.
  qp::Convexity convexity{1};
  Budget budget;
};

class Recentring {
 public:
  Recentring(const core::Problem& problem, Models& models, const Violation& violation,
             Subproblem& subproblem);

  // Improves `step`. False if that does not settle: the constraints bend too much over so long a step.
  bool recentre(const Plan& plan, Step& step);
  Margins& margins() { return margins_; }

 private:
  struct Mismatch {
    double share = 0;        // Of the step's length: the constraints' distance from where they should be.
    bool is_costly = false;  // The mismatches, at their prices, would take much of the step's gain.
    bool is_unsafe = false;  // An inequality has lost half of its margin.
  };

  Mismatch aim(const Plan& plan, const Step& step, double margin_share);
  bool lowers_the_violation(const Plan& plan) const;
  void take_new_gradients(const Plan& plan);
  void meet_targets(const Step& step);

  Models& models_;
  const Violation& violation_;
  Subproblem& subproblem_;
  Margins margins_;
  SparseRows relinearised_;
  Vector targets_;  // The models' values at the step, with their margins.
};

}  // namespace n4mcl::curved
