// Errors in a problem's values, as a simulator with an inner tolerance makes them.
#pragma once

#include "problems/problem.hpp"

namespace n4mcl::benchmark {

// Moves each value by up to problem.noise times the larger of 1 and its magnitude. The errors are uniform and
// independent, but the same whenever x is.
void add_noise(const Problem& problem, ConstSpan x, Span values);

}  // namespace n4mcl::benchmark
