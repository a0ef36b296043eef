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

// Solves matrix v = value metric v, with v' metric v = 1, in room that is kept from one matrix to the next.
class Eigensystem {
 public:
  // Reads upper triangles, and uses up the metric, which is positive definite. Returns how many values are
  // negative: they come first, and the rest may be missing. None, if LAPACK fails.
  int find_negative(ConstBlock matrix, Block metric);

  ConstSpan values() const { return values_; }
  ConstBlock vectors() const { return vectors_.all(); }

 private:
  int find_negative_by_lapack(Block metric);
  int find_negative_by_rotations(Block metric);

  Matrix matrix_;
  Matrix vectors_;
  SmallVector<double> values_;
  Vector work_;
  std::vector<int> integer_work_;
};

}  // namespace n4mcl::linalg
