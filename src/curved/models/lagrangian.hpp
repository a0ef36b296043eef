// The Hessian that the QP is given: the models' curvature weighted by multiplier estimates, with a guess
// where the steps have not yet been, and more stiffness where the last attempt went wrong.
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
  // How far the estimates may move toward a QP's multipliers, from 0 to 1. A QP held back by its box or by
  // convexification has multipliers that leave the gradient unexplained; taken whole, they would swell the
  // Hessian, and with it the next multipliers, without end.
  double credit(const Step& step, double radius);
  void shift(int constraint, double change) { estimates_[constraint] += change; }
  void adopt(const Step& step, double credit);
  double estimate(int constraint, const Step& step, double credit) const {
    return estimates_[constraint] +
           credit * (step.multipliers[length(step.move) + constraint] - estimates_[constraint]);
  }

  // The constraints bent too much over the step for recentring to settle. Returns whether they had before.
  bool stiffen();
  // The merit came out this much higher than planned, over a step of this squared length.
  void resist(double shortfall, double squared_length);
  void record(ConstSpan accepted_move);

  bool has_steps() const { return has_steps_; }
  int unexplored_dimension() const { return length(scratch_) - explorers_.rows(); }
  // The projector on the directions in which no step has gone. A large problem has none.
  const Matrix& unexplored() const { return unexplored_; }

 private:
  void forget_explorers();
  double unexplored_curvature(double force, double radius) const;
  ConstSpan stiffened_estimates(double force);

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
  double resistance_ = 0;
  double warm_curvature_ = 0;
  double guess_factor_ = 1;  // On the curvature of unexplored directions.
};

// Takes `direction` out of the range of an orthogonal projector, unless less than `share` of its length is in
// it. Returns whether it did. `scratch` is as long as a column.
bool remove_direction(Matrix& projector, ConstSpan direction, double share, Span scratch);

}  // namespace n4mcl::curved
