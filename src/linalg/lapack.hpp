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

}  // namespace n4mcl::linalg::lapack
