// FMCLSI: the simplex method with bounded variables (IV.I.2.1 a).
//
// It starts from any basis, feasible or not, and so needs no first phase: the bounds that the start violates
// count as moved out to it while the primal simplex finds an optimum, and FMCLPB then moves them back.
#pragma once

#include "linearised/fmclcb_basis_change.hpp"

namespace n4mcl::linearised {

// Goes on from the basis as it stands, and starts again from the slacks if rounding defeats that. For
// `conflict`, see restore_bound.
Solution maximise(Basis& basis, Vector& conflict);

}  // namespace n4mcl::linearised
