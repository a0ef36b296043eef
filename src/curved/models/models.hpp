// A quadratic model of every function round the iterate, in the scaled variables d = (x - iterate) / scales.
// Constraints are numbered from 0 here.
#pragma once

#include <array>

#include "core/differences/noise.hpp"
#include "curved/models/blend.hpp"
#include "curved/models/curvature.hpp"
#include "qp/hessian.hpp"

namespace n4mcl::curved {

// The errors in what the simulator gives.
struct Precision {
  double values;                       // Relative, from rounding.
  double gradients;                    // Relative.
  const core::Noise* noise = nullptr;  // Null if there is none to allow for.
  // Under differences, one a variable: the error of a slope for each unit of error in the values.
  ConstSpan amplifications{};
};

struct Step {
  explicit Step(const core::Problem& problem)
      : move(problem.variables), multipliers(problem.variables + problem.constraints()) {}
  ConstSpan row_multipliers() const { return ConstSpan(multipliers).subspan(move.size()); }

  Vector move;
  Vector multipliers;  // Ordered as DUAL. Those of the bounds are scaled, and may be the trust region's.
};

class Models {
 public:
  Models(const core::Problem& problem, ConstSpan scales, qp::Algebra algebra);
  Models(const Models&) = delete;
  Models& operator=(const Models&) = delete;

  // Centres the models on a point, keeping their curvature.
  void centre(const core::Sample& sample, const core::Gradients& gradients, Precision precision);
  // Moves on by `step` to a new point, and learns from it.
  void move(ConstSpan step, const core::Sample& sample, const core::Gradients& gradients,
            Precision precision);
  // Takes new scales, keeping what was learnt, and returns the ratios to the old ones. The models must then
  // be centred.
  Vector rescale(ConstSpan scales);
  void forget_curvature();
  ConstSpan last_step() const { return last_step_; }

  qp::Algebra algebra() const { return algebra_; }
  // Under sparse algebra there are too many variables for the steps to explore, and so many constraints that
  // whatever is rare in one happens at every step.
  bool is_large() const { return algebra_ == qp::Algebra::sparse; }
  ConstSpan scales() const { return scales_; }
  Precision precision() const { return precision_; }
  double last_length() const { return last_length_; }  // Of a step; 1 before the first.

  // The objective is f, or the blend once that is used. The models must be centred when it changes.
  Blend& blend() { return blend_; }
  double objective_at(const core::Sample& sample) const { return blend_.objective_at(sample); }
  // Where the guard withholds it, the objective counts as zero.
  bool has_objective() const { return has_objective_; }
  double objective() const { return now_->values[core::objective]; }
  ConstSpan gradient() const { return gradient_; }
  double objective_slope() const { return models_[core::objective].slope; }
  double objective_rounding() const { return models_[core::objective].rounding; }
  double objective_noise() const { return models_[core::objective].noise; }
  // |g|, or 1 if that is zero: the unit of multipliers and curvature.
  double gradient_norm() const { return std::isnormal(objective_slope()) ? objective_slope() : 1; }

  double value(int constraint) const { return now_->values[constraint + 1]; }
  const SparseRows& jacobian() const { return now_->jacobian; }
  double slope(int constraint) const { return models_[constraint + 1].slope; }
  double rounding(int constraint) const { return models_[constraint + 1].rounding; }
  double noise(int constraint) const { return models_[constraint + 1].noise; }
  // The largest angle by which the gradient of a constraint may be off.
  double row_precision() const { return row_precision_; }
  double error(int constraint) const { return models_[constraint + 1].error; }
  double convexity(int constraint) const { return models_[constraint + 1].curvature.convexity(); }

  // Adds objective_weight B_0 + sum(multiplier_i B_i) to `hessian`.
  void add_curvature(double objective_weight, ConstSpan multipliers, qp::Hessian& hessian) const;
  // The size of its second derivative in each scaled variable.
  void find_objective_diagonal(Span diagonal);
  // The second derivative of each function in each variable, in the caller's units.
  void list_diagonals(SparseRows& diagonals);
  // The curvature of the Lagrangian along the last step.
  double last_curvature(ConstSpan multipliers) const;

  // The constraints' part of that, less what their models had foreseen.
  double misfit(ConstSpan multipliers) const;

  // The models' gradients at the end of a step, in the caller's units.
  void predict_gradients(ConstSpan step, core::Gradients& gradients);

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
    Vector errors;          // Of the values; these two under differences only.
    Vector amplifications;  // Scaled.
  };

  struct Model {
    Curvature curvature;
    double slope = 0;           // The gradient's length.
    double rounding = 0;        // The error that rounding the variables alone makes in the value.
    double noise = 0;           // The most by which the value errs beyond that.
    double error = 0;           // The model's recent error in the value, for each unit of extent.
    double last_curvature = 0;  // Along the last step.
    double last_misfit = 0;     // The same, less what the model had foreseen.
    double bending = 0;         // step' B step / 2
    double extent = 0;          // The step's squared length in the function's own variables.
  };

  void learn(int function, ConstSpan step, SparseRow before, SparseRow after);
  void blend_objective(const core::Sample& sample);
  void note_errors_of_differences();
  double drop_insignificant_changes(int function);

  qp::Algebra algebra_;
  Blend blend_;
  Vector scales_;
  Precision precision_{};
  bool has_objective_ = false;
  std::vector<Model> models_;
  std::array<Linearisation, 2> linearisations_;
  Linearisation* now_ = &linearisations_.front();
  Linearisation* before_ = &linearisations_.back();
  Vector gradient_;
  Vector last_step_;
  double last_length_ = 1;
  double row_precision_ = 0;
  SparseRows significant_;
  SparseRows change_;
  CurvatureScratch scratch_;
};

}  // namespace n4mcl::curved
