// The negative eigenvalues of a symmetric matrix, and their vectors.
#pragma once

#include "linalg/matrix.hpp"

namespace n4mcl::linalg {

// Solves matrix v = value metric v, with v' metric v = 1, in room that is kept from one matrix to the next.
class Eigensystem {
 public:
  // Reads upper triangles, and uses up the metric, which is positive definite. Returns how many values are
  // negative: they come first, and the rest may be missing. None, if LAPACK fails.
  int find_negative(ConstBlock matrix, Block metric);

  ConstSpan values() const { return values_; }
  ConstBlock vectors() const { return vectors_.all(); }

 private:
  int find_negative_by_reduction(Block metric);
  int find_negative_of_tridiagonal();
  int find_negative_by_rotations(Block metric);

  Matrix matrix_;
  Matrix vectors_;
  Matrix tridiagonal_;  // Its diagonal, the one beside that, and a column of room.
  SmallVector<double> values_;
  Vector work_;
  std::vector<int> integer_work_;
};

}  // namespace n4mcl::linalg
