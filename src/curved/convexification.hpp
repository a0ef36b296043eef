// Makes a symmetric matrix positive definite while factorising it.
#pragma once

#include "linalg/matrix.hpp"

namespace n4mcl::curved {

// Overwrites the upper triangle of `matrix` with U such that U U' = matrix + diag(added), added >= 0, working
// from the last row to the first. Negative pivots are reflected and small ones raised to `floor`.
//
// The rows from `first_free` on are the null space of the active constraints. They are treated first and on
// their own, so that if they are positive definite nothing is added to them, whatever the rest holds.
void factorise_convexified(linalg::Block matrix, int first_free, double floor, linalg::Span added);

}  // namespace n4mcl::curved
