// A random point near another.
#pragma once

#include "core/sample.hpp"
#include "core/seeded_generator.hpp"

namespace n4mcl::core {

// Draws `point` evenly from the part of the bounds that lies within `radius` scales of the centre.
inline void scatter(const Problem& problem, ConstSpan scales, ConstSpan centre, double radius,
                    std::minstd_rand& generator, Sample& point) {
  for (int variable = 0; variable < problem.variables; ++variable) {
    const double reach = radius * scales[variable];
    const double low = std::max(centre[variable] - reach, problem.lower[variable]);
    const double high = std::min(centre[variable] + reach, problem.upper[variable]);
    point.x[variable] = low + (high - low) * static_cast<double>(generator()) / std::minstd_rand::max();
  }
  point.forget();
}

}  // namespace n4mcl::core
