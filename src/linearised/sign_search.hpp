// Chapter I: each nonlinear equality is kept on one side only. With the signs of the multipliers the solution
// is that of the true problem (Beuneu, I.II); otherwise the signs are corrected one at a time (Huard, I.III).
#pragma once

#include "linearised/fmclal_feasibility.hpp"

namespace n4mcl::linearised {

// No ending means that the search cannot work on this problem. The point is then a start for the band.
core::Task<Ending> search_signs(Iteration& iteration);

}  // namespace n4mcl::linearised
