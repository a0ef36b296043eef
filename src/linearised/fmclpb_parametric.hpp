// FMCLPB: brings a variable back within its bounds by moving the bound, not the variable (IV.I.2.1 b).
//
// The bound starts where the variable stands, so the basis is feasible as well as optimal. The variable
// leaves the basis and is carried along by its bound; each basic variable that meets a bound on the way is
// exchanged so that the basis stays optimal. Unlike the dual simplex, this never lets another variable out.
#pragma once

#include "linearised/fmclcb_basis_change.hpp"

namespace n4mcl::linearised {

// The basis must be optimal. If the program proves infeasible, `conflict` gets one weight a row, not
// negative, such that no x within its bounds satisfies the weighted sum of the rows.
Solution restore_bound(Basis& basis, int variable, Vector& conflict);

}  // namespace n4mcl::linearised
