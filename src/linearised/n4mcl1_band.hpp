// N4MCL1 (IV.II): nonlinear equalities are relaxed to bands, f is lowered in them, and they are narrowed.
#pragma once

#include "linearised/fmclal_iteration.hpp"

namespace n4mcl::linearised {

core::Task<core::Status> solve_in_bands(Iteration& iteration);

// Phase 1 alone: moves the point as far into the first, widest bands as it can.
core::Task<> enter_first_bands(core::Context& context, core::Sample& point, core::Gradients& gradients);

}  // namespace n4mcl::linearised
