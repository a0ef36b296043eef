// What to aim for when the linearised constraints conflict: the step that violates them least.
#pragma once

#include "curved/models.hpp"
#include "curved/qp_solver.hpp"

namespace n4mcl::curved {

class LeastViolation {
 public:
  LeastViolation(int variables, int constraints);

  // Minimises sum(prices_i violation_i) from now on; an infinite price holds a row. If `curved`, the last
  // multipliers weigh the models' curvature, which makes the approach to a local minimum of the violation
  // fast.
  void prepare(const QuadraticProgram& original, ConstSpan prices, Models& models, bool curved,
               double radius);
  // With the limits that `original` has now, within the radius. False if the held rows conflict.
  bool solve(const QuadraticProgram& original);

  const QpSolver& solver() const { return solver_; }

 private:
  void copy_limits(const QuadraticProgram& original);

  QuadraticProgram program_;
  QpSolver solver_;
  Vector guess_;
  double radius_ = 1;
};

}  // namespace n4mcl::curved
