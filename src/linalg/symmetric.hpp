// Factorisations of symmetric matrices.
#pragma once

#include "linalg/matrix.hpp"

namespace n4mcl::linalg {

// Overwrites the lower triangle with its Cholesky factor. False if the matrix is not positive definite.
bool factorise_cholesky(Block matrix);

// Solves matrix v = value metric v, with v' metric v = 1, in room that is kept from one matrix to the next.
class Eigensystem {
 public:
  // Reads upper triangles, and uses up the metric, which is positive definite. Returns how many values are
  // negative: they come first. None, if LAPACK fails.
  int find_negative(ConstBlock matrix, Block metric);

  ConstSpan values() const { return values_; }
  ConstBlock vectors() const { return vectors_.all(); }

 private:
  Matrix vectors_;
  Vector values_;
  Vector work_;
  std::vector<int> integer_work_;
};

}  // namespace n4mcl::linalg
