// An order of elimination that keeps sparse rows sparse.
#pragma once

#include "linalg/sparse_rows.hpp"

namespace n4mcl::linalg {

// Sorts `order`, a list of rows, by minimum degree on the graph that joins two rows when they share a column.
// That graph bounds the fill of Gaussian elimination whatever the pivots (George and Ng, 1987).
void order_by_minimum_degree(const SparseRows& rows, int columns, std::span<int> order);

}  // namespace n4mcl::linalg
