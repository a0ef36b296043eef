// The power flow as n4mcl takes it: one simulator, with a pattern.
#pragma once

#include <n4mcl/n4mcl.hpp>

#include "dispatch/power_flow.hpp"

namespace n4mcl::dispatch {

// The model must outlive the problem.
SimulatedProblem problem_of(const PowerFlow& model);

}  // namespace n4mcl::dispatch
