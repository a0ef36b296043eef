// Factors of the matrix of KktSystem, regularised so that they need no pivoting.
//
// A row that is eliminated before its variables would have a pivot of zero. It gets -r, and so adds a a' / r
// to the Hessian. A larger regularisation r lets the rows give way more, and a smaller one drowns more of the
// Hessian in rounding error.
//
// The sparse part K goes to SparseLdl. The Hessian's columns and the long rows would fill its factors, so
// they make a border B, with a diagonal corner C, and are solved for through the dense matrix C - B'K^-1 B.
#pragma once

#include "linalg/lapack.hpp"
#include "linalg/sparse_ldl.hpp"
#include "qp/sparse/convexifier.hpp"
#include "qp/sparse/scaled_program.hpp"

namespace n4mcl::qp {

class KktFactors {
 public:
  explicit KktFactors(const ScaledProgram& program) : program_(program) {}

  // Needed whenever the program's patterns have grown.
  void analyse();
  // False unless the Hessian is positive definite along the constraints of this stiffness.
  bool factorise(ConstSpan stiffness, double regularisation);
  // After a failure: shows the convexifier each direction of negative curvature that the pivots reveal, to be
  // overcome by this factor. False if there are too many to look at.
  bool blame_negative_pivots(SparseConvexifier& convexifier, double factor);
  // In place, with one entry a constraint.
  void solve(Span x);

 private:
  void fill_sparse_part(ConstSpan stiffness);
  void fill_border(ConstSpan stiffness);
  bool factorise_border();

  const ScaledProgram& program_;
  linalg::SparseLdl ldl_;
  std::vector<int> nodes_;      // The constraints that are in K: every bound, then the short rows.
  std::vector<int> long_rows_;  // As constraints, like the next.
  std::vector<int> border_rows_;
  std::vector<int> slots_;  // In the order in which fill_sparse_part writes the entries.
  linalg::Vector is_free_;  // 1 or 0 for each variable.
  Matrix border_;           // B', and then (L^-1 B)'.
  Matrix scaled_border_;
  Matrix corner_;
  int positive_corners_ = 0;
  double regularisation_ = 0;
  int excess_ = 0;  // Of negative pivots.
  linalg::lapack::IndefiniteFactors corner_factors_;
  linalg::Vector inverse_pivots_;
  linalg::Vector sparse_part_;
  linalg::Vector border_part_;
};

}  // namespace n4mcl::qp
