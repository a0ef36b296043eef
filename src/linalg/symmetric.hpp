// Factorisations of symmetric matrices.
#pragma once

#include "linalg/matrix.hpp"

namespace n4mcl::linalg {

void mirror_upper_triangle(Block matrix);

// Overwrites the lower triangle with its Cholesky factor. False if the matrix is not positive definite.
bool factorise_cholesky(Block matrix);

// A positive semidefinite matrix M, with M - B and M + B so too, that has the null space of B and is B or -B
// if that is semidefinite. `remainder` is room.
void find_majorant(ConstBlock matrix, Matrix& remainder, Matrix& majorant);

}  // namespace n4mcl::linalg
