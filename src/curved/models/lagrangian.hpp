// The Hessian that the QP is given:  W = B_0 + sum estimate_i B_i + guess P + damping I.
// P projects on the directions in which no step has gone, of which the models B_i know nothing. The damping
// is Levenberg and Marquardt's, and rises with each rejected trial.
#pragma once

#include "curved/models/models.hpp"

namespace n4mcl::curved {

class Lagrangian {
 public:
  Lagrangian(const core::Problem& problem, Models& models);

  // Takes multipliers ordered as DUAL, and expects the solution to lie close.
  void start_warm(ConstSpan multipliers, ConstSpan scales);
  // The steps so far were those of an earlier run, which went wherever there was need to.
  void trust_history();
  void forget_steps();
  // What failed plans and trials have added to the Hessian.
  void forget_rejections();
  // Each variable's scale is multiplied by its factor.
  void rescale(ConstSpan factors);

  // Returns the least curvature that any direction should have, for steps within `radius`.
  double assemble(double radius, double guess_share, qp::Hessian& hessian);

  ConstSpan estimates() const { return estimates_; }
  // How far the estimates may move toward a QP's multipliers, from 0 to 1. A QP held back by its trust region
  // or by convexification has multipliers that leave the gradient unexplained; taken whole, they would swell
  // the Hessian, and with it the next multipliers, without end.
  double multiplier_weight(const Step& step, double radius);
  void shift(int constraint, double change) { estimates_[constraint] += change; }
  void adopt(const Step& step, double weight);
  double estimate(int constraint, const Step& step, double weight) const {
    return estimates_[constraint] +
           weight * (step.multipliers[length(step.move) + constraint] - estimates_[constraint]);
  }

  // The constraints bent too much over the step for recentring to settle. Returns whether they had before.
  bool stiffen();
  // Adds damping. The merit came out this much higher than planned, over a step of this squared length.
  void damp(double shortfall, double squared_length);
  void record(ConstSpan accepted_move);

  bool has_steps() const { return has_steps_; }
  int unexplored_dimension() const { return length(scratch_) - explorers_.rows(); }
  // The projector on the directions in which no step has gone. A large problem has none.
  const Matrix& unexplored() const { return unexplored_; }

 private:
  void forget_explorers();
  double unexplored_curvature(double gradient_norm, double radius) const;
  ConstSpan stiffened_estimates(double gradient_norm);

  Models& models_;
  int inequalities_;
  Vector estimates_;
  Vector stiffened_;
  Vector scratch_;
  Matrix unexplored_;
  SparseRows explorers_;  // The steps that went in a new direction.
  bool has_steps_ = false;
  bool lacks_objective_ = false;
  double stiffness_ = 0;
  double damping_ = 0;
  double warm_curvature_ = 0;
  double guess_factor_ = 1;  // On the curvature of unexplored directions.
};

// Takes `direction` out of the range of an orthogonal projector, unless less than `share` of its length is in
// it. Returns whether it did. `scratch` is as long as a column.
bool remove_direction(Matrix& projector, ConstSpan direction, double share, Span scratch);

}  // namespace n4mcl::curved
