// Typed calls of LAPACK. Empty operands never reach it: its error handler stops the program.
#pragma once

#include "linalg/matrix.hpp"

namespace n4mcl::linalg::lapack {

// Inverts square matrices by LU factors, and keeps its work space from one to the next.
class Inverter {
 public:
  // In place. False, with `a` spoilt, if a pivot is zero.
  bool invert(Block a);

 private:
  std::vector<int> pivots_;
  Vector work_;
};

// L D L' factors of a symmetric matrix that may be indefinite, by Bunch and Kaufman's pivoting.
class IndefiniteFactors {
 public:
  // Reads the lower triangle. False if a pivot is zero or not finite.
  bool factorise(const Matrix& a);
  int negative_eigenvalues() const;
  void solve(Span x) const;

 private:
  Matrix factors_;
  std::vector<int> pivots_;
  Vector work_;
};

}  // namespace n4mcl::linalg::lapack
