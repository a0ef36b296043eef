// A quadratic model of every function round the iterate, in the scaled variables d = (x - iterate) / scales.
// Constraints are numbered from 0 here.
#pragma once

#include <array>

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
  Models(const Models&) = delete;
  Models& operator=(const Models&) = delete;

  // Centres the models on a point, keeping their curvature.
  void centre(const core::Sample& sample, const core::Gradients& gradients, Precision precision);
  // Moves on by `step` to a new point, and learns from it.
  void move(ConstSpan step, const core::Sample& sample, const core::Gradients& gradients,
            Precision precision);
  void forget_curvature();

  ConstSpan scales() const { return scales_; }
  Precision precision() const { return precision_; }
  double last_length() const { return last_length_; }  // Of a step; 1 before the first.

  // Where the guard withholds it, the objective counts as zero.
  bool has_objective() const { return has_objective_; }
  double objective() const { return now_->values[core::objective]; }
  ConstSpan gradient() const { return gradient_; }
  double objective_slope() const { return models_[core::objective].slope; }
  double objective_rounding() const { return models_[core::objective].rounding; }
  // The objective's slope, or 1 if it has none: the unit of multipliers and curvature.
  double force() const { return std::isnormal(objective_slope()) ? objective_slope() : 1; }

  double value(int constraint) const { return now_->values[constraint + 1]; }
  const SparseRows& jacobian() const { return now_->jacobian; }
  double slope(int constraint) const { return models_[constraint + 1].slope; }
  double rounding(int constraint) const { return models_[constraint + 1].rounding; }
  double error(int constraint) const { return models_[constraint + 1].error; }
  double convexity(int constraint) const { return models_[constraint + 1].curvature.convexity(); }

  // Adds objective_weight B_0 + sum(multiplier_i B_i) to `hessian`.
  void add_curvature(double objective_weight, ConstSpan multipliers, Matrix& hessian);
  // The curvature of the Lagrangian along the last step.
  double last_curvature(ConstSpan multipliers) const;

  // Evaluates the constraints' second-order terms at `step`, for the next four.
  void bend(ConstSpan step);
  double bending(int constraint) const { return models_[constraint + 1].bending; }
  double extent(int constraint) const { return models_[constraint + 1].extent; }
  SparseRow gradient_change(int constraint) const { return models_[constraint + 1].curvature.product(); }
  void relinearise(SparseRows& jacobian) const;

 private:
  struct Linearisation {
    Vector values;
    SparseRows objective;
    SparseRows jacobian;
  };

  struct Model {
    Curvature curvature;
    double slope = 0;           // The gradient's length.
    double rounding = 0;        // The error that rounding the variables alone makes in the value.
    double error = 0;           // The model's recent error in the value, for each unit of extent.
    double last_curvature = 0;  // Along the last step.
    double bending = 0;         // step' B step / 2
    double extent = 0;          // The step's squared length in the function's own variables.
  };

  void learn(int function, ConstSpan step, SparseRow before, SparseRow after, double precision);

  ConstSpan scales_;
  Precision precision_{};
  bool has_objective_ = false;
  std::vector<Model> models_;
  std::array<Linearisation, 2> linearisations_;
  Linearisation* now_ = &linearisations_.front();
  Linearisation* before_ = &linearisations_.back();
  Vector gradient_;
  Vector last_step_;
  double last_length_ = 1;
  SparseRows change_;
  CurvatureScratch scratch_;
};

}  // namespace n4mcl::curved
