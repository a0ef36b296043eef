// One solver on one problem, in a process of its own: a crash or a hang costs one row, and the peak memory is
// that of this run alone.
#pragma once

#include <functional>

#include "measure/meter.hpp"
#include "measure/verdict.hpp"

namespace n4mcl::benchmark {

using Solve = std::function<Answer(Meter&)>;

struct Measures {
  Verdict verdict = Verdict::crashed;
  int status = 0;
  double objective = std::numeric_limits<double>::quiet_NaN();
  Tally tally;
  double seconds = 0;  // Outside the simulator.
  double megabytes = 0;

  bool is_solved() const { return verdict == Verdict::solved; }
  bool ends_well() const { return is_solved() || verdict == Verdict::local || verdict == Verdict::unchecked; }
  bool is_breach() const {
    return (!ends_well() && verdict != Verdict::failed) || tally.outside_bounds > 0 ||
           tally.broken_promises > 0;
  }
};

struct Trial {
  Measures measures;
  Vector x;  // Both are empty if the solver never returned.
  Vector multipliers;
};

// Throws std::system_error if the process cannot be made.
Trial run_trial(const Problem& problem, const Solve& solve, int seconds_allowed);

}  // namespace n4mcl::benchmark
