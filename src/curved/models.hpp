// A quadratic model of every function round the iterate, in the scaled variables d = (x - iterate) / scales.
// Constraints are numbered from 0 here.
#pragma once

#include "core/sample.hpp"
#include "curved/curvature.hpp"
#include "curved/quadratic_program.hpp"

namespace n4mcl::curved {

// Relative errors in what the simulator gives.
struct Precision {
  double values;
  double gradients;
};

struct Step {
  explicit Step(const core::Problem& problem)
      : move(problem.variables), multipliers(problem.variables + problem.constraints()) {}
  ConstSpan row_multipliers() const { return ConstSpan(multipliers).subspan(move.size()); }

  Vector move;
  Vector multipliers;  // Ordered as DUAL. Those of the bounds are scaled, and may be the box's.
};

class Models {
 public:
  Models(const core::Problem& problem, ConstSpan scales);

  // Centres the models on a point, keeping their curvature.
  void centre(const core::Sample& sample, const core::Gradients& gradients, Precision precision);
  // Moves on by `step` to a new point, and learns from it.
  void move(ConstSpan step, const core::Sample& sample, const core::Gradients& gradients,
            Precision precision);
  void forget_curvature();

  ConstSpan scales() const { return scales_; }
  double last_step() const { return last_step_; }  // Its length; 1 before the first.
  Precision precision() const { return precision_; }
  double objective() const { return values_[0]; }
  // The objective's slope, or 1 if it has none: the unit of multipliers and curvature.
  double force() const { return std::isnormal(slopes_[0]) ? slopes_[0] : 1; }
  bool has_objective() const { return has_objective_; }
  double value(int constraint) const { return values_[constraint + 1]; }
  ConstSpan gradient() const { return gradient_; }
  const SparseRows& jacobian() const { return jacobian_; }
  double slope(int constraint) const { return slopes_[constraint + 1]; }
  double objective_slope() const { return slopes_[0]; }
  // The error that rounding the variables alone makes in a function's value.
  double rounding(int constraint) const { return roundings_[constraint + 1]; }
  double objective_rounding() const { return roundings_[0]; }
  // The model's recent error in the value, for each squared unit of step.
  double error(int constraint) const { return errors_[constraint + 1]; }

  // Adds objective_weight B_0 + sum(multiplier_i B_i) to `hessian`.
  void add_curvature(double objective_weight, ConstSpan multipliers, Matrix& hessian);
  double convexity(int constraint) const { return curvatures_[constraint + 1].convexity(); }
  // The curvature of the Lagrangian along the last step.
  double last_curvature(ConstSpan multipliers) const;

  // Evaluates the second-order terms at `step`, for the next three.
  void bend(ConstSpan step);
  double bending(int constraint) const { return bendings_[constraint + 1]; }
  double extent(int constraint) const { return extents_[constraint + 1]; }
  double objective_bending() const { return bendings_[0]; }
  SparseRow gradient_change(int constraint) const { return curvatures_[constraint + 1].product(); }
  // The constraints' gradients at that step.
  void relinearise(SparseRows& jacobian) const;

 private:
  void learn(int function, ConstSpan step, SparseRow before, SparseRow after, double change_of_value,
             double precision);

  ConstSpan scales_;
  Precision precision_{};
  double last_step_ = 1;
  bool has_objective_ = false;
  Vector values_;
  Vector gradient_;
  SparseRows objective_row_;
  SparseRows jacobian_;
  Vector old_values_;
  SparseRows old_objective_row_;
  SparseRows old_jacobian_;
  SparseRows change_;
  Vector slopes_;
  Vector roundings_;
  Vector errors_;
  Vector bendings_;
  Vector extents_;
  Vector last_curvatures_;
  std::vector<Curvature> curvatures_;
  CurvatureScratch scratch_;
};

}  // namespace n4mcl::curved
