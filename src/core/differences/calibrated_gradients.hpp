// Gradients by central differences whose steps and errors come from a ladder of steps, and from nothing else.
// They cost four calls a variable or more, and serve the derivative check, which must trust no model.
#pragma once

#include "core/differences/leaning.hpp"

namespace n4mcl::core {

// The step of a central difference, relative to a variable's size, that suits values accurate to the last
// bit.
double usual_central_length();

class CalibratedGradients {
 public:
  // Errors are weighed against the given gradients, which also show the way inside the inequalities.
  CalibratedGradients(Simulator& simulator, const Scales& scales, const Sample& sample,
                      const Gradients& given);

  FrameStack& frames() { return simulator_.frames(); }

  // Each is false if some variable cannot be moved.
  Task<bool> estimate();
  // Gives one variable every rung of the ladder.
  Task<bool> reconsider(int variable);

  double size(int variable) const { return sizes_[variable]; }
  // One row a function, with the slopes that are not zero; and their errors, at the same places.
  Gradients slopes() const { return by_functions(&Entry::slope); }
  Gradients errors() const { return by_functions(&Entry::error); }
  // The largest among the slopes that are zero, times the variable's size.
  double error_of_zeros(int function) const { return errors_of_zeros_[function]; }
  // Its largest change over the size of a variable.
  double function_size(int function) const { return function_sizes_[function]; }

 private:
  struct Entry {
    int function;
    double slope;
    double error;
  };

  // From zero, in sizes.
  double remoteness_of(int variable) const { return std::abs(sample_.x[variable]) / sizes_[variable]; }
  double usual_length(int variable) const;
  Task<bool> calibrate(int variable, Effort effort);
  Task<bool> lean_inward();
  void note(int variable, Entry entry);
  Gradients by_functions(double Entry::*number) const;

  Simulator& simulator_;
  const Problem& problem_;
  const Sample& sample_;
  StepLadder ladder_;
  Leaning leaning_;
  Vector sizes_;
  Vector function_sizes_;
  Vector direction_;
  std::vector<std::vector<Entry>> columns_;  // One a variable.
  Vector errors_of_zeros_;
  std::vector<int> blocked_;  // Variables that cannot move alone without the guard withholding the objective.
  double blocked_length_ = 0;
};

}  // namespace n4mcl::core
