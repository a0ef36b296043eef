// What the benchmark can be asked to do.
#pragma once

#include "options.hpp"

namespace n4mcl::benchmark {

// Prints the tables and writes the figure. Returns whether the library's methods were free of breaches.
bool run_study(const Options& options);

}  // namespace n4mcl::benchmark
