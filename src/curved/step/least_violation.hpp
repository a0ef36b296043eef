// The elastic QP, for when the linearised constraints conflict:
//
//     minimise sum w_i v_i + d'W d / 2   subject to   c_i + a_i'd <= v_i,  or |c_i + a_i'd| <= v_i,
//
// with elastic variables v_i >= 0, which are zero for the held inequalities. The solver needs no columns for
// them: it caps each multiplier at w_i instead.
#pragma once

#include "curved/violation.hpp"
#include "qp/solver.hpp"

namespace n4mcl::curved {

class LeastViolation {
 public:
  LeastViolation(int variables, int constraints, qp::Algebra algebra);

  // Takes the rows of `original`. If `continues`, the last multipliers weigh the models' curvature, which
  // makes the approach to a local minimum of the violation superlinear.
  void prepare(const qp::Program& original, const Violation& violation, Models& models, double radius,
               bool continues);
  // With the limits that `original` has now. False if the held inequalities conflict.
  bool solve(const qp::Program& original);
  // See qp::Solver::correct.
  bool correct(const qp::Program& original);

  const qp::Solver& solver() const { return *solver_; }
  bool gives_way(int constraint) const {
    return std::abs(solver_->multipliers()[program_.variables() + constraint]) == prices_[constraint];
  }

 private:
  void copy_limits(const qp::Program& original);

  qp::Program program_;
  std::unique_ptr<qp::Solver> solver_;
  Vector prices_;
  double radius_ = 1;
};

}  // namespace n4mcl::curved
