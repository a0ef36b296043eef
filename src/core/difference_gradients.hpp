// Gradients by differences. They begin rough, with steps that follow each variable's size. Once sharpened
// they are central, with steps calibrated on the functions themselves and with known errors.
#pragma once

#include "core/directions.hpp"
#include "core/step_ladder.hpp"

namespace n4mcl::core {

// The step, relative to a variable's size, that suits functions accurate to the last bit.
double usual_length(Stencil stencil);

class DifferenceGradients {
 public:
  DifferenceGradients(Simulator& simulator, Stencil rough_stencil);

  FrameStack& frames() { return simulator_.frames(); }

  // The sample knows these functions' values. Rows outside the range are left empty. False if some variable
  // cannot be moved either way.
  Task<bool> estimate(const Sample& sample, FunctionRange functions, Gradients& gradients);

  // Once sharp, gives one variable of the last estimate every rung of the ladder.
  Task<bool> reconsider(const Sample& sample, int variable, Gradients& gradients);

  bool is_rough() const { return is_rough_; }
  void sharpen();
  bool knows_errors_at(const Sample& sample) const;
  // The slope of the objective below which errors no longer need to shrink with it.
  void set_objective_unit(double unit) { objective_unit_ = unit; }
  // Calibration weighs errors against the last gradients estimated, or against these.
  void assume(const Gradients& gradients);

  // Of the last estimate.
  double size(int variable) const { return sizes_[variable]; }
  double entry(int function, int variable) const { return entries_(function, variable); }
  // These two once sharp. The size of a function is its largest change over the size of a variable.
  double error(int function, int variable) const { return errors_(function, variable); }
  double function_size(int function) const { return function_sizes_[function]; }

 private:
  Stencil stencil() const { return is_sharpened_ ? Stencil::central : rough_stencil_; }
  double rough_length(int variable, double x, Stencil stencil) const;
  bool decide_calibration(const Sample& sample);
  void measure_sizes(const Sample& sample);
  Line axis_line(const Sample& sample, int variable, FunctionRange functions);
  Task<> learn_typical_sizes(const Sample& sample, FunctionRange functions);
  Task<bool> measure_variable(const Sample& sample, int variable, FunctionRange functions, bool calibrates);
  Task<bool> complete(const Sample& sample, FunctionRange functions, Gradients& gradients);
  Task<bool> calibrate_variable(const Sample& sample, int variable, FunctionRange functions);
  Task<bool> difference_variable(const Sample& sample, int variable, FunctionRange functions);
  Task<bool> lean_inward(const Sample& sample, const Gradients& gradients);
  Task<bool> difference_in_cone(const Sample& sample, const InwardCone& cone, double length);
  Task<bool> measure_objective(const Sample& sample, double length);
  void store(int variable, FunctionRange functions, ConstSpan slopes, linalg::Matrix& table) const;
  void compress(FunctionRange functions, Gradients& gradients) const;

  Simulator& simulator_;
  const Problem& problem_;
  LineSlopes line_slopes_;
  StepLadder ladder_;
  Stencil rough_stencil_;
  bool is_rough_ = true;
  bool is_sharpened_ = false;  // Ever.
  bool is_calibration_due_ = false;
  bool is_first_ = true;
  Effort effort_ = Effort::quick;
  double objective_unit_ = 0;
  Vector typical_sizes_;  // What a variable's size is when it passes near zero.
  Vector sizes_;
  Vector function_sizes_;
  Vector lengths_;          // Calibrated, in units of the sizes.
  Sample calibrated_at_;    // Knows no value before the first calibration.
  linalg::Matrix entries_;  // One column a variable.
  linalg::Matrix errors_;
  std::vector<int> blocked_;  // Variables that cannot move alone without the guard withholding the objective.
  Vector direction_;
  Vector slopes_;
  double objective_error_ = 0;  // Of the slope that measure_objective left in slopes_.
};

}  // namespace n4mcl::core
