// N4MCL0: the linearised method of centres on inequalities (IV.I). The checks of the call, which
// the original made here, serve both methods and are in run/.
#pragma once

#include "linearised/fmclal_iteration.hpp"

namespace n4mcl::linearised {

core::Task<core::Status> solve_inequalities(Iteration& iteration);

}  // namespace n4mcl::linearised
