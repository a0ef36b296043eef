// N4MCL0: the linearised method of centres on inequalities and linear equalities (IV.I).
#pragma once

#include "linearised/fmclal_iteration.hpp"

namespace n4mcl::linearised {

core::Task<core::Status> solve_inequalities(Iteration& iteration);

}  // namespace n4mcl::linearised
