// The solvers that are compared. Each gets values and, if the problem has them, first derivatives.
#pragma once

#include "measure/meter.hpp"
#include "measure/verdict.hpp"

namespace n4mcl::benchmark {

// P0 for each of the library's methods.
inline constexpr double curved_weight = 0;
inline constexpr double linearised_weight = 1e-3;

// Calls N4MCL0 or N4MCL1 with default settings, but for differences where there are no gradients. If
// `iterates` is given, each iterate is added to it.
Answer solve_with_library(Meter& meter, double objective_weight, std::vector<Vector>* iterates = nullptr);
Answer solve_with_slsqp(Meter& meter, double seconds_allowed);
Answer solve_with_cobyla(Meter& meter, double seconds_allowed);
Answer solve_with_ipopt(Meter& meter);

}  // namespace n4mcl::benchmark
