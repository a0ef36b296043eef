// What to aim for when the linearised constraints conflict: the step that violates them least.
#pragma once

#include "curved/qp_solver.hpp"
#include "curved/violation.hpp"

namespace n4mcl::curved {

class LeastViolation {
 public:
  LeastViolation(int variables, int constraints);

  // Takes the rows of `original`. If `continues`, the last multipliers weigh the models' curvature, which
  // makes the approach to a local minimum of the violation superlinear.
  void prepare(const QuadraticProgram& original, const Violation& violation, Models& models, double radius,
               bool continues);
  // With the limits that `original` has now. False if the held inequalities conflict.
  bool solve(const QuadraticProgram& original);

  const QpSolver& solver() const { return solver_; }
  bool gives_way(int constraint) const {
    return std::abs(solver_.multipliers()[program_.variables() + constraint]) == prices_[constraint];
  }

 private:
  void copy_limits(const QuadraticProgram& original);

  QuadraticProgram program_;
  QpSolver solver_;
  Vector prices_;
  double radius_ = 1;
};

}  // namespace n4mcl::curved
