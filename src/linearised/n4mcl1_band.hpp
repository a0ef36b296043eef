// N4MCL1 (IV.II): nonlinear equalities are relaxed to bands, f is lowered in them, and they are narrowed.
#pragma once

#include "linearised/fmclal_iteration.hpp"

namespace n4mcl::linearised {

core::Task<core::Status> solve_in_bands(Iteration& iteration);

}  // namespace n4mcl::linearised
