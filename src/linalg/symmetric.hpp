// Factorisations of symmetric matrices.
#pragma once

#include "linalg/matrix.hpp"

namespace n4mcl::linalg {

// Overwrites the lower triangle with its Cholesky factor. False if the matrix is not positive definite.
bool factorise_cholesky(Block matrix);

// Eigenvalues and eigenvectors, with room that is kept from one matrix to the next.
class Eigensystem {
 public:
  // Reads the upper triangle. False if LAPACK did not converge.
  bool compute(ConstBlock matrix);

  ConstSpan values() const { return values_; }  // Ascending.
  Block vectors() { return vectors_.all(); }

 private:
  Matrix vectors_;
  Vector values_;
  Vector work_;
  std::vector<int> integer_work_;
};

}  // namespace n4mcl::linalg
