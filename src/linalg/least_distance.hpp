// The point of a polyhedron that is nearest the origin.
#pragma once

#include <optional>

#include "linalg/sparse_rows.hpp"

namespace n4mcl::linalg {

// Minimises |p| subject to normals[i] . p <= limits[i], for normals of unit length and limits of order 1.
// Nothing if the polyhedron is empty, or is a wedge so sharp that its faces pass for parallel.
std::optional<Vector> least_distance(const SparseRows& normals, ConstSpan limits, int dimension);

}  // namespace n4mcl::linalg
