// Makes an assembled Hessian more convex, term by term.
//
// A term B gets a share t of |B| - B, which is positive semidefinite: t = 1/2 takes away its negative
// curvature, and t = 1 reflects it. A multiple of the identity would do too, but in a discretised problem it
// stiffens the smooth directions, which the terms leave nearly free, as much as the rough ones. And the
// shares are each term's own: among thousands some are always badly learnt, and must not hold back the rest.
#pragma once

#include "qp/sparse/assembled_hessian.hpp"

namespace n4mcl::qp {

class SparseConvexifier {
 public:
  explicit SparseConvexifier(AssembledHessian& hessian) : hessian_(hessian) {}

  // The Hessian has new terms, or has been restored: every share is zero.
  void forget(bool has_new_terms);
  bool has_acted() const { return !shares_.empty(); }
  double least_share() const { return least_share_; }

  // Notes how the terms that bend down along `direction` should give it this much more curvature.
  void blame(SparseRow direction, double curvature);
  // Acts on those notes. False if there were none.
  bool raise_blamed();
  // Beyond a share of 1, only a multiple of the identity grows.
  void raise_all(double share);

 private:
  // The blocks, and then each variable's diagonal entry.
  int elements() const { return hessian_.terms().blocks() + length(hessian_.diagonal()); }
  void prepare();
  void list_blocks_by_variable();
  linalg::ConstBlock block_surplus(int block);
  double diagonal_surplus(int variable) const;
  double surplus_along(int block);
  void raise(int element, double share);

  AssembledHessian& hessian_;
  linalg::Vector shares_;  // One an element, or none.
  linalg::Vector wanted_;
  double least_share_ = 0;

  // Made for the present terms when first needed.
  linalg::Vector surpluses_;  // |B| - B for each block.
  std::vector<char> has_surplus_;
  std::vector<int> block_starts_;  // For each variable, in the next.
  std::vector<int> blocks_;

  linalg::Vector direction_;
  std::vector<char> is_listed_;
  std::vector<std::pair<int, double>> suspects_;
  Matrix remainder_;
  Matrix majorant_;
};

}  // namespace n4mcl::qp
