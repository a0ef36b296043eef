// Constraints that hold for every x, such as (a / x) x - a = 0. Their computed gradient is rounding error,
// which a large enough multiplier would turn into a wall. Such a gradient is replaced by zero for as long as
// the value stays at rounding level. So is the forward difference of a constraint that is stationary at zero,
// as at the apex of a cone, which is truncation error.
#pragma once

#include "core/scales.hpp"
#include "core/simulator.hpp"

namespace n4mcl::core {

class ConstantFunctions {
 public:
  ConstantFunctions(Simulator& simulator, const Scales& scales) : simulator_(simulator), scales_(scales) {}

  FrameStack& frames() { return simulator_.frames(); }

  // Whether some constraint's value and gradient are both small enough to be rounding error.
  bool has_suspect(const Sample& sample, const Gradients& gradients) const;
  // One value at some distance tells a new suspect from a constraint in very small units.
  Task<> clear_rounding(const Sample& sample, Gradients& gradients, bool is_differenced);

 private:
  enum class Nature : char { unexamined, constant, varying };

  bool examine(int function, double change, double predicted, bool is_differenced);
  bool is_suspect(const Sample& sample, int function, linalg::SparseRow gradient) const;

  Simulator& simulator_;
  const Scales& scales_;
  std::vector<Nature> natures_;  // Empty until there is a suspect.
};

}  // namespace n4mcl::core
