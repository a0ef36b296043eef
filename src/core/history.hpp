// Iterates of an earlier run, from which a method may learn curvature without a simulation.
#pragma once

#include "core/sample.hpp"

namespace n4mcl::core {

struct PastIterate {
  Sample sample;
  Gradients gradients;
};

using History = std::vector<PastIterate>;  // Oldest first.

}  // namespace n4mcl::core
