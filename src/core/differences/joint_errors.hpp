// Samples of the errors of all functions at once. Those of one simulation often go together, and a weighted
// sum of the functions may then be far cleaner than its terms. Weights are one a function, and 1 for the
// objective.
#pragma once

#include <span>
#include <vector>

#include "core/differences/noise_table.hpp"
#include "core/problem.hpp"

namespace n4mcl::core {

class JointErrors {
 public:
  // Those of one table.
  void add(std::span<const NoiseReading> readings);

  // The noise in the sum, with a margin, over what independent errors would give. At most 1.
  double share_left(ConstSpan weights) const;
  // Multiplies the constraints' weights by the factor that leaves the least noise in the sum.
  void fit_to_objective(Span weights) const;

 private:
  std::vector<Vector> samples_;  // The latest last.
};

}  // namespace n4mcl::core
