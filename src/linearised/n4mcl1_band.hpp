// N4MCL1: each nonlinear equality is relaxed to a band, f is lowered within the bands, and they are narrowed
// (IV.II).
#pragma once

#include "linearised/fmclal_iteration.hpp"

namespace n4mcl::linearised {

core::Task<core::Status> solve_in_bands(Iteration& iteration);

}  // namespace n4mcl::linearised
