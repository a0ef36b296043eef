// The fraction-to-the-boundary rule, for bounds at or next to which the simulator is undefined, as x log x is
// at 0. Such a variable goes only part of the way to its bound, and the others keep their full step.
#pragma once

#include "core/sample.hpp"
#include "curved/storage.hpp"

namespace n4mcl::curved {

class BoundaryFractions {
 public:
  BoundaryFractions(const core::Problem& problem, ConstSpan scales);

  // How far a variable at x may move towards one of its bounds.
  double room(int variable, double x, bool is_upper) const;

  // The trial was undefined. Returns whether it put some variable on a bound, which the next will not.
  bool blame(ConstSpan iterate, ConstSpan trial);
  void end_iteration(ConstSpan from, ConstSpan to);

 private:
  struct Variable {
    double kept = 0;  // The share of the distance that must be left.
    int failures = 0;
    bool is_fenced = false;  // Its lower bound only keeps it off zero.
  };

  const core::Problem& problem_;
  std::vector<Variable> variables_;  // Empty until a trial is undefined.
};

}  // namespace n4mcl::curved
