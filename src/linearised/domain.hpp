// The set in which the method moves, D(x) in the thesis: an interval for each constraint. An inequality's
// ends at zero; an equality's is its band, or a half-line in the sign search.
#pragma once

#include "core/monitor.hpp"

namespace n4mcl::linearised {

struct Domain {
  // The inequalities as they are, and each equality met.
  explicit Domain(const core::Context& context)
      : lower(context.problem.functions(), -linalg::infinity),
        upper(context.problem.functions(), 0),
        is_pinned(context.problem.functions()) {
    for (int function = context.problem.inequalities + 1; function < linalg::length(lower); ++function) {
      // Far enough within the tolerance that what is left does not show in f, unless noise forbids that.
      const double tolerance = context.monitor.equality_tolerance(function);
      const double width = std::clamp(2 * context.channel.noise(function), 1e-3 * tolerance, tolerance);
      lower[function] = -width;
      upper[function] = width;
    }
  }

  // By how much the constraint is outside its interval; negative inside.
  double excess(const core::Sample& sample, int function) const {
    return std::max(lower[function] - sample.values[function], sample.values[function] - upper[function]);
  }

  bool contains(const core::Sample& sample) const {
    for (int function = 1; function < linalg::length(lower); ++function) {
      if (excess(sample, function) > 0) return false;
    }
    return true;
  }

  linalg::Vector lower;  // One a function; the objective's is not used.
  linalg::Vector upper;
  std::vector<char> is_pinned;  // An equality that every step meets, as if it were linear.
};

}  // namespace n4mcl::linearised
