// The elapsed time that batches save, on a simulator that sleeps.
#pragma once

#include "options.hpp"
#include "problems/sets.hpp"

namespace n4mcl::benchmark {

// Prints a row for each problem. Returns whether each gave the same result on many threads as on one.
bool compare_workers(const ProblemSet& set, const Options& options);

}  // namespace n4mcl::benchmark
